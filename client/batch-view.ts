import type { Slot } from '../family/slot.js';
import type { Rest } from './rest.js';

/** State as a batch's next action will find it: what is committed, under what its earlier actions expect to write. */
export class BatchView {
  readonly #known = new Map<string, unknown>();

  constructor(private readonly rest: Rest) {}

  async get<T>(slot: Slot<T>): Promise<T | undefined> {
    if (!this.#known.has(slot.address)) this.#known.set(slot.address, await this.rest.get(slot));
    return this.#known.get(slot.address) as T | undefined;
  }

  expect<T>(slot: Slot<T>, value: T): void {
    this.#known.set(slot.address, value);
  }
}
