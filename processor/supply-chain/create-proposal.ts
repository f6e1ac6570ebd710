import { Rejection } from '../../family/rejections.js';
import { roleOf } from '../../family/supply-chain/roles.js';
import { openProposalSlot, participantSlot } from '../../family/supply-chain/slots.js';
import type { Rule } from '../rule.js';
import { requireSellable } from './breaches.js';
import { requireChangeableRecord, requireCustodian, requireOwner, requireProperty } from './guards.js';
import { addProposal } from './proposals.js';

export const createProposal: Rule<'createProposal'> = (action, { state, signer, timestamp }) => {
  const { recordId, receivingParticipant: receiver, role } = action;
  const record = requireChangeableRecord(state, recordId);
  if (role === 'transferCustodianship') requireCustodian(record, signer);
  else requireOwner(record, signer);
  if (role === 'transferOwnership') requireSellable(record);
  if (!state.get(participantSlot(receiver))) throw new Rejection('RECEIVER_NOT_REGISTERED', { receiver });

  const properties = role === 'authorizeReporter' ? action.properties : [];
  for (const name of properties) requireProperty(state, recordId, name);
  const open = openProposalSlot(recordId, receiver, role);
  if (state.get(open)) throw new Rejection('PROPOSAL_EXISTS', { recordId, receiver, role: roleOf(role) });

  addProposal(state, {
    ...action,
    properties,
    timestamp,
    issuingParticipant: signer,
    status: 'OPEN',
    revocation: false,
  });
  state.put(open, { recordId, receivingParticipant: receiver, role, timestamp });
};
