import { quote } from '../../family/bytes.js';
import { fileFault } from '../errors.js';
import { offsetOf, type Zone, zoneNamed } from './zones.js';

export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];
export const REPEATED_HOURS = ['earlier', 'later', 'in-order'] as const;

export interface TimeOptions {
  /** For times that state none: UTC, an offset such as +01:00, or a zone such as Europe/Oslo. */
  timezone?: string;
  dateOrder?: DateOrder;
  /** Which of the two is meant, in the hour that the clocks repeat. */
  repeatedHour?: (typeof REPEATED_HOURS)[number];
}

const MONTHS = [
  'january',
  'february',
  'march',
  'april',
  'may',
  'june',
  'july',
  'august',
  'september',
  'october',
  'november',
  'december',
];
const DATES = [
  /^(\d{1,4})[-/.] ?(\d\d?)[-/.] ?(\d{1,4})\.?(?!\d)/,
  /^(\d{1,4})(?:st|nd|rd|th|\.)?[- /]([a-z]{3,9})\.?,?[- /](\d{1,4})(?!\d)/i,
  /^([a-z]{3,9})\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})(?!\d)/i,
  /^(\d{4})(\d\d)(\d\d)(?=[T ]|$)/,
];
const CLOCK =
  /^(?:[T,]? ?(?:at )?(\d\d?)[:.]?([0-5]\d)(?:[:.]?([0-5]\d)(?:[.,]\d+)?)? ?(?:([ap])\.?m\.?)?)? ?(.*)$/i;
/** Spreadsheets count days from 30 December 1899. */
const SERIAL_OF_1970 = 25_569;

interface Spelling {
  /** Seconds on the wall, under each order that gives a real date. */
  wall: Partial<Record<DateOrder, number>>;
  /** Whether the orders could have made a difference. */
  ordered?: boolean;
  offset?: number;
}

function midnightOf(year: string, month: string, day: string): number | undefined {
  const monthIndex = /^\d/.test(month)
    ? Number(month) - 1
    : MONTHS.findIndex((name) => name.startsWith(month.toLowerCase()));
  const date = new Date(Date.UTC(Number(year) + (year.length === 2 ? 2000 : 0), monthIndex, Number(day)));
  return (year.length === 2 || year.length === 4) && day.length <= 2 && date.getUTCMonth() === monthIndex
    ? date.getTime() / 1000
    : undefined;
}

interface Day {
  date: string;
  midnights: Spelling['wall'];
  ordered: boolean;
}

/** A logger's row mostly has the date of the one before. */
let lastDay: Day | undefined;

function dayOf(date: string, first: string, second: string, third: string): Day {
  const named = /[a-z]{3}/i.test(date);
  const midnights = {
    dmy: midnightOf(third, second, first),
    mdy: midnightOf(third, first, second),
    // With its month named, a date such as 04-Mar-26 is day first wherever it is used.
    ymd: named && first.length <= 2 ? undefined : midnightOf(first, second, third),
  };
  return { date, midnights, ordered: !named && first.length <= 2 };
}

function spellingOf(cell: string): Spelling {
  const text = cell
    .slice(0, 100)
    .replace(/\s+/g, ' ')
    .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i, '');
  if (/^\d{10}(\d{3}|\.\d+)?$/.test(text)) return { wall: { ymd: Number(text.slice(0, 10)) }, offset: 0 };
  if (/^[3-6]\d{4}([.,]\d+)?$/.test(text))
    return { wall: { ymd: Math.round((Number(text.replace(',', '.')) - SERIAL_OF_1970) * 86_400) } };

  const [date, first = '', second = '', third = ''] =
    DATES.map((form) => form.exec(text)).find(Boolean) ?? [];
  const [, hours = '0', minutes = '0', seconds = '0', half, zone = ''] =
    CLOCK.exec(text.slice(date?.length)) ?? [];
  const offset = offsetOf(zone);
  if (date === undefined || Number(hours) > (half ? 12 : 23) || (zone !== '' && offset === undefined))
    return { wall: {} };
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hours);
  if (lastDay?.date !== date) lastDay = dayOf(date, first, second, third);
  const wall: Spelling['wall'] = {};
  for (const order of DATE_ORDERS) {
    const midnight = lastDay.midnights[order];
    if (midnight !== undefined) wall[order] = midnight + hour * 3600 + Number(minutes) * 60 + Number(seconds);
  }
  return { wall, ordered: lastDay.ordered, offset };
}

/** Reads a file's times. An order of day and month is used only if it is given, or is the only one that fits every row. */
export class TimeReader {
  #orders: readonly DateOrder[];
  #previous = 0;
  readonly #zone: Zone | undefined;

  constructor(private readonly options: TimeOptions) {
    this.#orders = options.dateOrder ? [options.dateOrder] : DATE_ORDERS;
    this.#zone = options.timezone ? zoneNamed(options.timezone) : undefined;
  }

  observe(text: string, line: number): void {
    const { wall, ordered } = spellingOf(text);
    if (Object.keys(wall).length === 0)
      throw fileFault(
        line,
        `${quote(text)} is not a date and time in a form that is known, such as 2026-03-15 10:30.`,
      );
    if (ordered) this.#orders = this.#orders.filter((order) => order in wall);
    if (this.#orders.length === 0)
      throw fileFault(
        line,
        `${quote(text)} does not have its day and month in the order ${this.options.dateOrder ?? 'of the lines above'}.`,
      );
  }

  rewind(): void {
    this.#previous = 0;
  }

  /** In Unix seconds. A fraction of a second is dropped. */
  read(text: string, line: number): number {
    const { wall, ordered, offset } = spellingOf(text);
    const [seconds = NaN, other] = new Set(
      ordered ? this.#orders.map((order) => wall[order]) : Object.values(wall),
    );
    if (other !== undefined)
      throw fileFault(
        line,
        `${quote(text)} could be in the order ${this.#orders.join(' or ')}.`,
        'dateOrder',
      );
    if (offset !== undefined) return (this.#previous = seconds - offset);
    if (this.#zone === undefined)
      throw fileFault(line, `${quote(text)} does not say its time zone.`, 'timezone');

    const [earlier, later = earlier] = this.#zone(seconds);
    const { repeatedHour } = this.options;
    if (earlier === undefined || later === undefined)
      throw fileFault(
        line,
        `the clocks skipped ${quote(text)}, so the logger kept a fixed offset.`,
        'timezone',
      );
    if (later !== earlier && repeatedHour === undefined)
      throw fileFault(line, `the clocks showed ${quote(text)} twice.`, 'repeatedHour');
    return (this.#previous =
      repeatedHour === 'later' || (repeatedHour === 'in-order' && earlier <= this.#previous)
        ? later
        : earlier);
  }
}
