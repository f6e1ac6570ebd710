import { decision, payment, revocation } from '../../support/fides.js';
import { anyone, KEYS, nameIn, newNameIn } from './model.js';

/** The model counts in cents. */
const BUDGET = 10_000;

const stands = ({ revoked, isRevocation }) => !revoked && !isRevocation;

function decisionFaults(target) {
  return { RECORD_NOT_FOUND: !target || target.isRevocation, DECISION_REVOKED: target?.revoked };
}

function decisionIn({ decisions }, dice, worthTrying = stands) {
  const id = nameIn(decisions, dice, worthTrying);
  return id === 'missing' ? dice.uuid() : id;
}

function staffOf(dice) {
  return { recorders: [...new Set([dice.pick(KEYS), ...dice.some(KEYS)])], payers: [dice.pick(KEYS)] };
}

export const decisionMoves = {
  createAuthority({ participants, authorities }, dice) {
    const [by, id, staff] = [anyone(dice), newNameIn(authorities, dice), staffOf(dice)];
    return {
      by,
      input: { id, ...staff },
      faults: { SIGNER_NOT_REGISTERED: !participants[by], AUTHORITY_EXISTS: authorities[id] },
      apply: () => (authorities[id] = { administrator: by, ...staff, records: 0 }),
    };
  },

  updateAuthority({ authorities }, dice) {
    const id = nameIn(authorities, dice);
    const authority = authorities[id];
    const by = anyone(dice, authority?.administrator);
    const changes = { administrator: anyone(dice), ...staffOf(dice) };
    return {
      by,
      input: { id, ...changes },
      faults: { AUTHORITY_NOT_FOUND: !authority, SIGNER_NOT_ADMINISTRATOR: authority?.administrator !== by },
      apply: () => Object.assign(authority, changes),
    };
  },

  appendDecision(model, dice) {
    const { authorities, decisions } = model;
    const target = dice.oneIn(4) ? decisionIn(model, dice) : undefined;
    const authority_id =
      dice.oneIn(5) || !decisions[target] ? nameIn(authorities, dice) : decisions[target].authority;
    const authority = authorities[authority_id];
    const by = anyone(dice, authority?.recorders);
    const id = !target && dice.oneIn(10) ? decisionIn(model, dice) : dice.uuid();
    return {
      by,
      input: target
        ? revocation(target, { authority_id, revocation_id: id })
        : decision({ authority_id, decision_id: id, maximum_value: BUDGET / 100, currency: 'EUR' }),
      faults: {
        AUTHORITY_NOT_FOUND: !authority,
        SIGNER_NOT_RECORDER: !authority?.recorders.includes(by),
        DECISION_EXISTS: decisions[id],
        ...(target && decisionFaults(decisions[target])),
        DECISION_OF_OTHER_AUTHORITY: target && decisions[target]?.authority !== authority_id,
      },
      apply() {
        authority.records++;
        decisions[id] = {
          authority: authority_id,
          isRevocation: Boolean(target),
          revoked: false,
          spent: 0,
          goods: [],
          receiver: '',
        };
        if (target) decisions[target].revoked = true;
      },
    };
  },

  bindDecision(model, dice) {
    const decisionId = decisionIn(model, dice);
    const [target, recordId] = [model.decisions[decisionId], nameIn(model.records, dice)];
    const { recorders = [] } = model.authorities[target?.authority] ?? {};
    const [by, receiver] = [anyone(dice, recorders), anyone(dice, model.records[recordId]?.custodian)];
    return {
      by,
      input: { decisionId, recordIds: [recordId], receiver },
      faults: {
        ...decisionFaults(target),
        ...(!model.records[recordId] && { RECORD_NOT_FOUND: true }),
        SIGNER_NOT_RECORDER: !recorders.includes(by),
        DECISION_BOUND: target?.receiver,
        DECISION_PAID: target?.spent,
        RECEIVER_NOT_REGISTERED: !model.participants[receiver],
      },
      apply: () => Object.assign(target, { goods: [recordId], receiver }),
    };
  },

  recordPayment(model, dice) {
    const decisionId = decisionIn(model, dice);
    const target = model.decisions[decisionId];
    const { payers = [] } = model.authorities[target?.authority] ?? {};
    const left = BUDGET - (target?.spent ?? 0);
    const cents = dice.mostly([1 + dice.below(4000)], [0, left, left + 1]);
    const by = anyone(dice, payers);
    const fields = {
      payment_id: `invoice ${dice.below(40)}`,
      beneficiary: dice.oneIn(12) ? 'OTHER' : 'SHOP',
      currency: dice.mostly(['EUR'], ['USD', undefined]),
      ...(dice.oneIn(20) && { payment_date: '2062-01-01T00:00:00Z' }),
      ...(dice.oneIn(10) && { authority_id: nameIn(model.authorities, dice) }),
    };
    const id = `${target?.authority} ${fields.payment_id}`;
    const goods = target?.goods.map((recordId) => model.records[recordId]) ?? [];
    return {
      by,
      input: payment(decisionId, (cents / 100).toFixed(2), fields),
      faults: {
        ...decisionFaults(target),
        SIGNER_NOT_PAYER: !payers.includes(by),
        PAYMENT_EXISTS: model.payments[id],
        BENEFICIARY_MISMATCH: fields.beneficiary !== 'SHOP',
        CURRENCY_MISMATCH: fields.currency === 'USD',
        PAYMENT_DATE_AHEAD: fields.payment_date,
        DECISION_OF_OTHER_AUTHORITY: fields.authority_id && fields.authority_id !== target?.authority,
        INVALID_PAYMENT_VALUE: cents === 0,
        EXCEEDS_MAXIMUM_VALUE: cents > left,
        GOODS_BREACHED: goods.some(({ breached }) => breached),
        GOODS_NOT_DELIVERED: goods.some(({ custodian }) => custodian !== target.receiver),
      },
      apply() {
        target.spent += cents;
        model.payments[id] = { decisionId, cents };
      },
    };
  },
};
