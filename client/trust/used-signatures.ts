import { badSignature, MAX_WINDOW_SECONDS } from './signature-base.js';

/** Remembers signatures while they hold. A flood shortens the time for which one is taken, and shuts no fresh one out. */
export class UsedSignatures {
  /** In order of arrival. */
  readonly #used = new Map<string, { created: number; forgettable: number }>();
  /** One that was made up to this time may have been forgotten early, and so could be a replay. */
  #forgottenUpTo = -Infinity;

  constructor(private readonly capacity = 200_000) {}

  /** False if it has been used before. */
  use(token: string, created: number, now: number): boolean {
    for (const [old, { forgettable }] of this.#used) if (forgettable > now || !this.#used.delete(old)) break;
    if (this.#used.has(token)) return false;
    if (created <= this.#forgottenUpTo)
      throw badSignature(
        'SIGNATURE_OVERLOAD',
        'There are too many signed requests to keep track of one this old; sign it again.',
      );
    this.#used.set(token, { created, forgettable: now + MAX_WINDOW_SECONDS });
    for (const [oldest, use] of this.#used) {
      if (this.#used.size <= this.capacity) break;
      this.#used.delete(oldest);
      this.#forgottenUpTo = Math.max(this.#forgottenUpTo, use.created);
    }
    return true;
  }
}
