import { createHash } from 'node:crypto';

/** Random choices that follow from a seed. */
export function diceOf(seed) {
  let thrown = 0;
  const bytes = () => createHash('sha256').update(`${seed} ${thrown++}`).digest();
  const below = (limit) => bytes().readUInt32BE() % limit;
  const pick = (list) => list[below(list.length)];
  return {
    below,
    pick,
    oneIn: (odds) => below(odds) === 0,
    some: (list) => list.filter(() => below(2) === 0),
    /** One of the likely choices four times in five, if there are any. */
    mostly: (likely, others) => pick(likely.length > 0 && below(5) > 0 ? likely : others),
    uuid: () =>
      bytes()
        .toString('hex')
        .replace(/^(.{8})(.{4})(.{3})(.{3})(.{12}).*/, '$1-$2-4$3-8$4-$5'),
  };
}
