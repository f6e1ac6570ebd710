import { recordSlot } from '../../family/supply-chain/slots.js';
import type { Rule } from '../rule.js';
import { requireChangeableRecord, requireCustodian, requireOwner } from './guards.js';

export const finalizeRecord: Rule<'finalizeRecord'> = ({ recordId }, { state, signer }) => {
  const record = requireChangeableRecord(state, recordId);
  requireOwner(record, signer);
  requireCustodian(record, signer);

  state.put(recordSlot(recordId), { ...record, final: true });
};
