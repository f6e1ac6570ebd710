import { requireLive } from '../../family/decisions/chain.js';
import { decisionSlot } from '../../family/decisions/slots.js';
import { Rejection } from '../../family/rejections.js';
import { participantSlot } from '../../family/supply-chain/slots.js';
import type { Rule } from '../rule.js';
import { requireRecord } from '../supply-chain/guards.js';
import { requireAuthority, requireRecorder } from './guards.js';

export const bindDecision: Rule<'bindDecision'> = (
  { authorityId, decisionId: id, recordIds, receiver },
  { state, signer },
) => {
  requireRecorder(requireAuthority(state, authorityId), signer);
  const decision = requireLive(state.get(decisionSlot(id)), id, authorityId);
  if (decision.receiver !== '') throw new Rejection('DECISION_BOUND', { id });
  if (decision.payments > 0) throw new Rejection('DECISION_PAID', { id });
  if (!state.get(participantSlot(receiver))) throw new Rejection('RECEIVER_NOT_REGISTERED', { receiver });
  for (const recordId of recordIds) requireRecord(state, recordId);

  state.put(decisionSlot(id), { ...decision, recordIds: [...new Set(recordIds)], receiver });
};
