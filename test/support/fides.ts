import { createHash, randomUUID } from 'node:crypto';
import { DidKey } from '../../client/index.js';

export function didKeyOf(name) {
  return DidKey.fromSeed(createHash('sha256').update(name).digest());
}

export function decision(fields = {}) {
  return {
    record_type: 'DR',
    decision_id: randomUUID(),
    authority_id: 'GOV',
    deciders_id: ['ann'],
    act_type: 'contract',
    maximum_value: 100,
    beneficiary: 'SHOP',
    legal_basis: 'Act 1',
    decision_date: '2024-01-01T00:00:00Z',
    signatures: ['ann'],
    ...fields,
  };
}

export function revocation(target, fields = {}) {
  const { authority_id, deciders_id, signatures } = decision();
  const own = {
    revocation_id: randomUUID(),
    target_decision_id: target,
    revocation_reason: 'Late',
    revocation_date: '2024-02-01T00:00:00Z',
  };
  return { record_type: 'RR', authority_id, deciders_id, signatures, ...own, ...fields };
}

export function payment(decision_id, value, fields = {}) {
  return {
    payment_id: randomUUID(),
    decision_id,
    value,
    beneficiary: 'SHOP',
    payment_date: '2024-03-01T00:00:00Z',
    ...fields,
  };
}
