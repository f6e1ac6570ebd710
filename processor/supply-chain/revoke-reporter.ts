import { propertySlot } from '../../family/supply-chain/slots.js';
import type { Rule } from '../rule.js';
import { requireChangeableRecord, requireOwner, requireProperty, requireReporter } from './guards.js';
import { addProposal } from './proposals.js';
import { withoutReporter } from './reporters.js';

export const revokeReporter: Rule<'revokeReporter'> = (action, { state, signer, timestamp }) => {
  const { recordId, reporterId, properties } = action;
  requireOwner(requireChangeableRecord(state, recordId), signer);

  for (const name of new Set(properties)) {
    const property = requireProperty(state, recordId, name);
    requireReporter(property, reporterId);
    state.put(propertySlot(recordId, name), withoutReporter(property, reporterId));
  }
  addProposal(state, {
    recordId,
    timestamp,
    issuingParticipant: signer,
    receivingParticipant: reporterId,
    role: 'authorizeReporter',
    properties,
    status: 'ACCEPTED',
    terms: '',
    revocation: true,
    tenure: 0,
  });
};
