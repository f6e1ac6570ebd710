import { Rejection } from '../family/rejections.js';
import type { Slot } from '../family/slot.js';
import { PrefixSet } from '../sawtooth/addresses.js';
import type { StateContext } from '../sawtooth/handler.js';

type Declarations = Record<'inputs' | 'outputs', string[]>;

/** Typed state for one transaction. Each `load` is one request, and nothing is written before `save`. */
export class State {
  readonly #stored = new Map<string, Uint8Array>();
  readonly #changed = new Set<string>();
  readonly #declared: Record<keyof Declarations, PrefixSet>;

  constructor(
    private readonly context: StateContext,
    { inputs, outputs }: Declarations,
  ) {
    this.#declared = { inputs: new PrefixSet(inputs), outputs: new PrefixSet(outputs) };
  }

  async load(slots: { address: string }[]): Promise<void> {
    const wanted = [...new Set(slots.map(({ address }) => address))].filter(
      (address) => !this.#stored.has(address),
    );
    if (wanted.length === 0) return;
    for (const address of wanted) this.#checkDeclared(address, 'inputs');
    const entries = await this.context.get(wanted);
    wanted.forEach((address, index) => this.#stored.set(address, entries[index] ?? new Uint8Array()));
  }

  get<T>(slot: Slot<T>): T | undefined {
    const stored = this.#loaded(slot.address);
    return interpreting(slot.address, () => slot.read(stored));
  }

  /** With undefined, removes the object. */
  put<T>(slot: Slot<T>, value: T | undefined): void {
    const stored = this.#loaded(slot.address);
    this.#checkDeclared(slot.address, 'outputs');
    this.#stored.set(
      slot.address,
      interpreting(slot.address, () => slot.write(stored, value)),
    );
    this.#changed.add(slot.address);
  }

  async save(): Promise<void> {
    const changes = [...this.#changed].map((address) => ({ address, data: this.#loaded(address) }));
    const kept = changes.filter(({ data }) => data.length > 0);
    // Setting no bytes would leave an empty leaf in the state tree for ever.
    const emptied = changes.filter(({ data }) => data.length === 0).map(({ address }) => address);
    if (kept.length > 0) await this.context.set(kept);
    if (emptied.length > 0) await this.context.delete(emptied);
  }

  #loaded(address: string): Uint8Array {
    const stored = this.#stored.get(address);
    if (stored === undefined) throw new Error(`A rule used ${address} without loading it`);
    return stored;
  }

  /** A validator would refuse too, but without naming the address. */
  #checkDeclared(address: string, list: keyof Declarations): void {
    if (!this.#declared[list].covers(address)) throw new Rejection('ADDRESS_NOT_DECLARED', { address, list });
  }
}

/** Sawtooth lets any family write anywhere, and foreign bytes must not become an error that it retries. */
export function interpreting<T>(address: string, decode: () => T): T {
  try {
    return decode();
  } catch {
    throw new Rejection('STATE_UNREADABLE', { address });
  }
}
