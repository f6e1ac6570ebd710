import { randomUUID } from 'node:crypto';
import { expect } from 'chai';
import { Client, PrivateKey } from 'dgc-ledger/client';
import { many } from '../support/basics.js';
import { decision, payment } from '../support/fides.js';

export function coldChainFlow(network) {
  it("pays on a witness's readings, once the reviewer has released their alarm", async () => {
    const [seller, logger, buyer, reviewer] = many(4, () => PrivateKey.generate());
    const as = (signer) => new Client({ url: network().restUrl, signer, timeoutMs: 50_000 });
    const [recordId, loaded] = [randomUUID(), Math.floor(Date.now() / 1000) - 7200];
    const decided = decision({ authority_id: recordId });
    const decisionId = decided.decision_id;
    const outcomeOf = (sending) =>
      sending.then(
        () => 'committed',
        (error) => error.code ?? error.message,
      );
    const paying = () => outcomeOf(as(buyer).recordPayment(payment(decisionId, 100)));

    const batch = as(seller).batch().at(loaded);
    for (const signer of [logger, buyer, seller])
      batch.signedBy(signer).createParticipant({ name: 'Trader' });
    await batch
      .createTable({
        name: recordId,
        reviewer: reviewer.publicKey,
        properties: [{ name: 't', type: 'float', alarms: ['above 8 for 30m'], maxGap: '20m' }],
      })
      .createRecord({ recordId, table: recordId })
      .createProposal({ recordId, role: 'reporter', receiver: logger.publicKey, properties: ['t'] })
      .createProposal({ recordId, role: 'custodian', receiver: buyer.publicKey })
      .signedBy(logger)
      .answerProposal({ recordId, role: 'reporter', response: 'accept' })
      .signedBy(buyer)
      .createAuthority({ id: recordId })
      .appendDecision(decided)
      .bindDecision({
        decisionId,
        recordIds: [recordId],
        receiver: buyer.publicKey,
        witnesses: [logger.publicKey],
      })
      .at(loaded + 3600)
      .answerProposal({ recordId, role: 'custodian', response: 'accept' })
      .signedBy(seller)
      .revokeReporter({ recordId, reporter: logger.publicKey, properties: ['t'] })
      .submit();
    expect(await paying()).to.equal('READINGS_MISSING');

    const t = [5, 9, 11, 6, 5].map((value, step) => ({ value, timestamp: loaded + step * 900 }));
    await as(logger).updateProperties({ recordId, values: { t } });
    expect(await paying()).to.equal('GOODS_ALARMED');

    const release = { recordId, verdict: 'release', reason: 'Within the stability data' };
    expect(await outcomeOf(as(seller).reviewRecord(release))).to.equal('SIGNER_NOT_REVIEWER');
    await as(reviewer).reviewRecord(release);
    expect(await paying()).to.equal('committed');
    expect((await as(buyer).getDecision(decisionId)).spent).to.equal('100');
  });
}
