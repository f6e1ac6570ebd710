import { randomUUID } from 'node:crypto';
import { expect } from 'chai';
import { Client, PrivateKey } from 'dgc-ledger/client';
import { many } from '../support/basics.js';

export function lotsFlow(network) {
  it('splits and mixes lots, sells them on a pallet, and stops them with a recall', async () => {
    const [seller, buyer] = many(2, () => PrivateKey.generate());
    const as = (signer) => new Client({ url: network().restUrl, signer, timeoutMs: 50_000 });
    const [table, origin, part, soup, pallet] = many(5, () => randomUUID());
    const codeOf = (sending) => sending.catch((error) => error.code ?? error.message);

    const batch = as(seller).batch();
    for (const signer of [buyer, seller]) batch.signedBy(signer).createParticipant({ name: 'Trader' });
    await batch
      .createTable({ name: table, properties: [{ name: 'note', type: 'string' }] })
      .createRecord({ recordId: origin, table, quantity: '0.3 t' })
      .createRecord({ recordId: pallet, table })
      .submit();
    await as(seller).splitLot({ recordId: origin, outputs: [{ recordId: part, quantity: '100 kg' }] });
    const cooking = (quantity) =>
      as(seller).transformLots({
        inputs: [{ recordId: part }],
        outputs: [{ recordId: soup, table, quantity }],
      });
    expect(await codeOf(cooking('0.11 t'))).to.equal('OUTPUT_EXCEEDS_INPUT');
    await cooking('90 kg');
    await as(seller).packRecords({ recordId: pallet, contents: [soup] });

    for (const role of ['custodian', 'owner']) {
      await as(seller).createProposal({ recordId: pallet, role, receiver: buyer.publicKey });
      await as(buyer).answerProposal({ recordId: pallet, role, response: 'accept' });
    }
    expect((await as(buyer).getRecord(soup)).owner).to.equal(buyer.publicKey);

    await as(seller).issueRecall({ recordId: origin, reason: 'Listeria' });
    await as(seller).carryRecall({ origin, recordIds: [part, soup] });
    await as(buyer).unpackRecords({ recordId: pallet, contents: [soup] });
    const halving = () =>
      as(buyer).splitLot({ recordId: soup, outputs: [{ recordId: randomUUID(), quantity: '45 kg' }] });
    expect(await codeOf(halving())).to.equal('RECORD_RECALLED');

    await as(seller).liftRecall({ recordId: origin });
    await as(buyer).carryRecall({ origin, recordIds: [part, soup] });
    await halving();
    expect((await as(buyer).getRecord(soup)).left).to.equal('45');
  });
}
