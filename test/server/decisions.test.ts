import { expect } from 'chai';
import { all } from '../support/basics.js';
import { decision, payment, revocation } from '../support/fides.js';
import { testStack } from '../support/stack.js';

describe('decisions, through the client and the server', () => {
  let stack;
  let alice;
  beforeEach(async () => {
    stack = await testStack();
    alice = stack.as('alice');
    await alice
      .batch()
      .createParticipant({ name: 'Alice' })
      .createAuthority({ id: 'GOV' })
      .createAuthority({ id: 'TOWN' })
      .submit();
  });
  afterEach(() => stack.close());

  it('gives each of many writers at once a place in the chain', async () => {
    const commits = await Promise.all(
      Array.from({ length: 12 }, () =>
        stack.as('alice').appendDecision(decision({ decision_id: undefined })),
      ),
    );
    expect(
      (await all(alice.decisionChain('GOV'))).map((json) => JSON.parse(json).decision_id),
    ).to.have.members(commits.map(({ created }) => created[0]));
  });

  it('keeps every digit, in the record, the total and the check over HTTP', async () => {
    const {
      created: [id],
    } = await alice.appendDecision(decision({ maximum_value: '12345678901234567.89' }));
    await alice.recordPayment(payment(id, '0.01'));
    const { data } = await stack.get(`/decisions/${id}`);
    expect([data.left, data.record.fields.maximum_value]).to.eql([
      '12345678901234567.88',
      '12345678901234567.89',
    ]);
    expect(data.record.canonical).to.contain('"maximum_value":12345678901234567.89,');
    const ask = async (route, value) => {
      const body = JSON.stringify(payment(id, 'VALUE')).replace('"VALUE"', value);
      return (
        await (await fetch(`${stack.server.url}/api/payments/${route}`, { method: 'POST', body })).json()
      ).data;
    };
    expect([
      await ask('authorized', '12345678901234567.88'),
      await ask('authorized', '12345678901234567.89'),
    ]).to.eql([true, false]);
    expect([(await ask('check', '12345678901234567.89')).reason, (await ask('check', '{')).reason]).to.eql([
      'EXCEEDS_MAXIMUM_VALUE',
      'JSON_INVALID',
    ]);
  });

  it('are found by each of the six indexes', async () => {
    const at = (day) => ({ record_timestamp: `2024-02-0${day}T00:00:00Z` });
    const records = [
      decision(at(1)),
      decision({ ...at(2), authority_id: 'TOWN', act_type: 'amendment' }),
      decision({ ...at(3), beneficiary: 'FARM' }),
    ];
    const batch = alice.batch();
    for (const record of [...records, revocation(records[0].decision_id)]) batch.appendDecision(record);
    await batch.submit();
    const found = async (filter) =>
      (await all(alice.decisions(filter)))
        .map(({ id }) => records.findIndex((record) => record.decision_id === id))
        .join('');
    const filters = [
      {},
      { beneficiary: 'SHOP' },
      { authority: 'GOV' },
      { from: 1706832000, to: 1706918399 },
      { actType: 'contract', revoked: false },
      { revoked: true },
    ];
    expect(await Promise.all(filters.map(found))).to.eql(['012', '01', '02', '1', '2', '0']);
    expect(
      (await stack.get(`/decisions/${records[0].decision_id.toUpperCase()}`)).data.revocation.fields
        .revocation_reason,
    ).to.equal('Late');
    expect((await stack.list('/authorities/GOV/chain?limit=1')).map(({ position }) => position)).to.eql([
      0, 1, 2,
    ]);
  });
});
