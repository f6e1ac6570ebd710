// The index's rows as the entries that the rules judge, so that the server has no judgement of its own.
import type { RecordDetail, RecordSummary, Table } from '../../client/supply-chain/shapes.js';
import { isMonitored } from '../../family/cold-chain/alarms.js';
import * as stored from '../../family/generated/messages.js';
import type { ReadSlots, Slot } from '../../family/slot.js';
import { hasRange } from '../../family/supply-chain/measure.js';
import { propertySlot, recordSlot } from '../../family/supply-chain/slots.js';
import type { Index } from '../indexing/index-store.js';
import type { Row } from '../indexing/paging.js';

type Holders = Pick<RecordDetail, 'owners' | 'custodians' | 'ownersOmitted' | 'custodiansOmitted'>;

export interface Judged {
  record: stored.Record;
  /** Those with a range or a longest gap, in the table's order. */
  properties: stored.Property[];
}

export const JUDGED_PROPERTY = 'judged property';

export function judgedRows(property: stored.Property): Row[] {
  if (!isMonitored(property) && !hasRange(property)) return [];
  const entry = Buffer.from(stored.Property.encode(property)).toString('base64');
  return [[[JUDGED_PROPERTY, property.recordId, property.name], entry]];
}

export function judgedProperty(index: Index, recordId: string, name: string): stored.Property | undefined {
  const entry = index.get<string>([JUDGED_PROPERTY, recordId, name]);
  return entry === undefined ? undefined : stored.Property.decode(Buffer.from(entry, 'base64'));
}

function holdersOf(holders: Holders['owners'] = []): stored.RecordAssociatedParticipant[] {
  return holders.map(({ participant, member = '', timestamp }) => ({
    participantId: participant,
    member,
    timestamp: BigInt(timestamp),
  }));
}

/** The record is put together from the rows that every record has, so that none costs a second copy. */
export function judgedOf(index: Index, id: string): Judged | undefined {
  const summary = index.get<RecordSummary>(['record', id]);
  if (summary === undefined) return undefined;
  const { table, final, breach, review, reviewer = '' } = summary;
  const holders = index.get<Holders>(['holders', id]);
  const schemas = index.get<Table>(['table', table])?.properties ?? [];
  const properties = schemas.flatMap(({ name }) => judgedProperty(index, id, name) ?? []);
  const record: stored.Record = {
    ...stored.Record.decode(new Uint8Array()),
    identifier: id,
    table,
    final,
    reviewer,
    owners: holdersOf(holders?.owners),
    custodians: holdersOf(holders?.custodians),
    ownersOmitted: holders?.ownersOmitted ?? 0,
    custodiansOmitted: holders?.custodiansOmitted ?? 0,
    monitored: properties.filter(isMonitored).map(({ name }) => name),
    breach: breach && { origin: '', inTransit: false, ...breach, timestamp: BigInt(breach.timestamp) },
    review: review
      ? {
          released: review.verdict === 'released',
          reason: review.reason,
          reviewer: review.reviewer,
          member: review.member ?? '',
          timestamp: BigInt(review.timestamp),
        }
      : null,
  };
  return { record, properties };
}

/** Reads these records and their judged properties. */
export function goodsReader(index: Index, recordIds: string[]): ReadSlots {
  const state = new Map<string, Uint8Array>();
  const bytesAt = (address: string): Uint8Array => state.get(address) ?? new Uint8Array();
  const put = <T>(slot: Slot<T>, entry: T): unknown =>
    state.set(slot.address, slot.write(bytesAt(slot.address), entry));
  for (const { record, properties } of recordIds.flatMap((id) => judgedOf(index, id) ?? [])) {
    put(recordSlot(record.identifier), record);
    for (const property of properties) put(propertySlot(property.recordId, property.name), property);
  }
  return (slots) => Promise.resolve(slots.map((slot) => slot.read(bytesAt(slot.address))));
}
