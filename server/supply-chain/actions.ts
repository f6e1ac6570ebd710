import type { RecordEvent } from '../../client/supply-chain/shapes.js';
import { type Action, isAction } from '../../family/action.js';
import type { PropertyValue } from '../../family/generated/messages.js';
import { roleOf } from '../../family/supply-chain/roles.js';
import { plainValue, typeOf } from '../../family/supply-chain/values.js';
import { indexVerdicts } from '../cold-chain/verdicts.js';
import type { CommittedAction } from '../domain.js';
import type { IndexWriter } from '../indexing/index-store.js';
import type { Row } from '../indexing/paging.js';
import { ReadingWriter } from './readings.js';

function valuesIn(action: Action): { recordId: string; properties: PropertyValue[] } | undefined {
  return isAction(action, 'updateProperties') || isAction(action, 'createRecord') ? action.body : undefined;
}

function detailsOf(action: Action): Partial<RecordEvent> {
  if (isAction(action, 'reviewRecord'))
    return { verdict: action.body.release ? 'released' : 'rejected', reason: action.body.reason };
  if (isAction(action, 'correctReading')) {
    const { reporter: participant, property, readingTime, reason } = action.body;
    return { participant, properties: [property], readingTime: readingTime.toString(), reason };
  }
  if (isAction(action, 'dismissWitness')) return { participant: action.body.witness };
  if (isAction(action, 'revokeReporter'))
    return { participant: action.body.reporterId, properties: action.body.properties };
  if (isAction(action, 'createProposal')) {
    const { role, receivingParticipant: participant, properties } = action.body;
    return {
      role: roleOf(role),
      participant,
      properties: role === 'authorizeReporter' ? properties : undefined,
    };
  }
  if (!isAction(action, 'answerProposal')) return {};
  const { role, receivingParticipant: participant, response } = action.body;
  return { role: roleOf(role), participant, response: response.toLowerCase() as RecordEvent['response'] };
}

/** Values become readings. Any other action that names a record becomes part of its story. */
export function indexActions(index: IndexWriter, actions: CommittedAction[], written: Row[]): void {
  const readings = new ReadingWriter(index);
  for (const committed of actions) {
    const { action, id: transaction, signer, member, timestamp, block, position } = committed;
    const values = valuesIn(action);
    if (values) readings.add(values.recordId, values.properties, committed);
    if (action.name === 'updateProperties' || !('recordId' in action.body) || action.body.recordId === '')
      continue;
    const event: RecordEvent = {
      action: action.name,
      signer,
      member,
      timestamp: timestamp.toString(),
      transaction,
      ...detailsOf(action),
    };
    index.add(['record event', action.body.recordId, block, position], event);
  }
  indexVerdicts(index, written, readings.finish());
}

export function describeAction(action: Action): unknown {
  const body = valuesIn(action);
  const properties = body?.properties.map((value) => ({
    name: value.name,
    type: typeOf(value.dataType),
    value: plainValue(value, value),
    timestamp: value.timestamp || undefined,
  }));
  return body && { ...body, properties };
}
