import { utf8Length } from '../../family/bytes.js';
import type { PropertyValue, Table } from '../../family/generated/messages.js';
import { Rejection } from '../../family/rejections.js';
import { hasRange, isOutOfRange } from '../../family/supply-chain/measure.js';
import { propertySlot } from '../../family/supply-chain/slots.js';
import { plainValue, type Value } from '../../family/supply-chain/values.js';
import { type BatchParts, OpenBatch } from '../batch.js';
import type { Drafted } from '../draft.js';
import { asRefusal, RefusedError } from '../errors.js';
import { Schemas } from '../supply-chain/schemas.js';
import { fileFault } from '../../files/errors.js';
import { ReadingsFile, type ReadingsFileOptions } from './readings-file.js';
import { StoredReadings } from './stored-readings.js';
import type { FileLayout } from './table-file.js';

export interface RunOptions {
  /** Checks and counts, and writes nothing. */
  dryRun?: boolean;
  onProgress?: (done: number, total: number) => void;
}

export interface ImportReport extends FileLayout {
  total: number;
  /** In a dry run, how many would be. */
  added: number;
  alreadyThere: number;
}

export interface ReadingsReport extends ImportReport {
  outOfRange: number;
  from: bigint;
  to: bigint;
  preview: { property: string; timestamp: bigint; value: Value }[];
}

const PREVIEW_READINGS = 6;
/** How much of a file is in memory at once. */
const WINDOW = { values: 100_000, bytes: 32 * 1024 * 1024 };
const TRANSACTION = { values: 5000, bytes: 900 * 1024 };

function sizeOf({ name, stringValue, bytesValue }: PropertyValue): number {
  return 48 + utf8Length(name) + utf8Length(stringValue) + bytesValue.length;
}

/** A group ends only where `mayEnd` allows, unless it has grown to twice its size. */
async function* grouped(
  chunks: AsyncIterable<PropertyValue[]> | PropertyValue[][],
  limit: typeof WINDOW,
  mayEnd: (last: PropertyValue, next: PropertyValue) => boolean = () => true,
): AsyncGenerator<PropertyValue[]> {
  let [group, bytes] = [[] as PropertyValue[], 0];
  for await (const chunk of chunks) {
    for (const value of chunk) {
      const [fullness, last] = [Math.max(group.length / limit.values, bytes / limit.bytes), group.at(-1)];
      if (last && fullness >= (mayEnd(last, value) ? 1 : 2)) {
        yield group;
        [group, bytes] = [[], 0];
      }
      group.push(value);
      bytes += sizeOf(value);
    }
  }
  if (group.length > 0) yield group;
}

/**
 * Its time and nonce follow from the file, so a second run signs the very batch that an interrupted one may
 * have left pending. Only a refusal, which a ledger remembers, calls for a fresh nonce.
 */
async function send(parts: BatchParts, action: Drafted, timestamp: bigint, nonce: string): Promise<void> {
  const submit = (drafted: Drafted): Promise<unknown> =>
    new OpenBatch(parts)
      .at(timestamp)
      .add(() => drafted, undefined)
      .submit();
  await submit({ ...action, nonce }).catch((error: unknown) =>
    error instanceof RefusedError ? submit(action) : Promise.reject(error),
  );
}

async function survey(file: ReadingsFile, table: Table): Promise<ReadingsReport> {
  const report: ReadingsReport = {
    ...file.file.layout,
    total: 0,
    added: 0,
    alreadyThere: 0,
    outOfRange: 0,
    from: 2n ** 64n,
    to: 0n,
    preview: [],
  };
  const schemas = new Map(table.properties.map((schema) => [schema.name, schema]));
  for await (const values of file.readings()) {
    for (const value of values) {
      const [{ name: property, timestamp }, schema] = [value, schemas.get(value.name)];
      if (schema && report.total++ < PREVIEW_READINGS)
        report.preview.push({ property, timestamp, value: plainValue(schema, value) });
      if (schema && hasRange(schema) && isOutOfRange(schema, value)) report.outOfRange++;
      if (timestamp < report.from) report.from = timestamp;
      if (timestamp > report.to) report.to = timestamp;
    }
  }
  if (report.total === 0) throw fileFault(undefined, 'The file has a header, and no readings below it.');
  return report;
}

export async function importReadings(
  parts: BatchParts,
  recordId: string,
  blob: Blob,
  options: ReadingsFileOptions & RunOptions,
): Promise<ReadingsReport> {
  const table = await new Schemas(parts.schemas)
    .tableOf(recordId)
    .catch((error: unknown) => Promise.reject(asRefusal(error)));
  const file = await ReadingsFile.open(blob, table, options);
  const report = await survey(file, table);
  const hints = { breachable: table.properties.some(hasRange) };
  if (!options.dryRun) await requireReporter(parts, recordId, Object.values(report.columns));

  const stored = new StoredReadings(parts.rest, recordId, table);
  for await (const window of grouped(
    file.readings(),
    WINDOW,
    (last, next) => last.timestamp !== next.timestamp,
  )) {
    const missing = await stored.missingOf(window);
    report.alreadyThere += window.length - missing.length;
    for await (const properties of grouped([missing], TRANSACTION)) {
      const action: Drafted = { name: 'updateProperties', body: { recordId, properties }, hints };
      if (!options.dryRun)
        await send(
          parts,
          action,
          properties.at(-1)?.timestamp ?? 0n,
          `import ${report.added + report.alreadyThere}`,
        );
      report.added += properties.length;
      options.onProgress?.(report.added + report.alreadyThere, report.total);
    }
  }
  return report;
}

/** Up front, or a column that the signer may not report on could stop an import half way. */
async function requireReporter(
  { rest, signer }: BatchParts,
  recordId: string,
  names: string[],
): Promise<void> {
  const reporter = signer?.publicKey;
  for (const property of names) {
    const { reporters = [] } = (await rest.get(propertySlot(recordId, property))) ?? {};
    if (
      reporter === undefined ||
      reporters.some(({ publicKey, authorized }) => authorized && publicKey === reporter)
    )
      continue;
    throw asRefusal(new Rejection('REPORTER_NOT_AUTHORIZED', { reporter, property, recordId }));
  }
}
