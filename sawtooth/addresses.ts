export const ADDRESS_LENGTH = 70;

export function isAddressPrefix(text: string): boolean {
  return text.length <= ADDRESS_LENGTH && text.length % 2 === 0 && /^[0-9a-f]*$/.test(text);
}

export function isAddress(text: string): boolean {
  return text.length === ADDRESS_LENGTH && isAddressPrefix(text);
}

/** A transaction's inputs or outputs. A look-up costs the same however many there are. */
export class PrefixSet {
  readonly #prefixes = new Set<string>();
  readonly #lengths = new Set<number>();

  constructor(prefixes: Iterable<string> = []) {
    for (const prefix of prefixes) this.add(prefix);
  }

  add(prefix: string): void {
    if (prefix.length > ADDRESS_LENGTH) return;
    this.#prefixes.add(prefix);
    this.#lengths.add(prefix.length);
  }

  covers(address: string): boolean {
    for (const length of this.#lengths) if (this.#prefixes.has(address.slice(0, length))) return true;
    return false;
  }
}
