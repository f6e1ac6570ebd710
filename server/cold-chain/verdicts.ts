// A verdict rests on several entries, so it is indexed once all of a block's are.
import type { RecordSummary } from '../../client/supply-chain/shapes.js';
import { shownVerdict } from '../../family/cold-chain/condition.js';
import type { Verdict } from '../../family/cold-chain/verdict.js';
import type { Index, IndexWriter } from '../indexing/index-store.js';
import { facetRows, type Row } from '../indexing/paging.js';
import { samplesKey } from '../supply-chain/readings.js';
import { JUDGED_PROPERTY, judgedOf } from './stored.js';

function recordToJudge([[kind, id], value]: Row): string[] {
  const isJudged =
    kind === JUDGED_PROPERTY ||
    (kind === 'record' && ((value as RecordSummary).breach ?? (value as RecordSummary).review));
  return isJudged ? [String(id)] : [];
}

function indexVerdict(index: IndexWriter, id: string): void {
  const judged = judgedOf(index, id);
  if (judged === undefined) return;
  const before = index.get<Verdict>(['verdict', id]);
  const verdict = shownVerdict(
    judged.record,
    judged.properties,
    ({ name }) => index.first(samplesKey(id, name)) !== undefined,
  );
  if (verdict === before) return;
  for (const [key] of facetRows('record', [id], { verdict: before })) index.remove(key);
  for (const [key, value] of facetRows('record', [id], { verdict })) index.put(key, value);
  index.put(['verdict', id], verdict);
}

/** `begun` may have had a first reading, which completes a record with ranges and changes none of its entries. */
export function indexVerdicts(index: IndexWriter, written: Row[], begun: Set<string>): void {
  const completed = [...begun].filter((id) => index.get(['verdict', id]) === 'incomplete');
  for (const id of new Set([...written.flatMap(recordToJudge), ...completed])) indexVerdict(index, id);
}

export function withVerdict(index: Index, record: RecordSummary): RecordSummary {
  return { ...record, verdict: index.get<Verdict>(['verdict', record.recordId]) };
}
