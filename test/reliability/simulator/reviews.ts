import { isAlarmed, spellsOf } from './condition.js';
import { anyone, nameIn } from './model.js';

function reviewerFaults(record, by) {
  return { RECORD_NOT_FOUND: !record, SIGNER_NOT_REVIEWER: record?.reviewer !== by };
}

export const reviewMoves = {
  reviewRecord({ records }, dice) {
    const recordId = nameIn(records, dice, (record) => record.review === 'reject' || isAlarmed(record));
    const record = records[recordId];
    const [by, verdict] = [anyone(dice, record?.reviewer), dice.oneIn(3) ? 'reject' : 'release'];
    const misread = dice.oneIn(8) && { evidence: '0'.repeat(64) };
    return {
      by,
      // The client takes the evidence from what is committed.
      opensBatch: true,
      input: { recordId, verdict, reason: 'By the stability data', ...misread },
      faults: { ...reviewerFaults(record, by), EVIDENCE_CHANGED: misread && verdict === 'release' },
      apply() {
        record.review = verdict;
        record.excused = verdict === 'release' && record.monitored ? spellsOf(record.readings) : [];
      },
    };
  },

  correctReading({ records }, dice, now) {
    const recordId = nameIn(records, dice, ({ readings }) => readings.length > 0);
    const record = records[recordId];
    const { readings = [], corrections = [] } = record ?? {};
    const { timestamp, by: reporter } = dice.mostly(readings.slice(0, 3), [
      { timestamp: now, by: anyone(dice) },
    ]);
    const [by, name] = [anyone(dice, reporter, record?.reviewer), `${timestamp} ${reporter}`];
    return {
      by,
      opensBatch: true,
      input: { recordId, property: 'core', timestamp, reporter, reason: 'The probe was out' },
      faults: {
        ...(by === reporter ? { RECORD_NOT_FOUND: !record } : reviewerFaults(record, by)),
        READING_NOT_FOUND: !readings.some((reading) => `${reading.timestamp} ${reading.by}` === name),
        READING_CORRECTED: corrections.includes(name),
      },
      apply: () => (record.corrections = [...corrections, name].sort()),
    };
  },

  dismissWitness({ records }, dice) {
    const recordId = nameIn(records, dice, ({ witnesses }) => witnesses.length > 0);
    const record = records[recordId];
    const [by, witness] = [anyone(dice, record?.reviewer), anyone(dice, record?.witnesses)];
    return {
      by,
      input: { recordId, witness },
      faults: { ...reviewerFaults(record, by), WITNESS_NOT_FOUND: !record?.witnesses.includes(witness) },
      apply: () => (record.witnesses = record.witnesses.filter((key) => key !== witness)),
    };
  },
};
