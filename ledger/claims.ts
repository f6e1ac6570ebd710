import { PrefixSet } from '../sawtooth/addresses.js';
import type { Pending } from './queue.js';

function listsOf({ transactions }: Pending): string[][] {
  return transactions.flatMap(({ header }) => [header.inputs, header.outputs]);
}

/**
 * The addresses of batches that have stalled, or wait behind one that has. Any other batch may overtake them.
 * They are gathered again only when a stall ends, so a batch that overtakes pays for its own addresses alone.
 */
export class Claims {
  readonly #stalled = new Set<Pending>();
  readonly #held: Pending[] = [];
  #claimed = new PrefixSet();
  #outdated = false;

  beginStall(batch: Pending): void {
    this.#stalled.add(batch);
    this.#claim(batch);
  }

  /** Whether it had stalled. Its claim lasts until the next review, so that none jumps those that it held up. */
  endStall(batch: Pending): boolean {
    if (!this.#stalled.delete(batch)) return false;
    return (this.#outdated = true);
  }

  /** Keeps the batch if it has to wait. */
  hold(batch: Pending): boolean {
    if (this.#claimed.isEmpty) return false;
    if (!listsOf(batch).some((list) => list.some((prefix) => this.#claimed.overlaps(prefix)))) return false;
    this.#held.push(batch);
    this.#claim(batch);
    return true;
  }

  /** Gives back the batches that were held, if a stall has ended. */
  review(): Pending[] {
    if (!this.#outdated) return [];
    this.#outdated = false;
    this.#claimed = new PrefixSet();
    for (const batch of this.#stalled) this.#claim(batch);
    return this.#held.splice(0);
  }

  #claim(batch: Pending): void {
    for (const list of listsOf(batch)) for (const prefix of list) this.#claimed.add(prefix);
  }
}
