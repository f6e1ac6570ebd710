import { decisions } from './decisions/index.js';
import type { Domain } from './domain.js';
import { supplyChain } from './supply-chain/index.js';
import { trust } from './trust/index.js';

export const DOMAINS: Domain[] = [supplyChain, decisions, trust];

/** Raise it whenever rows change in shape or number. An index of another version is rebuilt from the chain. */
export const ROWS_VERSION = 1;
