import { setTimeout as sleep } from 'node:timers/promises';
import { Rejection } from '../family/rejections.js';

const TOLERATED_SKEW_MS = 2000;

export interface Clock {
  now(): number;
  sleep(milliseconds: number): Promise<unknown>;
}

export const systemClock: Clock = { now: Date.now, sleep };

/** Waits out a small lead, so that validators whose clocks differ a little still agree. */
export async function awaitTimestamp(timestamp: bigint, clock: Clock): Promise<void> {
  const aheadMs = Number(timestamp) * 1000 - clock.now();
  if (aheadMs > TOLERATED_SKEW_MS) throw new Rejection('TIMESTAMP_IN_FUTURE', { timestamp });
  // A timer can fire a millisecond early.
  if (aheadMs > 0) await clock.sleep(aheadMs + 1);
}
