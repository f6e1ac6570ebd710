import type { VNode } from 'preact';
import type { RecordDetail } from '../../client/supply-chain/shapes.js';
import { useApi } from '../core/api.js';
import { SERVER } from '../core/live.js';
import { href } from '../core/router.js';
import { Loaded } from '../parts/data.js';
import { Page } from '../parts/layout.js';
import { QrCode } from '../parts/qr-code.js';
import { RecordLink } from '../parts/text.js';

export function LabelPage({ id }: { id: string }): VNode {
  const local = ['localhost', '127.0.0.1', '[::1]'].includes(location.hostname);
  return (
    <Loaded from={useApi<RecordDetail>('/records/:id', { id })}>
      {({ table }) => (
        <Page
          kind={
            <>
              For <RecordLink id={id} />
            </>
          }
          title="QR label"
          lead={
            local &&
            'This label leads to this machine only. For one that others can scan, open the explorer at its public address.'
          }
          actions={
            <button type="button" class="primary" onClick={() => print()}>
              Print
            </button>
          }
        >
          <div class="label">
            <QrCode text={SERVER + href('records', id)} />
            <div>
              <span>{table}</span>
              <strong>{id}</strong>
              <small>Scan to see who has had it, and in what condition.</small>
            </div>
          </div>
        </Page>
      )}
    </Loaded>
  );
}
