import { type ActionDefinitions, touching } from '../action.js';
import { checkCount, checkKey, checkKeys, checkName, checkNotEmpty } from '../checks.js';
import type { Authority } from '../generated/messages.js';
import { secondOf } from '../instant.js';
import { invalid } from '../json-fields.js';
import { LIMITS } from '../limits.js';
import { Rejection } from '../rejections.js';
import { participantSlot, recordSlot } from '../supply-chain/slots.js';
import { checkDid } from '../trust/did.js';
import { checkPaymentFields } from './payment.js';
import { checkExceptionType, parseRecord } from './record.js';
import { authoritySlot, chainHeadSlot, chainPrefix, decisionSlot, paymentSlot } from './slots.js';

function checkAuthorityKeys({
  id,
  recorders,
  payers,
  deciders,
}: Pick<Authority, 'id' | 'recorders' | 'payers' | 'deciders'>): void {
  checkName('id', id);
  checkKeys('recorders', recorders);
  checkKeys('payers', payers);
  checkCount('deciders', deciders, LIMITS.listEntries);
  for (const decider of deciders) {
    checkName('deciders.id', decider.id);
    checkDid('deciders.did', decider.did);
  }
  if (new Set(deciders.map((decider) => decider.id)).size < deciders.length)
    throw invalid('deciders', 'a list with each id once');
}

export const decisionActions = {
  createAuthority: {
    needs: 'finance',
    check(body) {
      checkAuthorityKeys(body);
      checkCount('exception_types', body.exceptionTypes, LIMITS.listEntries);
      for (const type of body.exceptionTypes) {
        checkName('exception_types', type);
        checkExceptionType(type);
      }
    },
    footprint: ({ id }, { signer }) =>
      touching([authoritySlot(id), chainHeadSlot(id)], [participantSlot(signer)]),
  },

  updateAuthority: {
    // Giving an authority away is beyond what the organisation could undo.
    needs: ({ administrator }, { signer }) => (administrator === signer ? 'finance' : 'admin'),
    check(body) {
      checkAuthorityKeys(body);
      checkKey('administrator', body.administrator);
    },
    footprint: ({ id }) => touching([authoritySlot(id)]),
  },

  appendDecision: {
    needs: 'finance',
    check({ json }, { timestamp }) {
      const { recordTimestamp: recorded } = parseRecord(json);
      if (secondOf('record_timestamp', recorded) > timestamp)
        throw new Rejection('RECORD_TIMESTAMP_AHEAD', { recorded });
    },
    footprint({ json }) {
      const { authorityId, id, target } = parseRecord(json);
      const known = [chainHeadSlot(authorityId), ...[id, target ?? []].flat().map(decisionSlot)].map(
        ({ address }) => address,
      );
      return {
        reads: [authoritySlot(authorityId).address, ...known],
        writes: [...known, chainPrefix(authorityId)],
      };
    },
  },

  recordPayment: {
    needs: 'finance',
    check(body) {
      checkName('authority_id', body.authorityId);
      checkPaymentFields(body);
    },
    footprint: ({ authorityId, decisionId, paymentId, currency }, _origin, { recordIds = [] }) => ({
      ...touching(
        [decisionSlot(decisionId), paymentSlot(authorityId, paymentId)],
        [authoritySlot(authorityId)],
      ),
      laterReads: [
        ...recordIds.map((id) => recordSlot(id).address),
        ...(currency ? [chainPrefix(authorityId)] : []),
      ],
    }),
  },

  bindDecision: {
    needs: 'finance',
    check({ authorityId, decisionId, recordIds, receiver }) {
      checkName('authority_id', authorityId);
      checkName('decision_id', decisionId);
      checkNotEmpty('record_ids', recordIds);
      checkCount('record_ids', recordIds, LIMITS.listEntries);
      for (const id of recordIds) checkName('record_ids', id);
      checkKey('receiver', receiver);
    },
    footprint: ({ authorityId, decisionId, recordIds, receiver }) =>
      touching(
        [decisionSlot(decisionId)],
        [authoritySlot(authorityId), participantSlot(receiver), ...recordIds.map(recordSlot)],
      ),
  },
} satisfies Partial<ActionDefinitions>;
