import type { Proposal } from '../../family/generated/messages.js';
import { LIMITS } from '../../family/limits.js';
import { Rejection } from '../../family/rejections.js';
import { proposalsSlot } from '../../family/supply-chain/slots.js';
import type { State } from '../state.js';

export function addProposal(state: State, proposal: Proposal): void {
  const slot = proposalsSlot(proposal.recordId, proposal.receivingParticipant, proposal.timestamp);
  const proposals = state.get(slot) ?? [];
  const limit = LIMITS.proposalsPerAddress;
  if (proposals.length >= limit) throw new Rejection('PROPOSAL_ADDRESS_FULL', { limit });
  state.put(slot, [...proposals, proposal]);
}
