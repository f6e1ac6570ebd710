import { expect } from 'chai';
import { LOT_TABLE } from './lots.js';
import { originOf } from './recalls.js';

const gramsOf = (amount, unit) => Number(amount.concat(unit === 'kg' ? 'e3' : ''));
const totalOf = (parts) =>
  parts.reduce((total, { quantity }) => total + gramsOf(quantity.amount, quantity.unit), 0);

function expectConserved(lots, transformations) {
  for (const { id, inputs, added, outputs } of transformations)
    expect(totalOf(outputs), `what came out of ${id}`).to.be.at.most(totalOf([...inputs, ...added]));
  const taken = transformations.flatMap(({ inputs }) => inputs);
  for (const [id, { grams, left }] of Object.entries(lots))
    expect(left + totalOf(taken.filter(({ recordId }) => recordId === id)), `all of ${id}`).to.equal(grams);
}

export function lotsIn(read) {
  const transformations = read('transformation', 'Transformation');
  const records = read('record', 'Record').filter(({ table }) => table === LOT_TABLE);
  const lotOf = ({ identifier, owners, quantity, left, final, packing, recalls, ...record }) => ({
    owner: owners.at(-1).participantId,
    grams: gramsOf(quantity.amount, quantity.unit),
    left: gramsOf(left, quantity.unit),
    final,
    inputs: transformations
      .filter(({ outputs }) => outputs.some(({ recordId }) => recordId === identifier))
      .flatMap(({ inputs }) => inputs.map(({ recordId }) => recordId)),
    container: packing?.container ?? '',
    contents: record.contents,
    identifiers: record.identifiers,
    issued: record.recallsIssued,
    marks: Object.fromEntries(
      recalls.map(({ number, origin, released }) => [
        `${number} ${origin}`,
        released ? 'released' : 'recalled',
      ]),
    ),
  });
  const lots = Object.fromEntries(records.map((record) => [record.identifier, lotOf(record)]));
  expectConserved(lots, transformations);
  const table = read('table', 'Table').find(({ name }) => name === LOT_TABLE);
  return { lots, lotTable: table ? { reviewer: table.reviewer } : {} };
}

/** From the ledger's own lots, whatever the moves' models say. Gives the most steps from an origin that it checked. */
export function expectNoEscape(lots, finishedRecalls) {
  function depthBelow(id, mark) {
    expect(lots[id].marks, `the marks of ${id}`).to.have.property(mark);
    const outputs = Object.keys(lots).filter((output) => lots[output].inputs.includes(id));
    return Math.max(0, ...outputs.map((output) => 1 + depthBelow(output, mark)));
  }
  return Math.max(0, ...Object.keys(finishedRecalls).map((mark) => depthBelow(originOf(mark), mark)));
}
