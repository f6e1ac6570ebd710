import { type Action, isAction } from '../../family/action.js';
import { quote } from '../../family/bytes.js';
import { isDatedTooFarAhead } from '../../family/decisions/payment.js';
import { copyNoter } from '../../family/documents/copies.js';
import { decodePayload } from '../../family/payload.js';
import type { TransactionHandler } from '../../sawtooth/handler.js';

function paymentRemark(action: Action, timestamp: bigint): string | undefined {
  if (!isAction(action, 'recordPayment') || !isDatedTooFarAhead(action.body, timestamp)) return undefined;
  const { paymentId, authorityId, paymentDate } = action.body;
  return `The payment ${quote(paymentId)} of ${quote(authorityId)} is dated ${paymentDate}, over a year after it was recorded.`;
}

/** The same handler, which also tells of what the rules have to let pass but a reader should know. */
export function remarking(handler: TransactionHandler, tell: (remark: string) => void): TransactionHandler {
  const copyRemark = copyNoter();
  return {
    ...handler,
    async apply(transaction, context) {
      await handler.apply(transaction, context);
      const { action, timestamp } = decodePayload(transaction.payload);
      const remark = copyRemark(action) ?? paymentRemark(action, timestamp);
      if (remark) tell(remark);
    },
  };
}
