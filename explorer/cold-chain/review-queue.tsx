import type { VNode } from 'preact';
import type { RecordSummary } from '../../client/supply-chain/shapes.js';
import { useList } from '../core/api.js';
import { Card, Disclosure } from '../parts/layout.js';
import { RecordGrid } from '../supply-chain/records-page.js';

/** Nothing, for one who reviews no record. */
export function ReviewQueue({ reviewer }: { reviewer: string }): VNode | null {
  const { data } = useList<RecordSummary>('/records', { reviewer, limit: 1 });
  if (!data?.items.length) return null;
  return (
    <Card title="For your review">
      <Disclosure title="In alarm" open>
        <RecordGrid filter={{ reviewer, verdict: 'alarm', breached: false }} empty="No alarm waits for you" />
      </Disclosure>
      <Disclosure title="With readings missing">
        <RecordGrid filter={{ reviewer, verdict: 'incomplete' }} empty="None" />
      </Disclosure>
      <Disclosure title="Breached, which no release lifts">
        <RecordGrid filter={{ reviewer, verdict: 'alarm', breached: true }} empty="None" />
      </Disclosure>
    </Card>
  );
}
