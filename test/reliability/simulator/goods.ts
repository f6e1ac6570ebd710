import { anyone, KEYS, nameIn, newNameIn, PEOPLE } from './model.js';

const WARMEST = 8;
const PROPERTIES = [
  { name: 'temperature', type: 'float', maximum: WARMEST },
  { name: 'Label', type: 'string', required: true },
];
const NAMES = PROPERTIES.map(({ name }) => name);

const isOpen = (record) => !record.final;

function recordFaults(record) {
  return { RECORD_NOT_FOUND: !record, RECORD_FINAL: record?.final };
}

function isUnsellable({ tables }, record) {
  return record?.breached && tables[record.table].blockBreachedSale;
}

/** Now and then enough to cross a page, and out of order. */
function readings(dice, now) {
  return Array.from({ length: dice.oneIn(8) ? 150 : 1 }, () => ({
    value: dice.oneIn(200) ? WARMEST + 0.5 : dice.below(WARMEST * 2 + 1) / 2,
    timestamp: now - dice.below(3) * 1000,
  }));
}

function report(record, name, by, values) {
  record.values[name].push(...values.map(({ value, timestamp }) => `${timestamp} ${value} ${by}`));
  record.values[name].sort();
  record.breached ||= name === 'temperature' && values.some(({ value }) => value > WARMEST);
}

function permit(record, names, key, allowed) {
  for (const name of names) {
    const others = record.reporters[name].filter((other) => other !== key);
    record.reporters[name] = allowed ? [...others, key].sort() : others;
  }
}

/** Whether this key may attach papers to the record. */
export function linkFaults({ records }, recordId, by) {
  if (recordId === undefined) return {};
  const record = records[recordId];
  const involved = record && [record.owner, record.custodian, ...Object.values(record.reporters).flat()];
  return { RECORD_NOT_FOUND: !record, SIGNER_NOT_INVOLVED: record && !involved.includes(by) };
}

export const goodsMoves = {
  createParticipant({ participants }, dice) {
    // One key is left for late, so that there are strangers to refuse.
    const by = dice.oneIn(20) ? PEOPLE[0] : dice.pick(PEOPLE.slice(1));
    const name = `Trader ${dice.below(100)}`;
    return {
      by,
      input: { name },
      faults: { PARTICIPANT_EXISTS: participants[by] },
      apply: () => (participants[by] = name),
    };
  },

  createTable({ participants, tables }, dice) {
    const [by, name, blockBreachedSale] = [anyone(dice), newNameIn(tables, dice), dice.oneIn(2)];
    return {
      by,
      input: { name, properties: PROPERTIES, blockBreachedSale },
      faults: { SIGNER_NOT_REGISTERED: !participants[by], TABLE_EXISTS: tables[name] },
      apply: () => (tables[name] = { blockBreachedSale }),
    };
  },

  createRecord({ participants, tables, records }, dice, now) {
    const [by, recordId, table] = [anyone(dice), newNameIn(records, dice), nameIn(tables, dice)];
    const values = dice.oneIn(8) ? {} : { Label: 'cod' };
    return {
      by,
      input: { recordId, table, values },
      faults: {
        SIGNER_NOT_REGISTERED: !participants[by],
        RECORD_EXISTS: records[recordId],
        TABLE_NOT_FOUND: !tables[table],
        REQUIRED_VALUE_MISSING: !values.Label,
      },
      apply() {
        const own = { table, owner: by, custodian: by, final: false, breached: false };
        const reporters = { temperature: [by], Label: [by] };
        records[recordId] = { ...own, reporters, values: { temperature: [], Label: [`${now} cod ${by}`] } };
      },
    };
  },

  updateProperties({ records }, dice, now) {
    const recordId = nameIn(records, dice, isOpen);
    const record = records[recordId];
    const by = anyone(dice, record?.reporters.temperature);
    const temperature = dice.oneIn(10) ? [{ value: 30, timestamp: now }] : readings(dice, now);
    return {
      by,
      input: { recordId, values: { temperature } },
      faults: {
        ...recordFaults(record),
        REPORTER_NOT_AUTHORIZED: !record?.reporters.temperature.includes(by),
      },
      apply: () => report(record, 'temperature', by, temperature),
    };
  },

  finalizeRecord({ records }, dice) {
    const recordId = nameIn(records, dice);
    const record = records[recordId];
    const by = dice.oneIn(2) ? anyone(dice, record?.owner) : anyone(dice);
    return {
      by,
      input: { recordId },
      faults: {
        ...recordFaults(record),
        SIGNER_NOT_OWNER: record?.owner !== by,
        SIGNER_NOT_CUSTODIAN: record?.custodian !== by,
      },
      apply: () => (record.final = true),
    };
  },

  createProposal(model, dice) {
    const { participants, records, offers } = model;
    const [recordId, role] = [nameIn(records, dice, isOpen), dice.pick(['owner', 'custodian', 'reporter'])];
    const record = records[recordId];
    const holder = role === 'custodian' ? 'custodian' : 'owner';
    const [by, receiver] = [anyone(dice, record?.[holder]), anyone(dice)];
    const properties = role === 'reporter' ? [dice.pick(NAMES)] : [];
    const id = `${recordId} ${receiver} ${role}`;
    return {
      by,
      input: { recordId, receiver, role, properties },
      faults: {
        ...recordFaults(record),
        PROPOSAL_TO_SELF: by === receiver,
        [`SIGNER_NOT_${holder.toUpperCase()}`]: record?.[holder] !== by,
        RECORD_BREACHED: role === 'owner' && isUnsellable(model, record),
        RECEIVER_NOT_REGISTERED: !participants[receiver],
        PROPOSAL_EXISTS: offers[id] && !offers[id].stale,
      },
      apply: () => (offers[id] = { recordId, receiver, role, properties, issuer: by, stale: false }),
    };
  },

  answerProposal(model, dice) {
    const id = nameIn(model.offers, dice);
    const offer = model.offers[id];
    const { recordId = 'missing', receiver = KEYS[0], role = 'owner', issuer, properties } = offer ?? {};
    const response = dice.mostly(['accept'], ['reject', 'cancel']);
    const by = anyone(dice, response === 'cancel' ? issuer : receiver);
    const record = model.records[recordId];
    const misread = dice.oneIn(12) && { terms: 'Free of charge' };
    return {
      by,
      input: { recordId, receiver, role, response, ...misread },
      faults: {
        PROPOSAL_CHANGED: misread,
        PROPOSAL_NOT_FOUND: !offer,
        SIGNER_NOT_PARTY: by !== receiver && by !== issuer,
        RECEIVER_CANNOT_CANCEL: by === receiver && response === 'cancel',
        ISSUER_CAN_ONLY_CANCEL: by === issuer && response !== 'cancel',
        ...(response === 'accept' && {
          ...recordFaults(record),
          PROPOSAL_STALE: offer?.stale,
          RECORD_BREACHED: role === 'owner' && isUnsellable(model, record),
        }),
      },
      apply() {
        Reflect.deleteProperty(model.offers, id);
        if (response !== 'accept') return;
        if (role === 'reporter') return permit(record, properties, by, true);
        record[role] = by;
        for (const other of Object.values(model.offers))
          other.stale ||=
            other.recordId === recordId && (other.role === 'custodian') === (role === 'custodian');
        if (role === 'custodian') return;
        permit(record, NAMES, by, true);
        permit(record, NAMES, issuer, false);
      },
    };
  },

  revokeReporter({ records }, dice) {
    const [recordId, name] = [nameIn(records, dice, isOpen), dice.pick(NAMES)];
    const record = records[recordId];
    const [by, reporter] = [anyone(dice, record?.owner), anyone(dice, record?.reporters[name])];
    const properties = dice.oneIn(3) ? NAMES : [name];
    return {
      by,
      input: { recordId, reporter, properties },
      faults: {
        ...recordFaults(record),
        SIGNER_NOT_OWNER: record?.owner !== by,
        REPORTER_NOT_AUTHORIZED: !properties.some((named) => record?.reporters[named].includes(reporter)),
      },
      apply: () => permit(record, properties, reporter, false),
    };
  },
};
