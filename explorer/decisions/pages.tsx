import type { VNode } from 'preact';
import type { Authority, ChainRecord } from '../../client/decisions/shapes.js';
import { useApi, useList } from '../core/api.js';
import { href, type Pages } from '../core/router.js';
import { Listed, ListGrid, Loaded } from '../parts/data.js';
import { Card, Facts, Page } from '../parts/layout.js';
import { Hash, When, Who } from '../parts/text.js';
import { DecisionPage } from './decision-page.js';
import { Amount, DecisionGrid } from './parts.js';

function DecisionsPage(): VNode {
  return (
    <Page title="Decisions" lead="Who allowed what to be spent. With no record, there is no payment.">
      <Card>
        <DecisionGrid filter={{}} />
      </Card>
      <Card title="Authorities">
        <ListGrid
          from={useList<Authority>('/authorities')}
          empty="No authorities yet"
          columns={{
            Authority: ({ id }) => (
              <a class="strong" href={href('authorities', id)}>
                {id}
              </a>
            ),
            Administrator: ({ administrator }) => <Who id={administrator} />,
          }}
        />
      </Card>
    </Page>
  );
}

function Link({ record: { position, id, hash, fields } }: { record: ChainRecord }): VNode {
  const text = (field: string): string => String(fields[field]);
  return (
    <li>
      <p>
        <strong>Record {position}</strong>{' '}
        {fields.record_type === 'RR' ? (
          <>
            revokes <a href={href('decisions', text('target_decision_id'))}>a decision</a>:{' '}
            {text('revocation_reason')}
          </>
        ) : (
          <>
            allows{' '}
            <a href={href('decisions', id)}>
              up to <Amount of={text('maximum_value')} /> for {text('beneficiary')}
            </a>
            {fields.record_type === 'SDR' && ', as an exception'}
          </>
        )}
      </p>
      <small class="quiet">
        <When iso={text('record_timestamp')} /> · hash <Hash text={hash} /> follows{' '}
        <Hash text={text('previous_record_hash')} />
      </small>
    </li>
  );
}

function AuthorityPage({ id }: { id: string }): VNode {
  const chain = useList<ChainRecord>('/authorities/:id/chain', { id, reverse: true });
  const people = (keys: string[]): VNode[] =>
    keys.map((key) => (
      <div key={key}>
        <Who id={key} />
      </div>
    ));
  return (
    <Loaded from={useApi<Authority>('/authorities/:id', { id })}>
      {({ administrator, recorders, payers, deciders, exceptionTypes }) => (
        <Page kind="Authority" title={id}>
          <Card>
            <Facts
              rows={{
                Administrator: <Who id={administrator} />,
                Recorders: people(recorders),
                Payers: people(payers),
                Deciders:
                  Object.keys(deciders).length === 0
                    ? 'No keys, so signatures are plain names'
                    : Object.entries(deciders).map(([name, did]) => (
                        <div key={name}>
                          {name} <Hash text={did} full link={href('identities', did)} />
                        </div>
                      )),
                'Exception types': exceptionTypes.join(', '),
              }}
            />
          </Card>
          <Card title="Chain, newest first">
            <Listed from={chain} empty="No records yet">
              {(records) => (
                <ol class="story">
                  {records.map((record) => (
                    <Link key={record.id} record={record} />
                  ))}
                </ol>
              )}
            </Listed>
          </Card>
        </Page>
      )}
    </Loaded>
  );
}

export const decisionPages: Pages = {
  decisions: ([id]) => (id === undefined ? <DecisionsPage /> : <DecisionPage id={id} />),
  authorities: ([id]) => (id === undefined ? <DecisionsPage /> : <AuthorityPage id={id} />),
};
