import type { VNode } from 'preact';
import type { Decision } from '../../client/decisions/shapes.js';
import type { RecordSummary } from '../../client/supply-chain/shapes.js';
import { useApi } from '../core/api.js';
import { Grid, Loaded } from '../parts/data.js';
import { Card, Tag } from '../parts/layout.js';
import { RecordLink, Who } from '../parts/text.js';

function Delivery({
  record: { breach, custodian },
  receiver,
}: {
  record: RecordSummary;
  receiver: string;
}): VNode {
  if (breach)
    return (
      <>
        <Tag tone="bad">Blocks payment</Tag> {breach.property} was {breach.value}
      </>
    );
  return custodian === receiver ? <Tag tone="good">Delivered</Tag> : <Tag tone="warn">Awaits delivery</Tag>;
}

export function Goods({ decision: { id, receiver } }: { decision: Decision }): VNode | null {
  const goods = useApi<RecordSummary[]>('/decisions/:id/goods', { id });
  if (receiver === null) return null;
  return (
    <Card
      title="Goods"
      aside={
        <small class="quiet">
          Paid only once <Who id={receiver} /> holds them all, with none breached
        </small>
      }
    >
      <Loaded from={goods}>
        {(records) => (
          <Grid
            items={records}
            columns={{
              Record: ({ recordId }) => <RecordLink id={recordId} />,
              'Held by': ({ custodian }) => <Who id={custodian} />,
              Delivery: (record) => <Delivery record={record} receiver={receiver} />,
            }}
          />
        )}
      </Loaded>
    </Card>
  );
}
