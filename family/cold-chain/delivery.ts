import type { Decision, Property, Record } from '../generated/messages.js';
import { isoTime } from '../instant.js';
import { Rejection } from '../rejections.js';
import type { ReadSlots } from '../slot.js';
import { tenureOf } from '../supply-chain/offers.js';
import { custodianOf } from '../supply-chain/roles.js';
import { recordSlot } from '../supply-chain/slots.js';
import { showAlarm } from './alarms.js';
import { monitoringOf } from './monitoring.js';
import { clipped, type Span } from './spans.js';
import { breachesIn, coverageOf } from './track.js';
import { monitoredSlots, openAlarmsOf } from './verdict.js';

/** One of a decision's records. */
interface Goods {
  record: Record;
  monitored: Property[];
  /** How many custodians it had had when it was bound. */
  custodiansAtBinding: number;
}

export function custodiansSoFar(record: Record): number {
  return tenureOf(record, 'transferCustodianship');
}

/** From the binding's start to the receiver's first taking of custody, which backdating only shortens. */
function journeyOf({ receiver, start }: Decision, { record, custodiansAtBinding }: Goods): Span | undefined {
  const since = custodiansAtBinding - record.custodiansOmitted;
  const taken = record.custodians.find(
    ({ participantId, timestamp }, place) =>
      participantId === receiver && place > 0 && (timestamp >= start || place >= since),
  );
  return taken && [Number(start), Math.max(Number(start), Number(taken.timestamp))];
}

/** The first and the last reading may each be a longest gap from their end. */
function firstHoleIn(coverage: Span[], [start, end]: Span, maxGap: number): Span | undefined {
  const stretch = coverage.findLast(([from]) => from <= start + maxGap);
  if (stretch && stretch[1] >= end - maxGap) return undefined;
  const from = Math.max(start, stretch?.[1] ?? start);
  return [from, Math.min(end, coverage.find(([next]) => next > from)?.[0] ?? end)];
}

/** What no further reading or hand-over can mend, and then what one can. */
function witnessedFaults(decision: Decision, goods: Goods): { damage?: Rejection; lack?: Rejection } {
  const { identifier: recordId, review, breach } = goods.record;
  const { witnesses, receiver, start } = decision;
  if (review && !review.released)
    return { damage: new Rejection('GOODS_REJECTED', { recordId, reason: review.reason }) };
  const journey = journeyOf(decision, goods);
  const period = journey ?? ([Number(start), Infinity] as const);
  const isIn = (time: bigint): boolean => time >= period[0] && time <= period[1];
  if (breach && witnesses.includes(breach.reporter) && isIn(breach.timestamp))
    return {
      damage: new Rejection('GOODS_BREACHED', { recordId, property: breach.property, value: breach.value }),
    };

  let lack: Rejection | undefined = journey
    ? undefined
    : new Rejection('GOODS_NOT_DELIVERED', { recordId, receiver });
  for (const monitored of goods.monitored) {
    const property = monitored.name;
    const tracks = monitoringOf(monitored).tracks.filter(({ reporter }) => witnesses.includes(reporter));
    // The record keeps only its first breach, and that may be another's.
    if (clipped(breachesIn(tracks, monitored), [period[0], period[1] + 1]).length > 0)
      return { damage: new Rejection('GOODS_BREACHED', { recordId, property, value: 'out of its range' }) };
    const [open] = openAlarmsOf(monitored, tracks, period);
    if (open)
      return { damage: new Rejection('GOODS_ALARMED', { recordId, property, cause: showAlarm(open.alarm) }) };
    const hole = journey && !review && firstHoleIn(coverageOf(tracks, monitored), journey, monitored.maxGap);
    if (hole)
      lack ??= new Rejection('READINGS_MISSING', {
        recordId,
        property,
        from: isoTime(hole[0]),
        to: isoTime(hole[1]),
      });
  }
  return { lack };
}

function plainFaults({ receiver }: Decision, { record }: Goods): { damage?: Rejection; lack?: Rejection } {
  const { identifier: recordId, breach } = record;
  if (breach)
    return {
      damage: new Rejection('GOODS_BREACHED', { recordId, property: breach.property, value: breach.value }),
    };
  return custodianOf(record) === receiver
    ? {}
    : { lack: new Rejection('GOODS_NOT_DELIVERED', { recordId, receiver }) };
}

async function goodsOf(
  { recordIds, witnesses, custodiansAtBinding }: Decision,
  read: ReadSlots,
): Promise<Goods[]> {
  const records = await read(recordIds.map(recordSlot));
  const slots = records.map((record) => (record && witnesses.length > 0 ? monitoredSlots(record) : []));
  const properties = await read(slots.flat());
  return records.map((record, index) => {
    if (record === undefined) throw new Rejection('RECORD_NOT_FOUND', { recordId: recordIds[index] ?? '' });
    const monitored = properties.splice(0, slots[index]?.length).filter((found) => found !== undefined);
    return { record, monitored, custodiansAtBinding: custodiansAtBinding[index] ?? 0 };
  });
}

/** Why the goods that a decision is bound to cannot be paid for now. Damage comes first, since no delivery mends it. */
export async function deliveryFault(decision: Decision, read: ReadSlots): Promise<Rejection | undefined> {
  const faultsOf = decision.witnesses.length > 0 ? witnessedFaults : plainFaults;
  const faults = (await goodsOf(decision, read)).map((goods) => faultsOf(decision, goods));
  return faults.find(({ damage }) => damage)?.damage ?? faults.find(({ lack }) => lack)?.lack;
}

/** Whether all is delivered and nothing speaks against it, though a witness's logger may still be unread. */
export async function isOwedOnceRead(decision: Decision, read: ReadSlots): Promise<boolean> {
  return (await goodsOf(decision, read)).every(
    (goods) => journeyOf(decision, goods) && !witnessedFaults(decision, goods).damage,
  );
}
