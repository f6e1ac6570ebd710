// A lot's `marks` give "recalled" or "released" under "NUMBER ORIGIN".
import { isRecalled, onceThereAreLots } from './lots.js';
import { anyone, nameIn } from './model.js';

export const originOf = (mark) => mark.replace(/^\d+ /, '');
const marksFrom = (lot, origin) => Object.keys(lot?.marks ?? {}).filter((mark) => originOf(mark) === origin);
const standing = (lot, origin) => marksFrom(lot, origin).filter((mark) => lot.marks[mark] === 'recalled');

/** Each after its inputs, since the model keeps lots in the order in which they were made. */
function descendantsOf(lots, origin) {
  const reached = [origin];
  for (const [id, { inputs }] of Object.entries(lots))
    if (inputs.some((input) => reached.includes(input))) reached.push(id);
  return reached.slice(1);
}

function pickOrigin(lots, dice, worthTrying) {
  const ids = Object.keys(lots);
  return dice.mostly(ids.filter(worthTrying), [...ids, 'missing']);
}

/** The lots as they would be, or undefined if one has no marked input. */
function carried(before, origin, recordIds) {
  const lots = structuredClone(before);
  const [mark] = marksFrom(lots[origin], origin);
  for (const lot of recordIds.map((id) => lots[id])) {
    for (const old of marksFrom(lot, origin)) if (old !== mark) Reflect.deleteProperty(lot.marks, old);
    if (mark === undefined || lot.marks[mark]) continue;
    if (!lot.inputs.some((input) => lots[input].marks[mark])) return undefined;
    lot.marks[mark] = 'recalled';
  }
  return lots;
}

function withdraw({ lots, finishedRecalls }, origin) {
  for (const mark of marksFrom(lots[origin], origin)) {
    Reflect.deleteProperty(lots[origin].marks, mark);
    Reflect.deleteProperty(finishedRecalls, mark);
  }
}

export const recallMoves = onceThereAreLots({
  issueRecall(model, dice) {
    const { lots } = model;
    const recordId = pickOrigin(lots, dice, (id) => descendantsOf(lots, id).length > 0);
    const lot = lots[recordId];
    const by = anyone(dice, lot?.owner);
    return {
      by,
      input: { recordId, reason: 'Listeria' },
      faults: {
        RECORD_NOT_FOUND: !lot,
        SIGNER_CANNOT_RECALL: lot?.owner !== by,
        RECALL_EXISTS: standing(lot, recordId).length,
      },
      apply() {
        withdraw(model, recordId);
        lot.marks[`${++lot.issued} ${recordId}`] = 'recalled';
      },
    };
  },

  liftRecall(model, dice) {
    const recordId = pickOrigin(model.lots, dice, (id) => marksFrom(model.lots[id], id).length > 0);
    const lot = model.lots[recordId];
    const by = anyone(dice, lot?.owner);
    return {
      by,
      input: { recordId },
      faults: {
        RECORD_NOT_FOUND: !lot,
        RECALL_NOT_FOUND: lot?.owner !== by || !marksFrom(lot, recordId).length,
      },
      apply: () => withdraw(model, recordId),
    };
  },

  releaseFromRecall({ lots, lotTable }, dice) {
    const recordId = nameIn(lots, dice, isRecalled);
    const lot = lots[recordId];
    const origin = dice.mostly(Object.keys(lot?.marks ?? {}).map(originOf), Object.keys(lots));
    const [by, marks] = [anyone(dice, lotTable.reviewer), standing(lot, origin)];
    return {
      by,
      input: { recordId, origin },
      faults: { RECORD_NOT_FOUND: !lot, RECALL_NOT_FOUND: by !== lotTable.reviewer || marks.length === 0 },
      apply: () => marks.forEach((mark) => (lot.marks[mark] = 'released')),
    };
  },

  /** All the descendants, or only some, or lots that are none. */
  carryRecall({ lots, finishedRecalls }, dice) {
    const origin = pickOrigin(lots, dice, (id) => lots[id].issued > 0);
    const all = descendantsOf(lots, origin);
    const chosen = dice.oneIn(3) ? dice.some(dice.oneIn(3) ? Object.keys(lots) : all) : all;
    const recordIds = (chosen.length > 0 ? chosen : Object.keys(lots).slice(-1)).slice(0, 256);
    const after = carried(lots, origin, recordIds);
    return {
      by: anyone(dice),
      input: { origin, recordIds },
      faults: { RECORD_NOT_FOUND: !lots[origin], RECALL_NOT_INHERITED: !after },
      apply() {
        Object.assign(lots, after);
        if (all.every((id) => recordIds.includes(id)))
          for (const mark of marksFrom(lots[origin], origin)) finishedRecalls[mark] = true;
      },
    };
  },
});
