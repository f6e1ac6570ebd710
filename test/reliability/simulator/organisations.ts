import { expect } from 'chai';
import { createOrganisation } from '../../../client/organisations/drafts.js';
import { FOUNDERS, NONCE, PEOPLE } from './model.js';

const ALL = ['admin', 'goods', 'report', 'review', 'finance'];
const NEEDS = {
  report: ['updateProperties'],
  review: ['reviewRecord', 'dismissWitness', 'correctReading', 'releaseFromRecall'],
  finance: ['createAuthority', 'updateAuthority', 'appendDecision', 'bindDecision', 'recordPayment'],
  admin: ['registerIdentity', 'bindDid', 'attest', 'revokeAttestation'],
};

const holding = (organisation, permission) =>
  PEOPLE.filter((key) => organisation?.members[key]?.includes(permission));

function memberFaults(organisation, key, permission) {
  const permissions = organisation?.members[key];
  return {
    ORGANISATION_NOT_FOUND: !organisation,
    SIGNER_NOT_MEMBER: !permissions,
    MEMBERSHIP_ENDED: permissions?.length === 0,
    PERMISSION_MISSING: !permissions?.includes(permission),
  };
}

function permissionFor({ name, by, input }) {
  if (name === 'updateAuthority' && input.administrator !== by) return 'admin';
  if (name === 'correctReading' && input.reporter === by) return 'report';
  return Object.keys(NEEDS).find((kind) => NEEDS[kind].includes(name)) ?? 'goods';
}

/** Its own key or, for an organisation, mostly a member who may. */
export function keyFor({ organisations }, dice, by, permission) {
  return by in FOUNDERS ? dice.mostly(holding(organisations[by], permission), PEOPLE) : by;
}

/** Who signs a move, unless it has chosen its `key` itself. */
export function signingOf(model, dice, move) {
  const [{ by }, permission] = [move, permissionFor(move)];
  const key = move.key ?? keyFor(model, dice, by, permission);
  if (key === by) return { key, faults: {} };
  return { key, as: by, faults: memberFaults(model.organisations[by], key, permission) };
}

function memberMove({ organisations }, dice, permissions) {
  const id = dice.pick(Object.keys(FOUNDERS));
  const organisation = organisations[id];
  const [by, member] = [dice.mostly(holding(organisation, 'admin'), PEOPLE), dice.pick(PEOPLE)];
  const removal = permissions.length === 0;
  return {
    by,
    input: { organisation: id, member, permissions },
    faults: {
      ...(removal && by === member
        ? { ORGANISATION_NOT_FOUND: !organisation }
        : memberFaults(organisation, by, 'admin')),
      MEMBER_NOT_FOUND: removal && !organisation?.members[member]?.length,
      LAST_ADMIN: !permissions.includes('admin') && holding(organisation, 'admin').join() === member,
    },
    apply: () => (organisation.members[member] = permissions),
  };
}

export const organisationMoves = {
  createOrganisation({ organisations, participants }, dice) {
    const [id, recoveryKey] = [dice.pick(Object.keys(FOUNDERS)), dice.pick(PEOPLE)];
    return {
      by: FOUNDERS[id],
      input: { name: 'Example Foods', recoveryKey },
      // The client's nonce is random, and the model has to know the id.
      draft: (input, context) => createOrganisation(input, { ...context, uuid: () => NONCE }),
      faults: { ORGANISATION_EXISTS: organisations[id] },
      apply() {
        participants[id] = 'Example Foods';
        organisations[id] = { recoveryKey, members: { [FOUNDERS[id]]: ALL } };
      },
    };
  },

  setMember: (model, dice) =>
    memberMove(
      model,
      dice,
      ALL.filter((name) => name === 'review' || dice.oneIn(2)),
    ),
  removeMember: (model, dice) => memberMove(model, dice, []),

  recoverOrganisation({ organisations }, dice) {
    const id = dice.pick(Object.keys(FOUNDERS));
    const organisation = organisations[id];
    const [by, heir] = [
      dice.mostly(organisation ? [organisation.recoveryKey] : [], PEOPLE),
      dice.pick(PEOPLE),
    ];
    const replacesItself = dice.oneIn(4);
    return {
      by,
      opensBatch: true,
      input: { organisation: id, ...(replacesItself ? { recoveryKey: heir } : { admins: [heir] }) },
      faults: {
        ORGANISATION_NOT_FOUND: !organisation,
        SIGNER_NOT_RECOVERY_KEY: organisation?.recoveryKey !== by,
      },
      apply() {
        if (replacesItself) return (organisation.recoveryKey = heir);
        for (const key of holding(organisation, 'admin')) organisation.members[key] = [];
        organisation.members[heir] = ALL;
      },
    };
  },
};

/** What only the organisation itself can bring about. It loses goods only by an offer, which is among these. */
function deedsOf(id, { records, offers, authorities, documents, logs, dids }) {
  const listed = (entries, partOf) =>
    Object.entries(entries).flatMap(([name, entry]) =>
      [partOf(entry) || []].flat().map((part) => `${name} ${JSON.stringify(part)}`),
    );
  return [
    ...listed(records, ({ owner, final }) => owner === id && { final }),
    ...listed(records, ({ custodian }) => custodian === id && 'held'),
    ...listed(records, ({ values }) =>
      Object.values(values)
        .flat()
        .filter((value) => value.endsWith(id)),
    ),
    ...listed(records, ({ reviewer, review, excused }) => reviewer === id && review && { review, excused }),
    ...listed(offers, ({ issuer }) => issuer === id && 'offered'),
    ...listed(
      authorities,
      ({ administrator, recorders, payers }) => administrator === id && { recorders, payers },
    ),
    ...listed(documents, ({ author }) => author === id && 'published'),
    ...listed(logs, ({ opener, writers }) => opener === id && { writers }),
    ...listed({ [id]: dids[id] }, (did) => did),
  ];
}

/** Holds two states of the ledger against the batch between them, whatever the moves' own models say. */
export function expectOnlyPermittedChanges(before, after, moves) {
  for (const id of Object.keys(FOUNDERS)) {
    if (moves.some(({ signing }) => signing.as === id && !signing.faults.PERMISSION_MISSING)) continue;
    const gifts = moves.flatMap(({ input }) => (input.administrator === id ? `${input.id} {` : []));
    const earlier = deedsOf(id, before);
    const isExplained = (deed) => earlier.includes(deed) || gifts.some((gift) => deed.startsWith(gift));
    expect(
      deedsOf(id, after).filter((deed) => !isExplained(deed)),
      'done without a member',
    ).to.eql([]);
    const offered = Object.values(before.offers).filter(({ issuer }) => issuer === id);
    for (const [recordId, record] of Object.entries(before.records))
      for (const role of ['owner', 'custodian'])
        if (record[role] === id && after.records[recordId][role] !== id)
          expect(
            offered.some((offer) => offer.recordId === recordId && offer.role === role),
            'taken unoffered',
          ).to.equal(true);
  }
}
