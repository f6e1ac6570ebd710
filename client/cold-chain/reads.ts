import { type Condition, conditionOf, shownVerdict } from '../../family/cold-chain/condition.js';
import { isMonitored } from '../../family/cold-chain/alarms.js';
import { correctionPrefix } from '../../family/cold-chain/slots.js';
import type { Verdict } from '../../family/cold-chain/verdict.js';
import * as stored from '../../family/generated/messages.js';
import { hasRange } from '../../family/supply-chain/measure.js';
import { pageSlot, propertySlot, recordSlot, tableSlot } from '../../family/supply-chain/slots.js';
import { viewReading } from '../../family/supply-chain/views.js';
import type { Rest } from '../rest.js';
import { inTimeOrder } from '../supply-chain/time-order.js';

export interface Measured {
  head: string;
  record: stored.Record;
  properties: stored.Property[];
}

/** All as of one block, so that the evidence is that of the spells beside it. */
export async function measuredOf(rest: Rest, recordId: string): Promise<Measured | undefined> {
  const head = await rest.head(recordSlot(recordId).address);
  const record = await rest.get(recordSlot(recordId), head);
  if (record === undefined) return undefined;
  const schemas = (await rest.get(tableSlot(record.table), head))?.properties ?? [];
  const properties = await Promise.all(
    schemas
      .filter((schema) => isMonitored(schema) || hasRange(schema) || schema.unit !== '')
      .map(({ name }) => rest.get(propertySlot(recordId, name), head)),
  );
  return { head, record, properties: properties.filter((property) => property !== undefined) };
}

export async function correctionsOf(
  rest: Rest,
  recordId: string,
  head?: string,
): Promise<stored.Correction[]> {
  const found: stored.Correction[] = [];
  for await (const correction of rest.entries(correctionPrefix(recordId), stored.CorrectionContainer, head))
    if (correction.recordId === recordId) found.push(correction);
  return found;
}

export async function getCondition(rest: Rest, recordId: string): Promise<Condition | undefined> {
  const measured = await measuredOf(rest, recordId);
  if (measured === undefined) return undefined;
  const { head } = measured;
  return conditionOf({
    ...measured,
    corrections: await correctionsOf(rest, recordId, head),
    async *readingsOf(property) {
      for await (const value of inTimeOrder(rest, property, head, {})) yield viewReading(property, value);
    },
  });
}

/** Without reading the history. Null where there is nothing to judge by. */
export async function verdictFrom(
  rest: Rest,
  { head, record, properties }: Measured,
  aboutToBeReported = new Set<string>(),
): Promise<Verdict | null> {
  const ranged = properties.filter(hasRange);
  if (ranged.length === 0 && record.monitored.length === 0 && !record.review) return null;
  const pages = await Promise.all(
    ranged.map(({ name }) => rest.get(pageSlot(record.identifier, name, 1), head)),
  );
  return shownVerdict(
    record,
    properties,
    (property) => aboutToBeReported.has(property.name) || pages[ranged.indexOf(property)]?.last !== undefined,
  );
}

export async function getVerdict(rest: Rest, recordId: string): Promise<Verdict | null> {
  const measured = await measuredOf(rest, recordId);
  return measured ? verdictFrom(rest, measured) : null;
}
