import { randomUUID } from 'node:crypto';
import { expect } from 'chai';
import { Client, DidKey, PrivateKey } from 'dgc-ledger/client';
import { all } from '../support/basics.js';
import { decision, payment } from '../support/fides.js';
import { auditEvent } from '../support/papers.js';

export function organisationFlow(network) {
  it('lets an unregistered member write in every domain for its organisation', async () => {
    const connection = { url: network().restUrl, api: network().apiUrl, timeoutMs: 50_000 };
    const [founder, signer] = [PrivateKey.generate(), PrivateKey.generate()];
    const [id, key, member] = [randomUUID(), DidKey.generate(), signer.publicKey];
    const admin = new Client({ ...connection, signer: founder });
    const [org] = (await admin.createOrganisation({ name: 'Example Foods' })).created;
    await admin.setMember({
      organisation: org,
      member,
      permissions: ['admin', 'goods', 'report', 'finance'],
    });

    const client = new Client({ ...connection, signer, as: org });
    const decided = decision({ authority_id: id });
    const { created } = await client
      .batch()
      .publishDocument({ network: id, content: id, contentType: 'text/plain' })
      .createTable({ name: id, properties: [{ name: 'n', type: 'int' }] })
      .createRecord({ recordId: id, table: id })
      .updateProperties({ recordId: id, values: { n: 1n } })
      .createAuthority({ id })
      .appendDecision(decided)
      .recordPayment(payment(decided.decision_id, 7))
      .bindDid({ key })
      .appendAuditEvent(auditEvent({ responseId: id }))
      .submit();

    expect((await client.getRecord(id)).owners[0]).to.include({ participant: org, member });
    expect((await all(client.history(id, 'n')))[0]).to.include({ reporter: org, member });
    expect((await client.getAuthority(id)).payers).to.eql([org]);
    expect((await client.getDecision(decided.decision_id)).spent).to.equal('7');
    expect(await client.getDid(org)).to.equal(key.did);
    expect(await client.getDocument(created[0], { network: id })).to.include({ submitter: org, member });
    expect((await all(client.auditEntries(id)))[0]).to.include({ writer: org, member });
  });
}
