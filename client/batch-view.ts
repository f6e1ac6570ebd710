import type { Slot } from '../family/slot.js';
import type { Rest } from './rest.js';

/** State as a batch's next action will find it: what is committed, under what its earlier actions expect to write. */
export class BatchView {
  readonly #known = new Map<string, unknown>();

  constructor(private readonly rest: Rest) {}

  /** Reads something the first time that it is asked for under this name. */
  async once<T>(name: string, read: (rest: Rest) => Promise<T>): Promise<T> {
    if (!this.#known.has(name)) this.#known.set(name, await read(this.rest));
    return this.#known.get(name) as T;
  }

  get<T>(slot: Slot<T>): Promise<T | undefined> {
    return this.once(slot.address, (rest) => rest.get(slot));
  }

  expect<T>(slot: Slot<T>, value: T): void {
    this.#known.set(slot.address, value);
  }
}
