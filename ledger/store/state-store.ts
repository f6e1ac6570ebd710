import { ADDRESS_LENGTH } from '../../sawtooth/addresses.js';
import {
  type DataFolder,
  NUMBER_BYTES,
  numberAt,
  numberKey,
  type Table,
} from '../../sawtooth/data-folder.js';
import { type StateChanges, updateStateRoot } from '../../sawtooth/state-root.js';

export interface StateEntry {
  address: string;
  data: Uint8Array;
}

export interface StateRange {
  prefix: string;
  /** Inclusive. */
  start?: string;
  reverse?: boolean;
}

const PRESENT = Buffer.from([1]);
const DELETED = Buffer.from([0]);

/** A version is the number of the block that wrote it, a flag for deletion, and the data. */
function dataOf(version: Buffer | undefined): Uint8Array | undefined {
  return version?.[NUMBER_BYTES] ? version.subarray(NUMBER_BYTES + 1) : undefined;
}

/** State as of any block. */
export class StateStore {
  /** A deleted address keeps its row, so that a list at an older block still finds it. */
  readonly #latest: Table;
  readonly #superseded: Table;
  readonly #tree: Table;

  constructor(folder: DataFolder) {
    this.#latest = folder.table('state');
    this.#superseded = folder.table('superseded-state');
    this.#tree = folder.table('state-tree');
  }

  get(address: string, blockNumber = Infinity): Uint8Array | undefined {
    const key = Buffer.from(address, 'hex');
    return this.#asOf(blockNumber, key, this.#latest.get(key));
  }

  *list({ prefix, start, reverse = false }: StateRange, blockNumber: number): Generator<StateEntry> {
    const from = Buffer.from(start ?? prefix.padEnd(ADDRESS_LENGTH, reverse ? 'f' : '0'), 'hex');
    for (const { key, value } of this.#latest.getRange({ start: from, reverse })) {
      const address = key.toString('hex');
      if (!address.startsWith(prefix)) return;
      const data = this.#asOf(blockNumber, key, value);
      if (data) yield { address, data };
    }
  }

  /** Call inside a write. Gives the new state root. */
  apply(blockNumber: number, changes: StateChanges): string {
    const stamp = numberKey(blockNumber);
    for (const [address, data] of changes) {
      const key = Buffer.from(address, 'hex');
      const old = this.#latest.get(key);
      if (old) this.#superseded.putSync(Buffer.concat([key, old.subarray(0, NUMBER_BYTES)]), old);
      if (old || data)
        this.#latest.putSync(key, Buffer.concat(data ? [stamp, PRESENT, data] : [stamp, DELETED]));
    }
    return updateStateRoot(this.#tree, changes);
  }

  #asOf(blockNumber: number, key: Buffer, latest: Buffer | undefined): Uint8Array | undefined {
    if (latest === undefined || numberAt(latest) <= blockNumber) return dataOf(latest);
    const start = Buffer.concat([key, numberKey(blockNumber)]);
    const [older] = this.#superseded.getRange({ start, end: key, reverse: true, limit: 1 });
    return dataOf(older?.value);
  }
}
