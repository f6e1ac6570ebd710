import { hashed } from './addresses.js';
import { compareText } from './bytes.js';

/** Where one object lives: an address, and the way into the bytes stored there. No bytes means no entry. */
export interface Slot<T> {
  readonly address: string;
  read(stored: Uint8Array): T | undefined;
  /** Replaces or removes the object, keeping any others that share the address. */
  write(stored: Uint8Array, value: T | undefined): Uint8Array;
}

export interface Container<T> {
  decode(stored: Uint8Array): { entries: T[] };
  encode(list: { entries: T[] }): Uint8Array;
}

function compareKeys(left: string[], right: string[]): number {
  return left.map((part, index) => compareText(part, right[index] ?? '')).find(Boolean) ?? 0;
}

/** Makes slots for objects kept in a collision container, sorted by the text that identifies them. */
export function containerSlots<T>(
  container: Container<T>,
  keyOf: (entry: T) => string[],
): (address: string, ...key: string[]) => Slot<T> {
  // A host that keeps its state in memory hands over the same bytes many times. Nothing alters an entry in place.
  const decoded = new WeakMap<Uint8Array, readonly T[]>();
  function entriesIn(stored: Uint8Array): readonly T[] {
    const entries = decoded.get(stored) ?? container.decode(stored).entries;
    decoded.set(stored, entries);
    return entries;
  }
  return (address, ...key) => {
    const matches = (entry: T): boolean => compareKeys(keyOf(entry), key) === 0;
    return {
      address,
      read: (stored) => entriesIn(stored).find(matches),
      write(stored, value) {
        const entries = entriesIn(stored).filter((entry) => !matches(entry));
        if (value !== undefined) entries.push(value);
        entries.sort((left, right) => compareKeys(keyOf(left), keyOf(right)));
        return container.encode({ entries });
      },
    };
  };
}

/** For objects whose address is a prefix and the hash of their one name. */
export function namedSlots<T>(
  prefix: string,
  container: Container<T>,
  nameOf: (entry: T) => string,
): (name: string) => Slot<T> {
  const slots = containerSlots(container, (entry) => [nameOf(entry)]);
  return (name) => slots(prefix + hashed(name, 62), name);
}
