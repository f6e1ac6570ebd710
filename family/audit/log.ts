import type { AuditLog } from '../generated/messages.js';
import { sha256Hex } from '../hash.js';
import { hashesOf } from './event.js';
import type { AuditEvent } from './schema.js';

export function emptyLog(responseId: string, opener: string): AuditLog {
  return {
    responseId,
    opener,
    writers: [],
    recordId: '',
    length: 0,
    lastSequence: 0n,
    lastHashes: [],
    chain: '',
  };
}

export function logAfter(log: AuditLog, event: AuditEvent): AuditLog {
  const lastHashes = hashesOf(event);
  return {
    ...log,
    length: log.length + 1,
    lastSequence: BigInt(event.sequence),
    lastHashes,
    chain: `sha256:${sha256Hex(log.chain + lastHashes[0])}`,
  };
}
