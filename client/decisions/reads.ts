import { authorizePayment, checkDelivery, leftOf, paymentOf } from '../../family/decisions/payment.js';
import { authoritySlot, chainLinkSlot, chainPrefix, decisionSlot } from '../../family/decisions/slots.js';
import * as stored from '../../family/generated/messages.js';
import { isRejection, type RejectionCode } from '../../family/rejections.js';
import { recordSlot } from '../../family/supply-chain/slots.js';
import type { Rest } from '../rest.js';
import { type FidesInput, fieldsOf } from './input.js';
import type { Authority, Decision } from './shapes.js';

export function viewAuthority({ deciders, ...authority }: stored.Authority): Authority {
  return { ...authority, deciders: Object.fromEntries(deciders.map(({ id, did }) => [id, did])) };
}

export function viewDecision({ maximumTerm, revokedBy, receiver, ...decision }: stored.Decision): Decision {
  return {
    ...decision,
    left: leftOf(decision).toString(),
    maximumTerm: maximumTerm || null,
    revokedBy: revokedBy || null,
    receiver: receiver || null,
  };
}

export async function getAuthority(rest: Rest, id: string): Promise<Authority | undefined> {
  const authority = await rest.get(authoritySlot(id));
  return authority && viewAuthority(authority);
}

export async function getDecision(
  rest: Rest,
  id: string,
): Promise<(Decision & { canonical: string }) | undefined> {
  const decision = await rest.get(decisionSlot(id));
  if (decision === undefined || decision.recordType === 'RR') return undefined;
  const link = await rest.get(chainLinkSlot(decision.authorityId, decision.position));
  return { ...viewDecision(decision), canonical: link?.canonicalJson ?? '' };
}

export async function* decisionChain(rest: Rest, authorityId: string): AsyncGenerator<string> {
  for await (const link of rest.entries(chainPrefix(authorityId), stored.ChainLinkContainer)) {
    if (link.authorityId === authorityId) yield link.canonicalJson;
  }
}

export interface PaymentVerdict {
  authorized: boolean;
  reason: 'AUTHORIZED' | RejectionCode;
  message: string;
}

export async function checkPayment(rest: Rest, input: FidesInput): Promise<PaymentVerdict> {
  try {
    const payment = paymentOf(fieldsOf(input));
    const decision = authorizePayment(payment, await rest.get(decisionSlot(payment.decisionId)));
    checkDelivery(decision, await Promise.all(decision.recordIds.map((id) => rest.get(recordSlot(id)))));
    return { authorized: true, reason: 'AUTHORIZED', message: 'AUTHORIZED' };
  } catch (error) {
    if (!isRejection(error)) throw error;
    return { authorized: false, reason: error.code, message: error.message };
  }
}
