// Read by the line, and not by a CSV library, as what loggers put above the header is not CSV.
import { fileFault } from '../../files/errors.js';
import { linesOf, MAX_ROW_LENGTH } from '../../files/bytes/lines.js';

export interface Row {
  line: number;
  cells: string[];
}

export interface Sheet {
  file: Blob;
  encoding: string;
  delimiter: string;
  header: Row;
}

const DELIMITERS = [',', ';', '\t'];
const MAX_PREAMBLE_LINES = 200;

/** What a spreadsheet would run as a formula, or a reader would trim away. */
const NEEDS_GUARD = /^[=+\-@'\s]|\s$|^$/;

/** An apostrophe in front keeps text as text. */
export function guarded(text: string): string {
  return NEEDS_GUARD.test(text) ? `'${text}` : text;
}

/** Undefined for an empty cell. */
export function textOf(cell = ''): string | undefined {
  return cell.startsWith("'") && NEEDS_GUARD.test(cell.slice(1)) ? cell.slice(1) : cell.trim() || undefined;
}

export function csvLine(cells: string[]): string {
  return `${cells.map((cell) => (/[",;\t\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(',')}\r\n`;
}

/** Undefined while a quoted cell is still open. */
function splitRow(text: string, delimiter: string): string[] | undefined {
  const row = text.replace(/\r?\n$|\r$/, '');
  if (!row.includes('"')) return row.split(delimiter);
  const cells: string[] = [];
  for (let at = 0; at <= row.length;) {
    let start = at;
    while (row[start] === ' ') start++;
    let quoted = '';
    if (row[start] === '"') {
      let end = row.indexOf('"', start + 1);
      while (end >= 0 && row[end + 1] === '"') end = row.indexOf('"', end + 2);
      if (end < 0) return undefined;
      quoted = row.slice(start + 1, end).replaceAll('""', '"');
      at = end + 1;
    }
    const next = row.includes(delimiter, at) ? row.indexOf(delimiter, at) : row.length;
    cells.push(quoted + (at > start ? row.slice(at, next).trim() : row.slice(at, next)));
    at = next + 1;
  }
  return cells;
}

/** Each way of reading each of the first lines as a header, the widest of a line first. */
export async function* headerCandidates(file: Blob, encoding: string): AsyncGenerator<Sheet> {
  let line = 0;
  for await (const lines of linesOf(file, encoding)) {
    for (const text of lines) {
      if (++line > MAX_PREAMBLE_LINES) return;
      const sheets = DELIMITERS.map((delimiter) => ({
        file,
        encoding,
        delimiter,
        header: { line, cells: splitRow(text, delimiter) ?? [] },
      }));
      yield* sheets.sort((left, right) => right.header.cells.length - left.header.cells.length);
    }
  }
}

/** The rows below the header that have anything in them, some at a time. */
export async function* rowsOf({ file, encoding, delimiter, header }: Sheet): AsyncGenerator<Row[]> {
  let [line, start, open] = [0, 0, ''];
  for await (const lines of linesOf(file, encoding)) {
    const rows: Row[] = [];
    for (const text of lines) {
      if (++line <= header.line) continue;
      if (open === '') start = line;
      // Only a line with an odd number of quotes can close an open cell and leave none open.
      const cells =
        open === '' || text.split('"').length % 2 === 0 ? splitRow(open + text, delimiter) : undefined;
      open = cells ? '' : open + text;
      if (open.length > MAX_ROW_LENGTH / 16) break;
      if (!cells?.some((cell) => cell.trim() !== '') || cells.join() === header.cells.join()) continue;
      if (cells.slice(header.cells.length).some((cell) => cell.trim() !== '')) {
        throw fileFault(
          start,
          `it has ${cells.length} cells, and the header has ${header.cells.length}. A cell with ${JSON.stringify(delimiter)} in it needs quotes.`,
        );
      }
      rows.push({ line: start, cells });
    }
    if (open.length > MAX_ROW_LENGTH / 16) break;
    yield rows;
  }
  if (open !== '') throw fileFault(start, 'a quote is opened and never closed.');
}
