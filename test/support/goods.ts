import { keyOf } from './basics.js';
import { NOW, World } from './world.js';

export const [ALICE, BOB, CAROL, SENSOR, STRANGER] = ['alice', 'bob', 'carol', 'sensor', 'stranger'].map(
  (name) => keyOf(name).publicKey,
);
export const [OWNER, CUSTODIAN, REPORTER] = [
  'transferOwnership',
  'transferCustodianship',
  'authorizeReporter',
];

export const species = (stringValue) => ({ name: 'species', dataType: 'STRING', stringValue });
export const temperature = (floatValue) => ({ name: 'temperature', dataType: 'FLOAT', floatValue });
export const weight = (intValue) => ({ name: 'weight', dataType: 'INT', intValue });
export const position = (latitude, longitude) => ({
  name: 'position',
  dataType: 'LOCATION',
  locationValue: { latitude, longitude },
});

/** Four participants, and Alice's records `fish` and `closed`, which is final. */
export class GoodsWorld extends World {
  static async create() {
    const world = new this();
    for (const key of [ALICE, BOB, CAROL, SENSOR])
      await world.must(key, 'createParticipant', { name: key.slice(0, 6) }, 1n);
    const properties = [
      { ...species(), required: true },
      temperature(),
      weight(),
      position(),
      { name: 'photo', dataType: 'BYTES' },
    ];
    await world.must(ALICE, 'createTable', { name: 'seafood', properties });
    for (const recordId of ['fish', 'closed']) {
      await world.must(
        ALICE,
        'createRecord',
        { recordId, table: 'seafood', properties: [species('cod')] },
        NOW - 1000n,
      );
    }
    await world.must(ALICE, 'finalizeRecord', { recordId: 'closed' });
    return world;
  }

  update(signer, properties, timestamp) {
    return this.send(signer, 'updateProperties', { recordId: 'fish', properties }, timestamp);
  }

  propose(from, to, role, timestamp) {
    return this.must(
      from,
      'createProposal',
      { recordId: 'fish', receivingParticipant: to, role, properties: ['temperature'] },
      timestamp,
    );
  }

  answer(signer, to, role, response, timestamp) {
    return this.send(
      signer,
      'answerProposal',
      { recordId: 'fish', receivingParticipant: to, role, response },
      timestamp,
    );
  }

  async handOver(from, to, role, timestamp) {
    await this.propose(from, to, role);
    await this.must(
      to,
      'answerProposal',
      { recordId: 'fish', receivingParticipant: to, role, response: 'ACCEPT' },
      timestamp,
    );
  }
}
