// A deck names the next move, given the model and the dice.
import { decisionMoves } from './decisions.js';
import { goodsMoves } from './goods.js';
import { lotMoves } from './lots.js';
import { organisationMoves } from './organisations.js';
import { paperMoves } from './papers.js';
import { recallMoves } from './recalls.js';
import { reviewMoves } from './reviews.js';
import { trustMoves } from './trust.js';

export const MOVES = {
  ...goodsMoves,
  ...reviewMoves,
  ...lotMoves,
  ...recallMoves,
  ...decisionMoves,
  ...trustMoves,
  ...paperMoves,
  ...organisationMoves,
};

const BUSIEST = ['updateProperties', 'createProposal', 'answerProposal', 'recordPayment', 'appendDecision'];
const WHOLE = [...Object.keys(MOVES), ...BUSIEST, ...BUSIEST, 'bindDecision'];

export const wholeDeck = (_model, dice) => dice.pick(WHOLE);

const OPENING = [
  ['createParticipant', 'participants', 4],
  ['createOrganisation', 'organisations', 2],
  ['createTable', 'tables', 4],
  ['createRecord', 'records', 5],
  ['createAuthority', 'authorities', 1],
];
const COLD_CHAIN = Object.entries({
  setMember: 1,
  finalizeRecord: 1,
  revokeReporter: 1,
  dismissWitness: 1,
  correctReading: 1,
  reviewRecord: 2,
  recordPayment: 3,
  bindDecision: 5,
  appendDecision: 5,
  answerProposal: 5,
  createProposal: 6,
  updateProperties: 14,
}).flatMap(([name, copies]) => Array(copies).fill(name));

/** A witnessed delivery takes many moves on one record, which the whole deck seldom deals. */
export function coldChainDeck(model, dice) {
  const [lacking] = OPENING.find(([, kind, count]) => Object.keys(model[kind]).length < count) ?? [];
  return lacking ?? dice.pick(COLD_CHAIN);
}

const LOTS = [
  ...Object.keys({ ...lotMoves, ...recallMoves }),
  'splitLot',
  'transformLots',
  'unpackRecords',
  'carryRecall',
];

export function lotsDeck({ participants }, dice) {
  return Object.keys(participants).length < 3 ? 'createParticipant' : dice.pick(LOTS);
}
