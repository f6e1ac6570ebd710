import { expect } from 'chai';
import { RefusedError } from '../../../client/index.js';
import { diceOf } from '../../support/dice.js';
import { judged } from './condition.js';
import { MOVES, wholeDeck } from './decks.js';
import { emptyModel, FIRST_SECOND, SIGNERS } from './model.js';
import { expectNoEscape } from './observed-lots.js';
import { observed } from './observed.js';
import { expectOnlyPermittedChanges, signingOf } from './organisations.js';

export { MOVES };

/** Sends random batches to a stack, and holds each verdict and each block's state against the model. */
export class Simulator {
  /** The actions that have been committed, the codes that have been given, the verdicts and obstacles that have held, and how far a finished recall has reached. */
  seen = { actions: new Set(), codes: new Set(), verdicts: new Set(), obstacles: new Set(), recallDepth: 0 };
  #model = emptyModel();
  #now = FIRST_SECOND;

  constructor(stack, seed, deck = wholeDeck) {
    this.deck = deck;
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
    const found = await observed(this.stack.node.ledger.chain.state);
    expectOnlyPermittedChanges(before, found, moves);
    const { finishedRecalls, ...stored } = this.#model;
    this.seen.recallDepth = Math.max(this.seen.recallDepth, expectNoEscape(found.lots, finishedRecalls));
    expect(found, story).to.eql(judged(stored));
    for (const { verdict } of Object.values(found.records)) this.seen.verdicts.add(verdict);
    for (const { witnesses, obstacle } of Object.values(found.decisions))
      if (witnesses.length > 0) this.seen.obstacles.add(obstacle);
    return signed;
  }

  /** Up to four moves. A faulty one ends the batch, and must undo those before it. */
  async #draw(model) {
    const drawn = { batch: this.client.batch(), moves: [], faults: [] };
    for (let left = this.dice.oneIn(3) ? 4 : 1; left > 0 && drawn.faults.length === 0; left--) {
      const { move, signing, faults } = await this.#deal(model);
      if (move.opensBatch && drawn.moves.length > 0) break;
      drawn.batch.signedBy(SIGNERS[signing.key], signing).at(move.at ?? this.#now);
      if (move.draft) drawn.batch.perform(move.draft, move.input);
      else drawn.batch[move.name](move.input);
      drawn.moves.push({ ...move, signing });
      drawn.faults = faults;
      if (drawn.faults.length === 0) move.apply();
    }
    return drawn;
  }

  /** Half the moves get further tries at being valid, or few would build on one another. */
  async #deal(model) {
    const name = this.deck(model, this.dice);
    for (let tries = this.dice.oneIn(2) ? 1 : 8; ; tries--) {
      const move = { name, ...(await MOVES[name](model, this.dice, this.#now)) };
      const signing = signingOf(model, this.dice, move);
      const faults = [move, signing].flatMap((part) =>
        Object.keys(part.faults).filter((code) => part.faults[code]),
      );
      if (faults.length === 0 || tries === 1) return { move, signing, faults };
    }
  }
}
