import type { VNode } from 'preact';
import type { Query } from '../../client/api/api.js';
import type { Proposal } from '../../client/supply-chain/shapes.js';
import { isOrganisationId } from '../../family/organisations/membership.js';
import { useMe } from '../account/wallet.js';
import { ReviewQueue } from '../cold-chain/review-queue.js';
import { useList } from '../core/api.js';
import { href } from '../core/router.js';
import { MyRecalls } from '../lots/recalls.js';
import { Listed } from '../parts/data.js';
import { ActionForm } from '../parts/forms.js';
import { Card, Empty, Page } from '../parts/layout.js';
import { Actor, RecordLink, When, Who } from '../parts/text.js';
import { TrustTag } from '../trust/trust.js';
import { Vouching } from '../trust/vouching.js';

export function offerOf({
  role,
  properties = [],
}: {
  role?: Proposal['role'];
  properties?: string[];
}): string {
  if (role !== 'reporter') return role === 'owner' ? 'ownership' : 'custody';
  return properties.length > 0 ? `reporting on ${properties.join(', ')}` : 'reporting';
}

function OpenProposal({ proposal, me }: { proposal: Proposal; me?: string }): VNode {
  const { recordId, issuer, receiver, terms, timestamp } = proposal;
  return (
    <li class="proposal">
      <p>
        <Actor id={issuer} by={proposal} /> offers <strong>{offerOf(proposal)}</strong> of{' '}
        <RecordLink id={recordId} /> to <Who id={receiver} />
      </p>
      {terms && <blockquote>{terms}</blockquote>}
      <small class="quiet">
        <When seconds={timestamp} /> <TrustTag participant={issuer} viewer={receiver} />
      </small>
      {me === receiver && isOrganisationId(issuer) && <Vouching participant={issuer} viewer={me} />}
      {(me === receiver || me === issuer) && (
        <ActionForm
          submit={me === receiver ? ['Accept', 'Reject'] : ['Cancel']}
          done="The proposal is closed."
          act={(client, fields) => {
            const response = fields.text('choice').toLowerCase() as 'accept' | 'reject' | 'cancel';
            return client.answerProposal({ ...proposal, response });
          }}
        />
      )}
    </li>
  );
}

export function OpenProposals({ filter, empty }: { filter: Query; empty: string }): VNode {
  const me = useMe();
  return (
    <Listed from={useList<Proposal>('/proposals', { ...filter, status: 'open' })} empty={empty}>
      {(proposals) => (
        <ul class="rows">
          {proposals.map((proposal) => (
            <OpenProposal key={JSON.stringify(proposal)} proposal={proposal} me={me} />
          ))}
        </ul>
      )}
    </Listed>
  );
}

export function InboxPage(): VNode {
  const me = useMe();
  return (
    <Page title="Inbox">
      <MyRecalls />
      {me && <ReviewQueue reviewer={me} />}
      {me === undefined ? (
        <Empty title="An inbox belongs to a key">
          <a href={href('account')}>Make or import one</a>
        </Empty>
      ) : (
        <div class="columns even">
          <Card title="Waiting for you">
            <OpenProposals filter={{ receiver: me }} empty="Nothing to answer" />
          </Card>
          <Card title="Sent by you">
            <OpenProposals filter={{ issuer: me }} empty="No offers are open" />
          </Card>
        </div>
      )}
    </Page>
  );
}
