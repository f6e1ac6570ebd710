import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';
import { expect } from 'chai';
import { all } from '../support/basics.js';
import { describeWithVectors, vectorText } from '../support/outside.js';
import { coldShipment, log, minute } from '../support/shipment.js';
import { testServer, testStack } from '../support/stack.js';

describe('the cold chain, through the server', () => {
  let stack, seller, buyer, reviewer, decisionId;
  beforeEach(async () => {
    stack = await testStack();
    [seller, buyer, reviewer] = ['seller', 'buyer', 'reviewer'].map(stack.as);
    decisionId = await coldShipment(seller, buyer, reviewer.key);
  });
  afterEach(() => stack.close());
  const data = async (path) => (await stack.get(path)).data;
  const epcis = async () =>
    JSON.parse(Buffer.concat(await all(seller.exportRecord('load', { format: 'epcis' }))).toString());
  const review = (verdict) => reviewer.reviewRecord({ recordId: 'load', verdict, reason: `I ${verdict}` });

  it('lists a record under its one verdict, and gives its decision the obstacle', async () => {
    const seen = [];
    async function look() {
      const { verdict } = await data('/records/load');
      const listed = [];
      for (const asked of ['sound', 'incomplete', 'alarm', 'released', 'rejected'])
        for (const record of await all(seller.records({ verdict: asked, reviewer: reviewer.key })))
          listed.push([asked, record.verdict]);
      expect(listed).to.eql([[verdict, verdict]]);
      const { obstacle } = await seller.getDecision(decisionId);
      const shown = [
        await data(`/decisions/${decisionId}`),
        ...(await data('/decisions')),
        ...(await data(`/decisions/${decisionId}/goods`)),
      ];
      expect(shown.map((item) => item.obstacle)).to.eql([obstacle, obstacle, obstacle]);
      seen.push(`${verdict} ${obstacle?.code}`);
    }
    await look();
    await log(seller, 0, [5, 5]);
    await look();
    await log(seller, 20, [9, 9, 9, 9, 5]);
    await look();
    await review('reject');
    await look();
    await review('release');
    await seller.createProposal({ recordId: 'load', role: 'custodian', receiver: buyer.key });
    await buyer.answerProposal({ recordId: 'load', role: 'custodian', response: 'accept' });
    await look();
    expect(seen).to.eql([
      'incomplete GOODS_NOT_DELIVERED',
      'sound GOODS_NOT_DELIVERED',
      'alarm GOODS_ALARMED',
      'rejected GOODS_REJECTED',
      'released undefined',
    ]);
    const rebuilt = await testServer(stack.node);
    await rebuilt.follower.reached(stack.node.ledger.chain.head.number, 30_000);
    const { data: released } = await rebuilt.get('/records?verdict=released');
    await rebuilt.close();
    expect(released.map(({ review }) => review.reason)).to.eql(['I release']);
  });

  describeWithVectors("against GS1's schema", () => {
    it('exports an alarm, a correction and both reviews as valid EPCIS', async () => {
      await log(seller, 0, [9, 9, 9, 5]);
      await seller.correctReading({
        recordId: 'load',
        property: 't',
        timestamp: minute(0),
        reason: 'Warm hand',
      });
      await review('reject');
      await review('release');
      const validate = addFormats(new Ajv({ strict: false })).compile(
        JSON.parse(vectorText('epcis/EPCIS-JSON-Schema.json')),
      );
      const document = await epcis();
      expect(JSON.stringify(document)).to.contain('ALARM_CONDITION').and.contain('"conformant"');
      expect(validate(document), JSON.stringify(validate.errors)).to.equal(true);
    });
  });

  it('judges a table with ranges alone, and not one without', async () => {
    await seller
      .batch()
      .createTable({ name: 'ranged', properties: [{ name: 't', type: 'float', maximum: '8' }] })
      .createTable({ name: 'plain', properties: [{ name: 't', type: 'float' }] })
      .createRecord({ recordId: 'a', table: 'ranged' })
      .createRecord({ recordId: 'b', table: 'plain', values: { t: 1 } })
      .submit();
    const verdicts = [(await data('/records/b')).verdict, (await data('/records/a')).verdict];
    for (const t of [5, 9]) {
      await seller.updateProperties({ recordId: 'a', values: { t } });
      verdicts.push((await data('/records/a')).verdict);
    }
    expect(verdicts).to.eql([undefined, 'incomplete', 'sound', 'alarm']);
  });

  it('shows spells, gaps, corrections and reviews, and exports only an alarm as one', async () => {
    await log(seller, 0, [5, 9, 5, 9, 9, 12, 5]);
    await log(seller, 120, [5]);
    await seller.correctReading({
      recordId: 'load',
      property: 't',
      timestamp: minute(50),
      reason: 'In my hand',
    });
    await review('reject');
    const { properties } = await data('/records/load/condition');
    expect(properties.t).to.deep.include({
      max: 12,
      gaps: [{ from: minute(60), to: minute(120), seconds: 3600 }],
    });
    expect([properties.t.spells.map(({ seconds }) => seconds), properties.t.withoutCorrected.max]).to.eql([
      [600, 1800],
      9,
    ]);
    const corrected = (await all(seller.readings('load', 't'))).filter(({ correction }) => correction);
    expect(corrected.map(({ value, correction }) => [value, correction.reason])).to.eql([[12, 'In my hand']]);
    expect((await data('/records/load/events')).flatMap(({ reason }) => reason ?? [])).to.eql([
      'In my hand',
      'I reject',
    ]);

    const events = (await epcis()).epcisBody.eventList;
    const reports = events.flatMap(({ sensorElementList }) => sensorElementList?.[0].sensorReport ?? []);
    expect(reports.flatMap(({ exception }, place) => (exception === 'ALARM_CONDITION' ? place : []))).to.eql([
      3, 4, 5,
    ]);
    expect(
      events
        .filter(({ disposition }) => disposition === 'non_conformant')
        .map((event) => event['dgc:reason']),
    ).to.eql(['I reject']);
  });
});
