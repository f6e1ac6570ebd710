import { quote } from '../../family/bytes.js';
import type { PropertyValue, Table } from '../../family/generated/messages.js';
import { isRejection } from '../../family/rejections.js';
import { parseValue, valueFormOf } from '../../family/supply-chain/value-text.js';
import { checkValue, type Value, wireValue } from '../../family/supply-chain/values.js';
import { viewTable } from '../../family/supply-chain/views.js';
import { checkFeeds, checkUnit, type Feed, feedsOf, type Heading, headingsOf, plainName } from './columns.js';
import { headerCandidates, type Row, rowsOf, type Sheet, textOf } from './csv.js';
import { fileFault, type Setting } from '../../files/errors.js';
import { encodingOf } from '../../files/bytes/lines.js';
import { type DecimalMark, NumberReader } from '../../files/values/numbers.js';

export interface FileOptions {
  /** Columns by their heading, each with its property, or with '' to leave it out. */
  map?: Record<string, string>;
  decimal?: DecimalMark;
}

export interface FileLayout {
  encoding: string;
  delimiter: string;
  headerLine: number;
  /** Each heading that is used, with its property. */
  columns: Record<string, string>;
  ignoredColumns: string[];
}

/** What says which row is which: a time, or a record's id. */
export interface KeyColumns {
  what: string;
  setting: Setting;
  find(headings: Heading[]): Heading[];
  needsValues: boolean;
}

const NO_READING = /^(n\/?a|nan|null|none|-+|–|—|#n\/a)$/i;

/** A CSV file whose columns have been matched to a table's properties. */
export class TableFile {
  readonly #numbers: NumberReader;
  readonly #unitColumn: Heading | undefined;

  private constructor(
    private readonly sheet: Sheet,
    private readonly table: Table,
    readonly keys: Heading[],
    private readonly feeds: Feed[],
    decimal: DecimalMark | undefined,
  ) {
    // Where a comma separates cells, a point is not a thousands mark.
    this.#numbers = new NumberReader(decimal, sheet.delimiter === ',' ? 'point' : undefined);
    const measured = feeds.filter(({ schema }) => schema.unit !== undefined);
    this.#unitColumn =
      measured.length === 1 ? this.#unused().find(({ name }) => /^units?$/.test(name)) : undefined;
  }

  static async open(
    file: Blob,
    table: Table,
    keyColumns: KeyColumns,
    { map = {}, decimal }: FileOptions,
  ): Promise<TableFile> {
    const { properties } = viewTable(table);
    const names = properties.map(({ name }) => name);
    const unknown = Object.values(map).find(
      (target) =>
        target !== '' && !names.includes(target) && !names.includes(target.replace(/\.(lat|long)itude$/, '')),
    );
    if (unknown !== undefined)
      throw fileFault(
        undefined,
        `The table has no property ${quote(unknown)}; it has ${names.join(', ')}.`,
        'map',
      );

    let nearest: Error | undefined;
    for await (const sheet of headerCandidates(file, await encodingOf(file))) {
      const { line } = sheet.header;
      const headings = headingsOf(sheet.header);
      const keys = keyColumns.find(headings);
      const feeds = feedsOf(
        headings.filter((heading) => !keys.includes(heading)),
        properties,
        map,
      );
      if (
        keys.length > 0 &&
        feeds &&
        (feeds.length > 0 || (!keyColumns.needsValues && !table.properties.some(({ required }) => required)))
      ) {
        checkFeeds(feeds, line);
        return new TableFile(sheet, table, keys, feeds, decimal);
      }
      const listed = headings
        .map(({ text }) => quote(text))
        .slice(0, 20)
        .join(', ');
      if (keys.length > 0)
        nearest = fileFault(
          line,
          feeds
            ? `none of the columns ${listed} is named as a property: ${names.join(', ')}.`
            : `a mapped column is not among ${listed}.`,
          'map',
        );
      else if (feeds?.length)
        nearest ??= fileFault(
          line,
          `none of the columns ${listed} is named as ${keyColumns.what}.`,
          keyColumns.setting,
        );
    }
    throw (
      nearest ??
      fileFault(
        undefined,
        `No header was found: it needs a column for ${keyColumns.what}, and one of ${names.join(', ')}.`,
        keyColumns.setting,
      )
    );
  }

  get layout(): FileLayout {
    const { encoding, delimiter, header } = this.sheet;
    const columns = Object.fromEntries(
      this.feeds.flatMap(({ schema, columns }) => columns.map(({ text }) => [text, schema.name])),
    );
    return {
      encoding,
      delimiter,
      headerLine: header.line,
      columns,
      ignoredColumns: this.#unused()
        .map(({ text }) => text)
        .filter(Boolean),
    };
  }

  rows(): AsyncGenerator<Row[]> {
    return rowsOf(this.sheet);
  }

  keyOf({ cells }: Row): string {
    return this.keys.map(({ index }) => textOf(cells[index]) ?? '').join(' ');
  }

  /** Every row has to be observed before any is read. Says whether the row has a value. */
  observe(row: Row): boolean {
    const filled = this.feeds.map((feed) => {
      const texts = textsOf(feed, row);
      if (feed.schema.type === 'int' || feed.schema.type === 'float' || feed.columns.length > 1)
        for (const text of texts) this.#numbers.observe(text);
      return texts.length > 0;
    });
    return filled.includes(true);
  }

  /** Checked as the ledger will check them. */
  valuesOf(row: Row): PropertyValue[] {
    return this.feeds.flatMap((feed) => {
      const texts = textsOf(feed, row);
      const schema = this.table.properties.find(({ name }) => name === feed.schema.name);
      if (texts.length === 0 || schema === undefined) return [];
      const value = this.#parse(feed, texts, row);
      if (value === undefined)
        throw fileFault(
          row.line,
          `${quote(texts.join(', '))} does not fit ${quote(schema.name)}, which takes ${valueFormOf(feed.schema)}.`,
        );
      try {
        const wire = wireValue(schema, value);
        checkValue(wire);
        return wire;
      } catch (error) {
        throw isRejection(error) ? fileFault(row.line, error.message) : error;
      }
    });
  }

  #parse({ schema, columns }: Feed, texts: string[], { line, cells }: Row): Value | undefined {
    const [text = ''] = texts;
    if (schema.type === 'string' || schema.type === 'bytes') return parseValue(schema, text);
    // A lone latitude with a decimal comma would read as a whole location.
    if (schema.type === 'location' && columns.length === 1)
      return /^lat|^lon|^lng/.test(columns[0]?.name ?? '') && columns[0]?.name !== plainName(schema.name)
        ? undefined
        : parseValue(schema, text);
    const amounts = texts.map((part) => {
      const { amount, unit = '' } = this.#numbers.read(part, line) ?? {};
      if (unit !== '' && (schema.unit === undefined || /\d/.test(unit.charAt(0)))) return undefined;
      for (const stated of [unit, textOf(cells[this.#unitColumn?.index ?? -1]) ?? ''])
        checkUnit(stated, schema, line);
      return schema.type === 'int' ? amount?.replace(/\.0+$/, '') : amount;
    });
    return amounts.includes(undefined) ? undefined : parseValue(schema, amounts.join(','));
  }

  #unused(): Heading[] {
    const used = [...this.keys, ...this.feeds.flatMap(({ columns }) => columns)].map(({ index }) => index);
    return headingsOf(this.sheet.header).filter(({ index }) => !used.includes(index));
  }
}

function textsOf({ schema, columns }: Feed, { cells }: Row): string[] {
  return columns
    .flatMap(({ index }) => textOf(cells[index]) ?? [])
    .filter((text) => schema.type === 'string' || !NO_READING.test(text));
}
