import { randomUUID } from 'node:crypto';
import { expect } from 'chai';
import { Client, DidKey, PrivateKey, signDecision } from 'dgc-ledger/client';
import { all, failureOf, until } from '../support/basics.js';
import { decision, payment, revocation } from '../support/fides.js';

export async function newcomer({ restUrl: url, apiUrl: api }) {
  const signer = PrivateKey.generate();
  const client = Object.assign(new Client({ url, api, signer, timeoutMs: 50_000 }), {
    key: signer.publicKey,
  });
  await client.createParticipant({ name: 'Newcomer' });
  return client;
}

export function fidesFlows(network) {
  it('lets 50 racing payments spend no more than their decision, and an outsider do nothing', async () => {
    const [clerk, outsider] = [await newcomer(network()), await newcomer(network())];
    const [authority_id, official] = [randomUUID(), DidKey.generate()];
    const signed = (record) => signDecision({ ...record, authority_id }, 'ann', official);
    await clerk.createAuthority({ id: authority_id, deciders: { ann: official.did } });
    const {
      created: [id],
    } = await clerk.appendDecision(signed(decision()));
    const refusal = async (attempt) => (await failureOf(attempt)).code;
    expect(await refusal(outsider.appendDecision(signed(decision())))).to.equal('SIGNER_NOT_RECORDER');
    expect(await refusal(outsider.appendDecision(signed(revocation(id))))).to.equal('SIGNER_NOT_RECORDER');
    expect(await refusal(outsider.recordPayment(payment(id, 1)))).to.equal('SIGNER_NOT_PAYER');

    const race = await Promise.allSettled(
      Array.from({ length: 50 }, () => clerk.recordPayment(payment(id, '7.1'))),
    );
    expect(race.map(({ reason }) => reason?.code ?? 'PAID').sort()).to.eql([
      ...Array(36).fill('EXCEEDS_MAXIMUM_VALUE'),
      ...Array(14).fill('PAID'),
    ]);
    expect(await clerk.getDecision(id)).to.include({ spent: '99.4', left: '0.6' });
    expect(await outsider.isPaymentAuthorized(payment(id, 0.6))).to.equal(true);
    await clerk.appendDecision(signed(revocation(id)));
    expect(await outsider.checkPayment(payment(id, 0.6))).to.include({
      authorized: false,
      reason: 'DECISION_REVOKED',
    });
    await until(
      async () => (await all(clerk.decisions({ authority: authority_id, revoked: true }))).length === 1,
    );
    expect(await all(clerk.payments(id))).to.have.length(14);
  });

  it('pays for goods once they are delivered, and never after a breach', async () => {
    const [seller, buyer] = [await newcomer(network()), await newcomer(network())];
    const [recordId, authority_id] = [randomUUID(), randomUUID()];
    await seller
      .batch()
      .createTable({ name: recordId, properties: [{ name: 'temperature', type: 'float', maximum: 4 }] })
      .createRecord({ recordId, table: recordId })
      .createProposal({ recordId, role: 'custodian', receiver: buyer.key })
      .submit();
    const contract = decision({ authority_id });
    const decisionId = contract.decision_id;
    await buyer
      .batch()
      .createAuthority({ id: authority_id })
      .appendDecision(contract)
      .bindDecision({ decisionId, recordIds: [recordId], receiver: buyer.key })
      .submit();
    expect((await failureOf(buyer.recordPayment(payment(decisionId, 1)))).code).to.equal(
      'GOODS_NOT_DELIVERED',
    );
    await buyer.answerProposal({ recordId, role: 'custodian', response: 'accept' });
    await buyer.recordPayment(payment(decisionId, 1));
    await seller.importReadings(recordId, new Blob(['time,temperature\n2026-03-15T10:30Z,9']));
    expect(await buyer.checkPayment(payment(decisionId, 1))).to.include({ reason: 'GOODS_BREACHED' });
    expect((await failureOf(buyer.recordPayment(payment(decisionId, 1)))).code).to.equal('GOODS_BREACHED');
  });

  it('binds a DID, and follows trust through an attestation and its revocation', async () => {
    const client = await newcomer(network());
    const [key, subjectDid] = [DidKey.generate(), DidKey.generate().did];
    await client
      .batch()
      .registerIdentity({ key, metadata: { name: 'Buyer' } })
      .bindDid({ key })
      .attest({ issuer: key, subjectDid, trustLevel: 80 })
      .submit();
    await until(async () => (await client.getReputation(subjectDid)).score === 68);
    expect([await client.getDid(client.key), (await client.resolveIdentity(key.did)).verified]).to.eql([
      key.did,
      true,
    ]);
    await client.revokeAttestation({ issuer: key, subjectDid });
    expect(await all(client.attestationsAbout(subjectDid))).to.eql([]);
  });
}
