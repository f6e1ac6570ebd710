import type { OpenedBatch } from '../sawtooth/batch-check.js';
import type { Limits } from './limits.js';

export interface Pending extends OpenedBatch {
  arrival: number;
  /** Attempts that ended in an internal error or a lost processor, by transaction. */
  failures: Map<string, number>;
}

/** Counts batches against the queue's limits. */
export class Load {
  transactions = 0;
  bytes = 0;

  add({ batch }: OpenedBatch, sign: 1 | -1 = 1): void {
    this.transactions += sign * batch.transactions.length;
    for (const { header, payload } of batch.transactions)
      this.bytes += sign * (header.length + payload.length);
  }

  exceeds(limits: Limits): boolean {
    return this.transactions > limits.queuedTransactions || this.bytes > limits.queuedBytes;
  }
}

/**
 * Batches between acceptance and verdict. One that cannot run yet is parked under what it waits for, and
 * counts against a limit of its own, so that it takes no room from those that can.
 */
export class Queue {
  /** Also counts batches whose signatures are still being checked. */
  readonly load = new Load();
  readonly parkedLoad = new Load();
  readonly #all = new Map<string, Pending>();
  readonly #parked = new Map<Pending, string>();
  readonly #waitingFor = new Map<string, Set<Pending>>();
  #ready: Pending[] = [];
  #arrivals = 0;

  constructor(private readonly limits: Limits) {}

  get hasReady(): boolean {
    return this.#ready.length > 0;
  }

  has(id: string): boolean {
    return this.#all.has(id);
  }

  add(batch: OpenedBatch): void {
    const pending = { ...batch, arrival: this.#arrivals++, failures: new Map<string, number>() };
    this.#all.set(batch.id, pending);
    this.load.add(batch);
    this.#ready.push(pending);
  }

  takeReady(): Pending[] {
    const ready = this.#ready;
    this.#ready = [];
    return ready.sort((left, right) => left.arrival - right.arrival);
  }

  putBack(pending: Pending): void {
    this.#ready.push(pending);
  }

  remove(pending: Pending): void {
    this.#all.delete(pending.id);
    this.load.add(pending, -1);
  }

  isAwaited(obstacle: string): boolean {
    return this.#waitingFor.has(obstacle);
  }

  /** Gives the oldest parked batches if they had to be forgotten to make room. */
  park(pending: Pending, obstacle: string): Pending[] {
    this.#parked.set(pending, obstacle);
    this.#waitingFor.set(obstacle, (this.#waitingFor.get(obstacle) ?? new Set()).add(pending));
    this.load.add(pending, -1);
    this.parkedLoad.add(pending);

    const dropped: Pending[] = [];
    for (const [oldest, itsObstacle] of this.#parked) {
      if (oldest === pending || !this.parkedLoad.exceeds(this.limits)) break;
      this.#unpark(oldest, itsObstacle);
      this.remove(oldest);
      dropped.push(oldest);
    }
    return dropped;
  }

  release(obstacle: string): void {
    for (const pending of this.#waitingFor.get(obstacle) ?? []) {
      this.#unpark(pending, obstacle);
      this.#ready.push(pending);
    }
  }

  #unpark(pending: Pending, obstacle: string): void {
    this.#parked.delete(pending);
    const waiting = this.#waitingFor.get(obstacle);
    waiting?.delete(pending);
    if (waiting?.size === 0) this.#waitingFor.delete(obstacle);
    this.parkedLoad.add(pending, -1);
    this.load.add(pending);
  }
}
