import { checkUnplaced, fieldsOf } from '../../client/decisions/input.js';
import { idFieldOf, signedPart } from '../../family/decisions/record.js';
import { chainLinkSlot, decisionSlot } from '../../family/decisions/slots.js';
import type { JsonObject } from '../../family/exact-json.js';
import { sha256Hex } from '../../family/hash.js';
import { Failure } from '../failures.js';
import { atItem, readJsonItems } from '../json-file.js';
import { printLine } from '../output.js';
import type { Session } from '../session.js';

/** Whether this very record is on the chain, as after an import that was cut short. */
async function isRecorded(session: Session, fields: JsonObject): Promise<boolean> {
  const id = fields[idFieldOf(fields)];
  const decision = typeof id === 'string' ? await session.rest.get(decisionSlot(id)) : undefined;
  const link = decision && (await session.rest.get(chainLinkSlot(decision.authorityId, decision.position)));
  if (link === undefined) return false;
  const recorded = fieldsOf(link.canonicalJson);
  const samePlace = ['previous_record_hash', 'record_timestamp'].every(
    (field) => (fields[field] ?? recorded[field]) === recorded[field],
  );
  return samePlace && sha256Hex(signedPart(recorded)) === sha256Hex(signedPart(fields));
}

export async function submitRecords(session: Session, file: string, only?: 'RR'): Promise<void> {
  const { writer } = session;
  const items = readJsonItems(file);
  for (const item of items) {
    const { recordType } = await atItem(file, item, () => checkUnplaced(fieldsOf(item.text)));
    if (only && recordType !== only)
      throw new Failure(
        `Line ${item.line} of ${file} is not a revocation; use "dgc decision submit".`,
        'FIELD_INVALID',
      );
  }
  const recorded: (string | null)[] = [];
  let alreadyThere = 0;
  for (const item of items) {
    if (await isRecorded(session, fieldsOf(item.text))) {
      alreadyThere++;
      continue;
    }
    const {
      created: [id = null],
    } = await atItem(file, item, () => writer.appendDecision(item.text));
    recorded.push(id);
    if (!session.json) printLine(`Recorded ${id}.`);
  }
  if (recorded.length === 0)
    throw new Failure(`DECISION_EXISTS: All of ${file} is on the chain already.`, 'DECISION_EXISTS');
  await session.show(
    { status: 'COMMITTED', recorded, alreadyThere },
    () => void (alreadyThere > 0 && printLine(`Already on the chain: ${alreadyThere}.`)),
  );
}
