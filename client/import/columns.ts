import { quote } from '../../family/bytes.js';
import type { PropertySchema } from '../../family/supply-chain/views.js';
import { type Row, textOf } from './csv.js';
import { fileFault } from '../../files/errors.js';

export interface Heading {
  index: number;
  text: string;
  /** Without case, punctuation or what is in brackets. */
  name: string;
  /** What is in brackets. */
  note: string;
}

/** A property's column, or for a location its two. */
export interface Feed {
  schema: PropertySchema;
  columns: Heading[];
}

const COORDINATES = [
  ['latitude', 'lat'],
  ['longitude', 'lon', 'lng', 'long'],
];
const UNIT_WORDS: Record<string, string> = {
  celsius: 'c',
  cel: 'c',
  fahrenheit: 'f',
  fah: 'f',
  kelvin: 'k',
  '%rh': '%',
  'rh%': '%',
};

export function plainName(text: string): string {
  return text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_\-./&,:#]+/g, '');
}

export function headingsOf({ cells }: Row): Heading[] {
  return cells.map((cell, index) => {
    const text = textOf(cell) ?? '';
    const [, name = text, bracketed, bare] =
      /^(.*?)(?:[[(]([^[\]()]*)[\])]|([°º] ?[CF]|[℃℉]|\b(?:UTC|GMT)[+\-\d:]*))$/i.exec(text.slice(0, 600)) ??
      [];
    return { index, text, name: plainName(name), note: (bracketed ?? bare ?? '').trim() };
  });
}

/** Case matters only in the m or M of milli and mega. */
function plainUnit(unit: string): string {
  const bare = unit.normalize('NFKC').replace(/^(°|o(?=[CF]$)|deg(rees?)?)|\s/gi, '');
  const lower = /^[mM]./.test(bare) ? bare.charAt(0) + bare.slice(1).toLowerCase() : bare.toLowerCase();
  return Object.hasOwn(UNIT_WORDS, lower) ? (UNIT_WORDS[lower] ?? '') : lower;
}

export function checkUnit(found: string, { name, unit }: PropertySchema, line: number): void {
  if (found === '' || unit === undefined || plainUnit(found) === plainUnit(unit)) return;
  throw fileFault(
    line,
    `the unit is ${quote(found)}, but ${quote(name)} is kept in ${quote(unit)}. Convert the file first.`,
  );
}

export function headingNamed(headings: Heading[], wanted: string): Heading | undefined {
  return (
    headings.find(({ text }) => text === wanted) ??
    headings.find(({ text, name }) => [plainName(text), name].includes(plainName(wanted)))
  );
}

/** The name of the property that a column is for, with .latitude or .longitude if it is half of one. */
function targetOf(heading: Heading, schemas: PropertySchema[]): string | undefined {
  const { text, name } = heading;
  const exact = schemas.find((schema) => text === schema.name || text === `${schema.name} [${schema.unit}]`);
  const alike =
    exact ??
    schemas.find((schema) => name !== '' && [name, plainName(text)].includes(plainName(schema.name)));
  const [location, another] = schemas.filter(({ type }) => type === 'location');
  const half = COORDINATES.find((names) => names.includes(name))?.[0];
  return alike?.name ?? (location && !another && half ? `${location.name}.${half}` : undefined);
}

/** `map` gives a column's property, or '' to leave it out. Undefined if it names a column that is not here. */
export function feedsOf(
  headings: Heading[],
  schemas: PropertySchema[],
  map: Record<string, string>,
): Feed[] | undefined {
  const mapped = new Map(
    Object.entries(map).map(([column, target]) => [headingNamed(headings, column), target]),
  );
  if (mapped.has(undefined)) return undefined;
  const taken = [...mapped.values()];
  const targets = headings.map(
    (heading) =>
      mapped.get(heading) ?? [targetOf(heading, schemas)].find((target) => target && !taken.includes(target)),
  );
  const columnsOf = (target: string): Heading[] =>
    headings.filter((_, position) => targets[position] === target);
  return schemas
    .map((schema) => ({
      schema,
      columns: [
        schema.name,
        ...(schema.type === 'location' ? COORDINATES.map(([half]) => `${schema.name}.${half}`) : []),
      ].flatMap(columnsOf),
    }))
    .filter(({ columns }) => columns.length > 0);
}

export function checkFeeds(feeds: Feed[], line: number): void {
  for (const { schema, columns } of feeds) {
    const [first, second, third] = columns;
    if (third || (second && (schema.type !== 'location' || first?.name === second.name))) {
      throw fileFault(
        line,
        `the columns ${columns.map(({ text }) => quote(text)).join(' and ')} all fit ${quote(schema.name)}.`,
        'map',
      );
    }
    if (first && plainName(first.text) !== plainName(schema.name)) checkUnit(first.note, schema, line);
  }
}
