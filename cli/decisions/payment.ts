import type { Command } from 'commander';
import { fieldsOf } from '../../client/decisions/input.js';
import { type PaymentVerdict, RefusedError } from '../../client/index.js';
import { paymentOf } from '../../family/decisions/payment.js';
import { isJsonObject, type JsonItem } from '../../family/exact-json.js';
import { EXIT } from '../failures.js';
import { atItem, readJsonItems } from '../json-file.js';
import { printLine } from '../output.js';
import { clientCommand, type Session } from '../session.js';

/** Each payment gets its own verdict, and one refusal makes the exit status 1. */
async function judge(
  session: Session,
  items: JsonItem[],
  verdictOn: (json: string) => Promise<PaymentVerdict>,
): Promise<void> {
  const verdicts = [];
  for (const { text, value, line } of items) {
    const verdict = await verdictOn(text);
    const paymentId = isJsonObject(value) && typeof value.payment_id === 'string' ? value.payment_id : null;
    verdicts.push({ paymentId, ...verdict });
    if (!verdict.authorized) process.exitCode = EXIT.refused;
    if (!session.json)
      printLine(items.length > 1 ? `${paymentId ?? `line ${line}`}  ${verdict.message}` : verdict.message);
  }
  await session.show(verdicts, () => undefined);
}

async function record(session: Session, file: string): Promise<void> {
  const items = readJsonItems(file);
  for (const item of items) await atItem(file, item, () => paymentOf(fieldsOf(item.text)));
  await judge(session, items, async (json) => {
    try {
      await session.writer.recordPayment(json);
      return { authorized: true, reason: 'AUTHORIZED', message: 'AUTHORIZED and recorded' };
    } catch (error) {
      if (!(error instanceof RefusedError)) throw error;
      return { authorized: false, reason: error.code as PaymentVerdict['reason'], message: error.message };
    }
  });
}

export function addPaymentCommands(program: Command): void {
  const group = program
    .command('payment')
    .description('check and record payments; a file is one JSON object, an array or JSON Lines');
  clientCommand(
    group,
    {
      usage: 'check <file>',
      summary: 'print the reason code for each payment, taken alone; exit 0 only if all are authorized',
      examples: ['dgc payment check invoice.json'],
    },
    (session, file: string) =>
      judge(session, readJsonItems(file), (json) => session.reader.checkPayment(json)),
  );
  clientCommand(
    group,
    {
      usage: 'record <file>',
      summary: "check each payment and add it to its decision's total, in one step",
      examples: ['dgc payment record invoice.json'],
    },
    record,
  );
}
