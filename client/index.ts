// Everything here is a promise to users: it keeps working in every later release.
export type { RejectionCode } from '../family/rejections.js';
export type { Role } from '../family/supply-chain/roles.js';
export type { Coordinates, DataType, Value } from '../family/supply-chain/values.js';
export type {
  GoodsRecord,
  Participant,
  Property,
  Proposal,
  Reading,
  Table,
} from '../family/supply-chain/views.js';
export { PrivateKey, type Signer } from '../sawtooth/signing.js';
export type { Batch } from './batch.js';
export { Client, type ClientOptions } from './client.js';
export type { Commit, SignedBatch } from './commit-watcher.js';
export { DgcError, RefusedError } from './errors.js';
