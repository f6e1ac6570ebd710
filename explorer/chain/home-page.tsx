import type { VNode } from 'preact';
import type { Status } from '../../client/api/shapes.js';
import { useApi } from '../core/api.js';
import { href } from '../core/router.js';
import { MyRecalls } from '../lots/recalls.js';
import { Card, Figure, Page } from '../parts/layout.js';
import { RecordGrid } from '../supply-chain/records-page.js';
import { TransactionGrid } from './transaction-pages.js';

const SHOWN = 8;

export function HomePage(): VNode {
  const { data: status } = useApi<Status>('/status');
  const counted = (kind: string): string => (status ? (status.counts[kind] ?? 0).toLocaleString() : '…');
  return (
    <Page title="Overview" lead="Who has had the goods and in what condition, as signed on the ledger.">
      <MyRecalls />
      <div class="figures">
        <Figure label="Records" link={href('records')}>
          {counted('record')}
        </Figure>
        <Figure label="Participants" link={href('participants')}>
          {counted('participant')}
        </Figure>
        <Figure label="Transactions" link={href('transactions')}>
          {counted('transaction')}
        </Figure>
        <Figure
          label="Newest block"
          link={href('blocks')}
          note={status?.lag ? `${status.lag.toLocaleString()} more to index` : undefined}
        >
          {status && status.indexedBlock >= 0 ? status.indexedBlock.toLocaleString() : '…'}
        </Figure>
      </div>
      <Card title="Records" aside={<a href={href('records')}>All records</a>}>
        <RecordGrid filter={{ limit: SHOWN }} />
      </Card>
      <Card title="Latest activity" aside={<a href={href('transactions')}>All transactions</a>}>
        <TransactionGrid filter={{ limit: SHOWN }} />
      </Card>
    </Page>
  );
}
