import { ALARMS, isAlarmed, MAX_GAP } from './condition.js';
import { pieceOfLog } from './loggers.js';
import { anyone, KEYS, nameIn, newNameIn, PEOPLE } from './model.js';
import { keyFor } from './organisations.js';

const WARMEST = 8;
const GRADES = ['fresh', 'Fresh', 'stale'];
const WATCH = { alarms: ALARMS.map(({ text }) => text), maxGap: MAX_GAP };

const propertiesOf = (monitored) => [
  { name: 'temperature', type: 'float', maximum: WARMEST },
  { name: 'core', type: 'float', ...(monitored && WATCH) },
  { name: 'Label', type: 'string', required: true, fixed: true },
  { name: 'grade', type: 'enum', options: GRADES },
];
const NAMES = propertiesOf(false).map(({ name }) => name);

const forEachProperty = (valueOf) => Object.fromEntries(NAMES.map((name) => [name, valueOf(name)]));
const someProperty = (dice) => dice.pick([...NAMES, 'temperature', 'core', 'core', 'core', 'core']);
const isWitnessed = (record) => record.witnesses.length > 0;
const isOpen = (record) => !record.final;

function recordFaults(record) {
  return { RECORD_NOT_FOUND: !record, RECORD_FINAL: record?.final };
}

function saleFaults({ tables }, record) {
  if (!tables[record?.table]?.blockBreachedSale) return {};
  return {
    RECORD_BREACHED: record.breach,
    RECORD_REJECTED: record.review === 'reject',
    RECORD_ALARMED: isAlarmed(record),
  };
}

/** Now and then enough to cross a page, and out of order. */
function readings(dice, now) {
  return Array.from({ length: dice.oneIn(8) ? 150 : 1 }, () => ({
    value: dice.oneIn(200) ? WARMEST + 0.5 : dice.below(WARMEST * 2 + 1) / 2,
    timestamp: now - dice.below(3) * 1000,
  }));
}

function valuesFor(name, logger, dice, now) {
  if (name === 'core') return pieceOfLog(logger, dice, now);
  if (name !== 'temperature') return [{ value: dice.mostly(GRADES, [...GRADES, 'FRESH']), timestamp: now }];
  return dice.oneIn(10) ? [{ value: 30, timestamp: now }] : readings(dice, now);
}

function report(record, name, { by, logger }, values) {
  record.values[name].push(...values.map(({ value, timestamp }) => `${timestamp} ${value} ${by}`));
  record.values[name].sort();
  if (name === 'core' && record.monitored)
    record.readings.push(...values.map((value) => ({ ...value, by, logger })));
  const warm = values.filter(({ value }) => name === 'temperature' && value > WARMEST);
  if (warm.length > 0) record.breach ??= { by, at: Math.min(...warm.map(({ timestamp }) => timestamp)) };
}

function permit(record, names, key, allowed) {
  if (allowed && names.includes('core')) record.everPermitted = [...new Set([...record.everPermitted, key])];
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
    const [monitored, reviewer] = [
      !dice.oneIn(6),
      dice.oneIn(10) ? '' : anyone(dice, Object.keys(participants)),
    ];
    return {
      by,
      input: { name, properties: propertiesOf(monitored), blockBreachedSale, reviewer },
      faults: { SIGNER_NOT_REGISTERED: !participants[by], TABLE_EXISTS: tables[name] },
      apply: () => (tables[name] = { blockBreachedSale, monitored, reviewer }),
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
        const { monitored, reviewer } = tables[table];
        records[recordId] = {
          ...{ table, owner: by, custodian: by, handOvers: [], final: false, breach: null },
          ...{ monitored, reviewer, review: null, excused: [], readings: [], corrections: [] },
          ...{ witnesses: [], everPermitted: [by], reporters: forEachProperty(() => [by]) },
          values: forEachProperty((name) => (name === 'Label' ? [`${now} cod ${by}`] : [])),
        };
      },
    };
  },

  updateProperties(model, dice, now) {
    const name = someProperty(dice);
    const recordId = nameIn(model.records, dice, name === 'core' && dice.oneIn(2) ? isWitnessed : isOpen);
    const record = model.records[recordId];
    const witnesses =
      name === 'core' ? record?.witnesses.filter((key) => record.everPermitted.includes(key)) : [];
    const by = anyone(dice, record?.reporters[name], witnesses, witnesses);
    const key = keyFor(model, dice, by, 'report');
    const logger = `${recordId} ${by} ${key}`;
    const values = valuesFor(name, logger, dice, now);
    return {
      by,
      key,
      input: { recordId, values: { [name]: values } },
      faults: {
        ...(!witnesses?.includes(by) && {
          ...recordFaults(record),
          REPORTER_NOT_AUTHORIZED: !record?.reporters[name].includes(by),
        }),
        PROPERTY_FIXED: name === 'Label',
        OPTION_UNKNOWN: name === 'grade' && !GRADES.includes(values[0].value),
      },
      apply: () => report(record, name, { by, logger }, values),
    };
  },

  finalizeRecord({ records }, dice) {
    // An early end would leave the other moves nothing to work on.
    const recordId = nameIn(records, dice, ({ handOvers }) => handOvers.length > 0);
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
    const [recordId, role] = [
      nameIn(records, dice, isOpen),
      dice.pick(['owner', 'custodian', 'custodian', 'reporter']),
    ];
    const record = records[recordId];
    const holder = role === 'custodian' ? 'custodian' : 'owner';
    const [by, receiver] = [anyone(dice, record?.[holder]), anyone(dice)];
    const properties = role === 'reporter' ? [someProperty(dice)] : [];
    const id = `${recordId} ${receiver} ${role}`;
    return {
      by,
      input: { recordId, receiver, role, properties },
      faults: {
        ...recordFaults(record),
        PROPOSAL_TO_SELF: by === receiver,
        [`SIGNER_NOT_${holder.toUpperCase()}`]: record?.[holder] !== by,
        ...(role === 'owner' && saleFaults(model, record)),
        RECEIVER_NOT_REGISTERED: !participants[receiver],
        PROPOSAL_EXISTS: offers[id] && !offers[id].stale,
      },
      apply: () => (offers[id] = { recordId, receiver, role, properties, issuer: by, stale: false }),
    };
  },

  answerProposal(model, dice, now) {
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
          ...(role === 'owner' && saleFaults(model, record)),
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
        if (role === 'custodian') return record.handOvers.push({ to: by, at: now });
        permit(record, NAMES, by, true);
        permit(record, NAMES, issuer, false);
      },
    };
  },

  revokeReporter({ records }, dice) {
    const [recordId, name] = [nameIn(records, dice, isOpen), someProperty(dice)];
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
