import { randomUUID } from 'node:crypto';
import { expect } from 'chai';
import { hashValues, matchesBinding } from 'dgc-ledger/client';
import { all, failureOf } from '../support/basics.js';
import { attaching, auditEvent, change, outsideSigner, sha256 } from '../support/papers.js';
import { newcomer } from './fides.js';

export function paperFlows(network) {
  it('publishes documents that merge their branches, and serves their contents', async () => {
    const client = await newcomer(network());
    const on = { network: randomUUID() };
    const publish = async (content, more) =>
      (await client.publishDocument({ ...on, content, contentType: 'text/html', ...more })).created[0];
    const [page, outsider] = [`<script>${on.network}</script>`, await outsideSigner('PS384')];
    const root = await publish(page);
    await client.addDocumentKey({ ...on, kid: 'k', jwk: outsider.privateJwk });
    const left = await publish('left', { key: outsider.privateJwk, kid: 'k' });
    const {
      created: [right],
    } = await client.submitDocument({ ...on, jws: await outsider.sign({ prevs: [root] }) });
    const update = await publish('second', { updates: root });
    expect((await client.getDocument(update, on)).prevs).to.have.members([left, right]);
    expect((await all(client.documents(on))).map(({ depth }) => depth)).to.eql([0, 1, 1, 2]);
    expect(
      (await client.getTimeline(update, on)).versions.map(({ reference, version }) => [reference, version]),
    ).to.eql([
      [root, 0],
      [update, 1],
    ]);

    await client.storeContent(page);
    expect(Buffer.from(await client.getContent(sha256(page))).toString()).to.equal(page);
    const { headers } = await fetch(`${network().apiUrl}/api/contents/${sha256(page)}`);
    expect(
      ['content-type', 'content-disposition', 'x-content-type-options'].map(
        (name) => headers.get(name).split(';')[0],
      ),
    ).to.eql(['application/octet-stream', 'attachment', 'nosniff']);
    expect((await failureOf(client.storeContent(randomUUID()))).values.error).to.equal('CONTENT_NOT_NAMED');
  });

  it('numbers and chains audit events from writers who race', async () => {
    const client = await newcomer(network());
    const responseId = randomUUID();
    const secret = hashValues(
      auditEvent({
        responseId,
        changes: [change('set', 'income', { after: 52_000, displayAfter: '52,000' })],
      }),
      'key',
    );
    await client.appendAuditEvent(secret.event);
    await Promise.all(
      ['a', 'b', 'c'].map((id) =>
        client.appendAuditEvent(auditEvent({ responseId, ...attaching(id, null, id) })),
      ),
    );
    const entries = await all(client.auditEntries(responseId));
    expect(entries.map(({ event }) => [event.sequence, event.priorEventHash])).to.eql(
      entries.map((_, index) => [index + 1, entries[index - 1]?.digest ?? null]),
    );
    const { values, attachments } = await client.getResponse(responseId);
    expect(values.income).to.eql({
      sequence: 1,
      hash: `sha256-salted:${sha256(`${secret.salts['/changes/0/after']}52000`)}`,
    });
    expect(
      attachments
        .filter((binding) => matchesBinding(Buffer.from('b'), binding))
        .map((binding) => binding.attachment_id),
    ).to.eql(['b']);
  });
}
