import type { Domain } from './domain.js';
import { supplyChain } from './supply-chain/index.js';

export const DOMAINS: Domain[] = [supplyChain];

/** Raise it whenever rows change in shape or number. An index of another version is rebuilt from the chain. */
export const ROWS_VERSION = 1;
