import type { Recall, Record } from '../generated/messages.js';
import { Rejection } from '../rejections.js';

export function isSameRecall(left: Recall, right: Recall): boolean {
  return left.origin === right.origin && left.number === right.number;
}

export function standingRecalls({ recalls }: Pick<Record, 'recalls'>): Recall[] {
  return recalls.filter(({ released }) => !released);
}

export function recallFault(
  record: Record,
  [recall]: Recall[] = standingRecalls(record),
): Rejection | undefined {
  return recall && new Rejection('RECORD_RECALLED', { recordId: record.identifier, origin: recall.origin });
}
