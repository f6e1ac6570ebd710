import { expect } from 'chai';
import { RefusedError } from '../../../client/index.js';
import { diceOf } from '../../support/dice.js';
import { decisionMoves } from './decisions.js';
import { goodsMoves } from './goods.js';
import { emptyModel, SIGNERS } from './model.js';
import { observed } from './observed.js';
import { expectOnlyPermittedChanges, organisationMoves, signingOf } from './organisations.js';
import { paperMoves } from './papers.js';
import { trustMoves } from './trust.js';

export const MOVES = { ...goodsMoves, ...decisionMoves, ...trustMoves, ...paperMoves, ...organisationMoves };

const BUSIEST = ['updateProperties', 'createProposal', 'answerProposal', 'recordPayment', 'appendDecision'];
const DECK = [...Object.keys(MOVES), ...BUSIEST, ...BUSIEST];
const FIRST_SECOND = 1_760_000_000;

/** Sends random batches to a stack, and holds each verdict and each block's state against the model. */
export class Simulator {
  /** The actions that have been committed, and the codes that have been given. */
  seen = { actions: new Set(), codes: new Set() };
  #model = emptyModel();
  #now = FIRST_SECOND;

  constructor(stack, seed) {
    this.stack = stack;
    this.dice = diceOf(seed);
    this.client = stack.as('batcher');
  }

  /** Gives the batch's bytes, unless the client refused it before it was sent. */
  async step() {
    this.#now += this.dice.below(2);
    const [before, after] = [this.#model, structuredClone(this.#model)];
    const { batch, moves, faults } = await this.#draw(after);
    const story = JSON.stringify(moves.map(({ name, by, input }) => ({ name, by, input })));
    let signed;
    try {
      signed = await batch.sign();
      const { created } = await this.client.submit(signed);
      expect(faults, `committed ${story}`).to.eql([]);
      moves.forEach(({ name, onCommit }, index) => (this.seen.actions.add(name), onCommit?.(created[index])));
      this.#model = after;
    } catch (error) {
      if (!(error instanceof RefusedError)) throw error;
      expect(faults, `${error.message} ${story}`).to.include(error.code);
      expect(error.actionIndex, story).to.equal(moves.length - 1);
      this.seen.codes.add(error.code);
    }
    const found = observed(this.stack.node.ledger.chain.state);
    expectOnlyPermittedChanges(before, found, moves);
    expect(found, story).to.eql(this.#model);
    return signed;
  }

  /** Up to four moves. A faulty one ends the batch, and must undo those before it. */
  async #draw(model) {
    const drawn = { batch: this.client.batch(), moves: [], faults: [] };
    for (let left = this.dice.oneIn(3) ? 4 : 1; left > 0 && drawn.faults.length === 0; left--) {
      const name = this.dice.pick(DECK);
      const move = { name, ...(await MOVES[name](model, this.dice, this.#now)) };
      if (move.opensBatch && drawn.moves.length > 0) break;
      const signing = signingOf(model, this.dice, move);
      drawn.batch.signedBy(SIGNERS[signing.key], signing).at(move.at ?? this.#now);
      if (move.draft) drawn.batch.perform(move.draft, move.input);
      else drawn.batch[name](move.input);
      drawn.moves.push({ ...move, signing });
      drawn.faults = [move, signing].flatMap(({ faults }) =>
        Object.keys(faults).filter((code) => faults[code]),
      );
      if (drawn.faults.length === 0) move.apply();
    }
    return drawn;
  }
}
