import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { expect } from 'chai';
import { requireSignatures } from '../../client/index.js';
import { Decimal } from '../../family/decimal.js';
import { genesisHash } from '../../family/decisions/record.js';
import { checkAction, decodePayload, encodePayload } from '../../family/payload.js';
import { DEFAULT_LIMITS } from '../../ledger/limits.js';
import { Load } from '../../ledger/queue.js';
import { cleanUp, keyOf, many } from '../support/basics.js';
import { decision } from '../support/fides.js';
import { ALICE, OWNER } from '../support/goods.js';
import { auditEvent, outsideSigner, sha256 } from '../support/papers.js';
import { connectPeer } from '../support/peer.js';
import { testStack } from '../support/stack.js';
import { NOW } from '../support/world.js';

const [KIB, MIB] = [1024, 1024 * 1024];
const names = (count) => many(count, (index) => `n${index}`);
const keys = (count) => many(count, (index) => keyOf(String(index)).publicKey);
/** Two bytes a character, since limits count bytes. */
const text = (bytes) => 'é'.repeat(bytes >> 1) + 'x'.repeat(bytes % 2);
const padded = (json, bytes) => json.padEnd(bytes);
const record = (fields) =>
  JSON.stringify(
    decision({
      previous_record_hash: genesisHash('GOV'),
      record_timestamp: '2024-01-02T00:00:00Z',
      ...fields,
    }),
  );
const [header, payload, signature] = (await (await outsideSigner()).sign()).split('.');

// The limits on lists in state, on a payload and on nesting are tested beside their rules.
describe('the limits of the rules', () => {
  const update = (properties) => ['updateProperties', { recordId: 'a', properties }];
  const value = (fields) => ({ name: 'a', dataType: 'STRING', ...fields });
  const schema = (name, decimals) => ({ name, dataType: 'INT', decimals });
  const authority = (fields) => ['createAuthority', { id: 'a', ...fields }];

  for (const [what, limit, code, actionOf] of [
    ['bytes in a name', 256, 'FIELD_TOO_LONG', (size) => ['createParticipant', { name: text(size) }]],
    ['bytes in an id', 256, 'FIELD_TOO_LONG', (size) => ['finalizeRecord', { recordId: text(size) }]],
    ['bytes in a text', 16 * KIB, 'FIELD_TOO_LONG', (size) => update([value({ stringValue: text(size) })])],
    [
      'bytes in a value',
      16 * KIB,
      'FIELD_TOO_LONG',
      (size) => update([value({ dataType: 'BYTES', bytesValue: new Uint8Array(size) })]),
    ],
    [
      'bytes of terms',
      16 * KIB,
      'FIELD_TOO_LONG',
      (size) => [
        'createProposal',
        { recordId: 'a', receivingParticipant: keys(1)[0], role: OWNER, terms: text(size) },
      ],
    ],
    [
      'properties',
      256,
      'LIST_TOO_LONG',
      (size) => ['createTable', { name: 'a', properties: names(size).map((name) => schema(name)) }],
    ],
    [
      'decimal places',
      18,
      'FIELD_INVALID',
      (size) => ['createTable', { name: 'a', properties: [schema('a', size)] }],
    ],
    ['values', 10_000, 'LIST_TOO_LONG', (size) => update(many(size, () => value()))],
    ['payers', 256, 'LIST_TOO_LONG', (size) => authority({ payers: keys(size) })],
    ['recorders', 256, 'LIST_TOO_LONG', (size) => authority({ recorders: keys(size) })],
    [
      'writers',
      256,
      'LIST_TOO_LONG',
      (size) => ['configureAuditLog', { responseId: 'a', writers: keys(size) }],
    ],
    [
      'bound records',
      256,
      'LIST_TOO_LONG',
      (size) => [
        'bindDecision',
        { authorityId: 'a', decisionId: 'a', recordIds: names(size), receiver: ALICE },
      ],
    ],
    [
      'deciders',
      32,
      'LIST_TOO_LONG',
      (size) => ['appendDecision', { json: record({ deciders_id: names(size), signatures: names(size) }) }],
    ],
    [
      'bytes in a decision',
      128 * KIB,
      'FIELD_TOO_LONG',
      (size) => ['appendDecision', { json: record({ note: text(size - record({ note: '' }).length) }) }],
    ],
    [
      'bytes in a decision as it is sent',
      256 * KIB,
      'FIELD_TOO_LONG',
      (size) => ['appendDecision', { json: padded(record(), size) }],
    ],
    [
      'bytes in an event',
      128 * KIB,
      'FIELD_TOO_LONG',
      (size) => ['appendAuditEvent', { json: padded(JSON.stringify(auditEvent({ sequence: 1 })), size) }],
    ],
    [
      'bytes in a JWS',
      128 * KIB,
      'FIELD_TOO_LONG',
      (size) => [
        'submitDocument',
        {
          network: '',
          jws: padded(JSON.stringify({ protected: header, payload, signature }), size),
        },
      ],
    ],
  ]) {
    it(`take ${limit} ${what}, and not one more`, () => {
      const check = (size) => {
        const [name, body] = actionOf(size);
        checkAction(decodePayload(encodePayload({ name, body }, NOW)).action, {
          signer: ALICE,
          timestamp: NOW,
        });
      };
      check(limit);
      expect(() => check(limit + 1)).to.throw(code);
    });
  }

  it('take 30 digits before the point and 18 after, and not one more', () => {
    const amount = (before, after) => `${'9'.repeat(before)}.${'9'.repeat(after)}`;
    expect(Decimal.of('value', amount(30, 18)).toString()).to.equal(amount(30, 18));
    for (const long of [amount(31, 18), amount(30, 19)])
      expect(() => Decimal.of('value', long)).to.throw('FIELD_INVALID');
  });
});

describe('the limits of the services', () => {
  const later = cleanUp(after);
  let stack;
  before(async () => {
    stack = await testStack();
    later(stack.close);
  });

  /** With `promised`, only the length is sent: a refusal must not wait for the body. */
  async function statusOf(url, body, { method = 'POST', promised = false } = {}) {
    const sending = request(url, {
      method,
      headers: { 'content-type': 'application/octet-stream', 'content-length': body.length },
    });
    if (promised) sending.flushHeaders();
    else sending.end(body);
    const [{ statusCode }] = await once(sending, 'response');
    sending.destroy();
    return statusCode;
  }

  for (const [what, limit, urlOf] of [
    ['the ledger', 10 * MIB, () => `${stack.node.restUrl}/batches`],
    ['the server, as a batch list', 10 * MIB, () => `${stack.server.url}/batches`],
    ['the server, as JSON', 64 * KIB, () => `${stack.server.url}/trust`],
  ]) {
    it(`let ${limit} bytes reach ${what}, and not one more`, async () => {
      expect(await statusOf(urlOf(), Buffer.alloc(limit))).to.equal(400);
      expect(await statusOf(urlOf(), Buffer.alloc(limit + 1), { promised: true })).to.equal(413);
    });
  }

  it('store a content of 16 MiB, and not one byte more', async () => {
    const [alice, content] = [stack.as('alice'), Buffer.alloc(16 * MIB)];
    await alice
      .batch()
      .createParticipant({ name: 'Alice' })
      .publishDocument({ content, contentType: 'a/b' })
      .submit();
    const url = `${stack.server.url}/api/contents/${sha256(content)}`;
    expect(await statusOf(url, content, { method: 'PUT' })).to.equal(201);
    expect(await statusOf(url, Buffer.alloc(16 * MIB + 1), { method: 'PUT', promised: true })).to.equal(413);
  });

  it('read 1 MiB of a signed request, and not one byte more', async () => {
    const guard = requireSignatures({ origin: 'http://127.0.0.1' });
    const server = createServer((incoming, response) => guard(incoming, response, () => response.end()));
    later(() => server.close());
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const url = `http://127.0.0.1:${server.address().port}`;
    expect([await statusOf(url, Buffer.alloc(MIB)), await statusOf(url, Buffer.alloc(MIB + 1))]).to.eql([
      401, 413,
    ]);
  });

  it('list 500 items, and not one more', async () => {
    expect([
      (await stack.get('/blocks?limit=500')).status,
      (await stack.get('/blocks?limit=501')).status,
    ]).to.eql([200, 400]);
  });

  it('take 256 event filters of 1,024 characters, and not one more of either', async () => {
    const peer = await connectPeer(stack.node.zmqUrl);
    later(peer.close);
    const ask = async (count, length) => {
      const filters = many(count, () => ({
        key: 'a',
        matchString: 'a'.repeat(length),
        filterType: 'REGEX_ANY',
      }));
      return (await peer.request('CLIENT_EVENTS_GET', { subscriptions: [{ eventType: 'a', filters }] }))
        .status;
    };
    expect([await ask(256, 1024), await ask(257, 1), await ask(1, 1025)]).to.eql([
      'OK',
      'INVALID_FILTER',
      'INVALID_FILTER',
    ]);
  });

  it('queue 20,000 transactions or 64 MiB, and not one more', () => {
    const isFull = (transactions, bytes) => {
      const load = new Load();
      load.add({ transactions: { length: transactions }, bytes });
      return load.exceeds(DEFAULT_LIMITS);
    };
    expect([isFull(20_000, 64 * MIB), isFull(20_001, 0), isFull(1, 64 * MIB + 1)]).to.eql([
      false,
      true,
      true,
    ]);
  });
});
