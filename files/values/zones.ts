import { fileFault } from '../errors.js';

const DAY = 86_400;

/** The moments that a time on the wall can be: none in the hour that a clock skips, two in the one that it repeats. */
export type Zone = (wallSeconds: number) => number[];

/** Of Z, UTC, GMT+2, +02:00 and the like, in seconds. */
export function offsetOf(text: string): number | undefined {
  const [match, sign, hours = '0', minutes = '0'] =
    /^(?:Z|UTC|GMT|(?:UTC|GMT)? ?([+-])(\d\d?):?([0-5]\d)?)$/i.exec(text.trim()) ?? [];
  return match === undefined || Number(hours) > 14
    ? undefined
    : (sign === '-' ? -60 : 60) * (Number(hours) * 60 + Number(minutes));
}

function formatFor(name: string): Intl.DateTimeFormat {
  try {
    // An abbreviation such as CST or IST means several zones.
    if (name.includes('/'))
      return new Intl.DateTimeFormat('en', { timeZone: name, timeZoneName: 'longOffset' });
  } catch {
    // Reported below.
  }
  throw fileFault(
    undefined,
    `${JSON.stringify(name)} is not UTC, an offset such as +01:00, or a zone such as Europe/Oslo.`,
    'timezone',
  );
}

export function zoneNamed(name: string): Zone {
  const fixed = offsetOf(name);
  if (fixed !== undefined) return (wall) => [wall - fixed];
  const format = formatFor(name);
  const offsetAt = (moment: number): number =>
    offsetOf(
      format
        .format(moment * 1000)
        .split(' ')
        .at(-1) ?? '',
    ) ?? 0;
  let around = { day: NaN, offsets: [0] };
  return (wall) => {
    const day = Math.floor(wall / DAY);
    if (day !== around.day)
      around = { day, offsets: [...new Set([offsetAt((day - 1) * DAY), offsetAt((day + 2) * DAY)])] };
    const moments = around.offsets.map((offset) => wall - offset);
    return moments.length === 1
      ? moments
      : moments.filter((moment) => moment + offsetAt(moment) === wall).sort((left, right) => left - right);
  };
}
