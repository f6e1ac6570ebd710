import type { ProposalRole, Record } from '../generated/messages.js';

/** What a proposal offers its receiver. */
export type Role = keyof typeof WIRE_ROLES;

export const WIRE_ROLES = {
  owner: 'transferOwnership',
  custodian: 'transferCustodianship',
  reporter: 'authorizeReporter',
} as const;

export function roleOf(role: ProposalRole): Role {
  return role === 'transferOwnership' ? 'owner' : role === 'transferCustodianship' ? 'custodian' : 'reporter';
}

export function ownerOf(record: Record): string {
  return record.owners.at(-1)?.participantId ?? '';
}

export function custodianOf(record: Record): string {
  return record.custodians.at(-1)?.participantId ?? '';
}
