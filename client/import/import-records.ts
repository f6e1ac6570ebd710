import { quote } from '../../family/bytes.js';
import { checkName } from '../../family/checks.js';
import { EDITION } from '../../family/edition.js';
import type { CreateRecordAction, Table } from '../../family/generated/messages.js';
import { isRejection } from '../../family/rejections.js';
import { recordSlot } from '../../family/supply-chain/slots.js';
import { type BatchParts, OpenBatch } from '../batch.js';
import { asRefusal } from '../errors.js';
import { Schemas } from '../supply-chain/schemas.js';
import { type Heading, headingNamed } from './columns.js';
import type { Row } from './csv.js';
import { fileFault } from '../../files/errors.js';
import type { ImportReport, RunOptions } from './import-readings.js';
import { type FileOptions, TableFile } from './table-file.js';

export interface RecordsFileOptions extends FileOptions {
  /** The heading of the column of ids, if it is not id, record or record id. */
  idColumn?: string;
}

/** A spreadsheet's last row would otherwise become a record for good. */
const SUM_ROW = /^((grand|sub)[ -]?)?(totals?|sum|summe|gesamt|average)\s*:?$/i;
const RECORDS_PER_BATCH = 50;
const BYTES_PER_BATCH = 1024 * 1024;

function creationOf(file: TableFile, table: Table, row: Row): CreateRecordAction {
  const [recordId, properties] = [file.keyOf(row), file.valuesOf(row)];
  try {
    checkName('id', recordId);
  } catch (error) {
    throw isRejection(error) ? fileFault(row.line, error.message) : error;
  }
  const missing = table.properties.find(
    ({ name, required }) => required && !properties.some((value) => value.name === name),
  );
  if (missing)
    throw fileFault(row.line, `it has no value for ${quote(missing.name)}, which the table requires.`);
  return { recordId, table: table.name, properties, edition: EDITION };
}

async function* inBatches(file: TableFile): AsyncGenerator<Row[]> {
  let [batch, bytes] = [[] as Row[], 0];
  for await (const rows of file.rows()) {
    for (const row of rows) {
      bytes += row.cells.join().length;
      if (batch.push(row) < RECORDS_PER_BATCH && bytes < BYTES_PER_BATCH) continue;
      yield batch;
      [batch, bytes] = [[], 0];
    }
  }
  yield batch;
}

export async function importRecords(
  parts: BatchParts,
  tableName: string,
  blob: Blob,
  options: RecordsFileOptions & RunOptions,
): Promise<ImportReport> {
  const { idColumn, dryRun, onProgress } = options;
  const table = await new Schemas(parts.schemas)
    .table(tableName)
    .catch((error: unknown) => Promise.reject(asRefusal(error)));
  const find = (headings: Heading[]): Heading[] =>
    [
      idColumn === undefined
        ? headings.find(({ name }) => /^(id|record|recordid|identifier)$/.test(name))
        : headingNamed(headings, idColumn),
    ].filter((found) => found !== undefined);
  const file = await TableFile.open(
    blob,
    table,
    { what: "the record's id", setting: 'idColumn', find, needsValues: false },
    options,
  );
  for await (const rows of file.rows()) for (const row of rows) file.observe(row);

  // A record that this signer made in this table is from an earlier run. Any other is a clash.
  const lines = new Map<string, number>();
  const done = new Set<string>();
  for await (const rows of inBatches(file)) {
    const ids = rows.map((row) => creationOf(file, table, row).recordId);
    const existing = await Promise.all(ids.map((id) => parts.rest.get(recordSlot(id))));
    rows.forEach(({ line }, position) => {
      const [id = '', record] = [ids[position], existing[position]];
      if (SUM_ROW.test(id))
        throw fileFault(
          line,
          `${quote(id)} looks like a sum of other rows; remove it, or create that record on its own.`,
        );
      if (lines.has(id)) throw fileFault(line, `the id ${quote(id)} is also on line ${lines.get(id)}.`);
      if (
        record &&
        (record.table !== table.name || record.owners[0]?.participantId !== parts.signer?.publicKey)
      ) {
        throw fileFault(line, `there is already a record ${quote(id)}, of another table or creator.`);
      }
      lines.set(id, line);
      if (record) done.add(id);
    });
  }
  if (lines.size === 0) throw fileFault(undefined, 'The file has a header, and no records below it.');

  const report = { ...file.layout, total: lines.size, added: 0, alreadyThere: done.size };
  for await (const rows of inBatches(file)) {
    const creations = rows
      .map((row) => creationOf(file, table, row))
      .filter(({ recordId }) => !done.has(recordId));
    const batch = new OpenBatch(parts);
    for (const body of creations) batch.add(() => ({ name: 'createRecord', body }), undefined);
    if (!dryRun && creations.length > 0) await batch.submit();
    report.added += creations.length;
    onProgress?.(report.added + report.alreadyThere, report.total);
  }
  return report;
}
