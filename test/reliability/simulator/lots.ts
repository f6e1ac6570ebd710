// Lots have a table of their own, so that the other moves need not know of quantities. Amounts are whole grams.
import { anyone, nameIn } from './model.js';

export const LOT_TABLE = 'lots';
const MAX_LEVELS = 4;

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const spelt = (grams, dice) => dice.pick([`${grams} g`, `${grams / 1000} kg`]);
const isLoose = (lot) => !lot.final && lot.container === '';
export const isRecalled = (lot) => Object.values(lot.marks).includes('recalled');
const isUsable = (lot) => isLoose(lot) && !isRecalled(lot) && lot.contents.length === 0;
const newId = (lots, dice, later = 0) =>
  dice.oneIn(30) && later === 0 ? Object.keys(lots)[0] : `lot ${Object.keys(lots).length + later}`;
const merged = (faults) =>
  Object.fromEntries(faults.flatMap((each) => Object.entries(each).filter(([, holds]) => holds)));

function levelsIn(lots, id) {
  return Math.max(0, ...(lots[id]?.contents ?? []).map((content) => 1 + levelsIn(lots, content)));
}

function newLot(owner, grams, inputs = [], marks = {}) {
  const state = { left: grams, final: false, container: '', contents: [], identifiers: [], issued: 0 };
  return { owner, grams, inputs, marks: { ...marks }, ...state };
}

function inHandFaults(lot, by) {
  return {
    RECORD_NOT_FOUND: !lot,
    RECORD_FINAL: lot?.final,
    RECORD_PACKED: lot?.container,
    SIGNER_NOT_OWNER: lot?.owner !== by,
  };
}

/** `taken` and `made` are pairs of an id and grams. */
function transformation({ lots }, by, taken, made, added = 0) {
  const inputFaults = taken.map(([id, grams]) => ({
    ...inHandFaults(lots[id], by),
    RECORD_RECALLED: lots[id] && isRecalled(lots[id]),
    CONTAINER_NOT_EMPTY: lots[id]?.contents.length,
    QUANTITY_EXCEEDED: grams > lots[id]?.left,
  }));
  const totalOf = (pairs) => sum(pairs.map(([, grams]) => grams));
  return {
    by,
    faults: {
      ...merged(inputFaults),
      OUTPUT_EXCEEDS_INPUT: totalOf(made) > totalOf(taken) + added,
      RECORD_EXISTS: made.some(([id]) => lots[id]),
    },
    apply() {
      for (const [id, grams] of taken) lots[id].final = (lots[id].left -= grams) === 0;
      const inputs = taken.map(([id]) => id);
      const marks = Object.assign({}, ...inputs.map((id) => lots[id].marks));
      for (const [id, grams] of made) lots[id] = newLot(by, grams, inputs, marks);
    },
  };
}

/** Mostly a part, at times all, and now and then a gram too much. */
function partOf(grams, dice) {
  return Math.max(1, dice.oneIn(3) ? grams + Number(dice.oneIn(3)) : dice.below(grams + 1));
}

function sameOwners(lots, dice, first, worthTrying) {
  const others = Object.fromEntries(Object.entries(lots).filter(([id]) => id !== first));
  return nameIn(others, dice, (lot) => lot.owner === lots[first]?.owner && worthTrying(lot));
}

/** The move that has to come first, under the name of its own action. */
function groundwork({ participants, lotTable, lots }, dice) {
  const registered = Object.keys(participants);
  const by = anyone(dice, registered.slice(0, 2));
  const faults = { SIGNER_NOT_REGISTERED: !participants[by] };
  if (!lotTable.reviewer) {
    const reviewer = anyone(dice, registered);
    const input = { name: LOT_TABLE, reviewer, properties: [{ name: 'note', type: 'string' }] };
    return { name: 'createTable', by, input, faults, apply: () => (lotTable.reviewer = reviewer) };
  }
  if (Object.values(lots).filter(isUsable).length >= 3) return undefined;
  const [recordId, grams] = [`lot ${Object.keys(lots).length}`, 100_000 + dice.below(900_000)];
  const input = { recordId, table: LOT_TABLE, quantity: spelt(grams, dice) };
  return { name: 'createRecord', by, input, faults, apply: () => (lots[recordId] = newLot(by, grams)) };
}

export function onceThereAreLots(moves) {
  return Object.fromEntries(
    Object.entries(moves).map(([name, move]) => [
      name,
      (model, dice) => groundwork(model, dice) ?? move(model, dice),
    ]),
  );
}

export const lotMoves = onceThereAreLots({
  splitLot(model, dice) {
    const { lots } = model;
    const recordId = nameIn(lots, dice, isUsable);
    const total = partOf(lots[recordId]?.left ?? 1, dice);
    const first = 1 + dice.below(total);
    const made = [first, total - first]
      .filter(Boolean)
      .map((grams, index) => [newId(lots, dice, index), grams]);
    return {
      ...transformation(model, anyone(dice, lots[recordId]?.owner), [[recordId, total]], made),
      input: {
        recordId,
        outputs: made.map(([id, grams]) => ({ recordId: id, quantity: spelt(grams, dice) })),
      },
    };
  },

  transformLots(model, dice) {
    const { lots } = model;
    const first = nameIn(lots, dice, isUsable);
    const ids = new Set([first, sameOwners(lots, dice, first, isUsable)]);
    const taken = [...ids].map((id) => [id, partOf(lots[id]?.left ?? 1, dice)]);
    const ice = dice.oneIn(4) ? 500 : 0;
    const [recordId, grams] = [newId(lots, dice), partOf(sum(taken.map(([, part]) => part)) + ice, dice)];
    return {
      ...transformation(model, anyone(dice, lots[first]?.owner), taken, [[recordId, grams]], ice),
      input: {
        inputs: taken.map(([id, part]) => ({ recordId: id, quantity: spelt(part, dice) })),
        outputs: [{ recordId, table: LOT_TABLE, quantity: spelt(grams, dice) }],
        added: ice ? [{ name: 'ice', quantity: spelt(ice, dice) }] : [],
      },
    };
  },

  packRecords({ lots }, dice) {
    const recordId = nameIn(lots, dice, isLoose);
    const [content, by] = [sameOwners(lots, dice, recordId, isLoose), anyone(dice, lots[recordId]?.owner)];
    return {
      by,
      input: { recordId, contents: [content] },
      faults: {
        ...merged([inHandFaults(lots[recordId], by), inHandFaults(lots[content], by)]),
        PACKING_TOO_DEEP: levelsIn(lots, content) >= MAX_LEVELS,
        FIELD_INVALID: content === recordId,
      },
      apply() {
        lots[recordId].contents.push(content);
        lots[content].container = recordId;
      },
    };
  },

  unpackRecords({ lots }, dice) {
    const recordId = nameIn(lots, dice, (lot) => isLoose(lot) && lot.contents.length > 0);
    const container = lots[recordId];
    const others = Object.keys(lots).filter((id) => id !== recordId);
    const [content, by] = [dice.mostly(container?.contents ?? [], others), anyone(dice, container?.owner)];
    return {
      by,
      input: { recordId, contents: [content] },
      faults: { ...inHandFaults(container, by), RECORD_NOT_PACKED: lots[content].container !== recordId },
      apply() {
        container.contents = container.contents.filter((id) => id !== content);
        lots[content].container = '';
      },
    };
  },

  identifyRecord({ lots }, dice) {
    const recordId = nameIn(lots, dice, isLoose);
    const [lot, identifier] = [lots[recordId], `urn:example:lot:${dice.below(3)}`];
    const by = anyone(dice, lot?.owner);
    return {
      by,
      input: { recordId, identifiers: [identifier] },
      faults: inHandFaults(lot, by),
      apply: () => (lot.identifiers = [...new Set([...lot.identifiers, identifier])]),
    };
  },
});
