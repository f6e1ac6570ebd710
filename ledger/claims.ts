import { ADDRESS_LENGTH, PrefixSet } from '../sawtooth/addresses.js';
import type { OpenedBatch } from '../sawtooth/batch-check.js';

function prefixesOf({ transactions }: OpenedBatch): string[] {
  return transactions.flatMap(({ header }) => [...header.inputs, ...header.outputs]);
}

/** The addresses of batches that have stalled, or wait behind one that has. Any other batch may overtake them. */
export class Claims {
  readonly #claimed = new PrefixSet();
  /** Every start of every claimed prefix. */
  readonly #enclosing = new Set<string>();

  add(batch: OpenedBatch): void {
    for (const prefix of prefixesOf(batch)) {
      this.#claimed.add(prefix);
      for (let length = Math.min(prefix.length, ADDRESS_LENGTH); length >= 0; length--) {
        if (this.#enclosing.has(prefix.slice(0, length))) break;
        this.#enclosing.add(prefix.slice(0, length));
      }
    }
  }

  overlap(batch: OpenedBatch): boolean {
    if (this.#enclosing.size === 0) return false;
    return prefixesOf(batch).some((prefix) => this.#enclosing.has(prefix) || this.#claimed.covers(prefix));
  }
}
