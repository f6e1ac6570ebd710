import type { VNode } from 'preact';
import type { Participant } from '../../client/supply-chain/shapes.js';
import { useApi, useList } from '../core/api.js';
import { href } from '../core/router.js';
import { ListGrid, Loaded } from '../parts/data.js';
import { Card, Disclosure, Facts, Page } from '../parts/layout.js';
import { Hash, When, Who } from '../parts/text.js';
import { TrustCard } from '../trust/trust.js';
import { RecordGrid } from './records-page.js';

export function ParticipantsPage(): VNode {
  return (
    <Page
      title="Participants"
      lead="People, companies and sensors. Anyone can take any name, so it is the key that counts."
    >
      <Card>
        <ListGrid
          from={useList<Participant>('/participants')}
          empty="Nobody has registered yet"
          hint={<a href={href('account')}>Be the first</a>}
          columns={{
            Name: ({ publicKey }) => <Who id={publicKey} />,
            'Public key': ({ publicKey }) => <Hash text={publicKey} />,
            Registered: ({ timestamp }) => <When seconds={timestamp} />,
          }}
        />
      </Card>
    </Page>
  );
}

export function ParticipantPage({ publicKey }: { publicKey: string }): VNode {
  return (
    <Loaded from={useApi<Participant>('/participants/:key', { key: publicKey })}>
      {({ name, timestamp }) => (
        <Page kind="Participant" title={name}>
          <Card>
            <Facts
              rows={{
                'Public key': <Hash text={publicKey} full />,
                Registered: <When seconds={timestamp} />,
              }}
            />
          </Card>
          <TrustCard subject={{ participant: publicKey }} />
          <Card title="Records">
            <Disclosure title="Owns" open>
              <RecordGrid filter={{ owner: publicKey }} />
            </Disclosure>
            <Disclosure title="Holds">
              <RecordGrid filter={{ custodian: publicKey }} />
            </Disclosure>
            <Disclosure title="Reports on">
              <RecordGrid filter={{ reporter: publicKey }} />
            </Disclosure>
          </Card>
        </Page>
      )}
    </Loaded>
  );
}
