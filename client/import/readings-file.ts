import type { PropertyValue, Table } from '../../family/generated/messages.js';
import { isoTime } from '../../family/instant.js';
import { nowSeconds } from '../draft.js';
import { type Heading, headingNamed, plainName } from './columns.js';
import { fileFault } from '../../files/errors.js';
import { type FileOptions, TableFile } from './table-file.js';
import { type DateOrder, type TimeOptions, TimeReader } from '../../files/values/times.js';
import { offsetOf } from '../../files/values/zones.js';

export interface ReadingsFileOptions extends FileOptions, TimeOptions {
  /** The heading of the time column, or those of the date and the time. */
  time?: string[];
}

const WHOLE_TIME =
  /^(timestamp|dateandtime|date(time)?(stamp)?|time|(recorded|measured|logged)at|(local|utc)(date)?time|time(utc|local))$/;

function timeColumnsIn(headings: Heading[], table: Table): Heading[] {
  const isProperty = ({ text }: Heading): boolean =>
    table.properties.some(({ name }) => plainName(name) === plainName(text));
  const candidates = headings.filter((heading) => WHOLE_TIME.test(heading.name) && !isProperty(heading));
  const [date, time] = ['date', 'time'].map((word) => candidates.find(({ name }) => name === word));
  return date && time ? [date, time] : candidates.slice(0, 1);
}

/** What the headings state, as in "Time (UTC)" or "Date (dd/mm/yyyy)", is no guess. */
function statedIn(columns: Heading[]): TimeOptions {
  const notes = columns.map(({ name, note }) => (name.includes('utc') ? 'UTC' : note));
  const dateOrder = notes
    .map((note) => /^(d)+\W(m)+\W(y)|^(m)+\W(d)+\W(y)/i.exec(note)?.slice(1).join('').toLowerCase())
    .find(Boolean) as DateOrder | undefined;
  return { timezone: notes.find((note) => offsetOf(note) !== undefined), dateOrder };
}

/** A logger's file. It is read afresh for each pass, so its size does not matter. */
export class ReadingsFile {
  private constructor(
    readonly file: TableFile,
    private readonly times: TimeReader,
  ) {}

  static async open(blob: Blob, table: Table, options: ReadingsFileOptions): Promise<ReadingsFile> {
    const find = (headings: Heading[]): Heading[] => {
      const named = options.time?.flatMap((wanted) => headingNamed(headings, wanted) ?? []);
      return named === undefined
        ? timeColumnsIn(headings, table)
        : named.length === options.time?.length
          ? named
          : [];
    };
    const file = await TableFile.open(
      blob,
      table,
      { what: 'the time', setting: 'time', find, needsValues: true },
      options,
    );
    const stated = statedIn(file.keys);
    const times = new TimeReader({
      ...options,
      timezone: stated.timezone ?? options.timezone,
      dateOrder: options.dateOrder ?? stated.dateOrder,
    });
    for await (const rows of file.rows()) {
      for (const row of rows) {
        if (!file.observe(row)) continue;
        if (/^$|^ | $/.test(file.keyOf(row)))
          throw fileFault(row.line, 'it has values, and lacks its date or time.');
        times.observe(file.keyOf(row), row.line);
      }
    }
    return new ReadingsFile(file, times);
  }

  /** In the file's order, each with its own time, some at a time. */
  async *readings(): AsyncGenerator<PropertyValue[]> {
    const now = nowSeconds();
    this.times.rewind();
    for await (const rows of this.file.rows()) {
      yield rows.flatMap((row) => {
        const values = this.file.valuesOf(row);
        if (values.length === 0) return [];
        const time = this.times.read(this.file.keyOf(row), row.line);
        if (!(time > 0 && time <= now))
          throw fileFault(
            row.line,
            `${isoTime(time)} is ${time > 0 ? 'in the future. Check the time zone' : 'not after 1970'}.`,
          );
        return values.map((value) => ({ ...value, timestamp: BigInt(time) }));
      });
    }
  }
}
