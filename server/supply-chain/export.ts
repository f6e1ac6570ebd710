import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Type } from '@sinclair/typebox';
import { oneOf } from '../../client/api/shapes.js';
import { csvLine, guarded } from '../../files/rows/delimited-cells.js';
import { plainName } from '../../files/layout/headings.js';
import type { PropertySchema, RecordEvent } from '../../client/supply-chain/shapes.js';
import { isoTime } from '../../family/instant.js';
import { formatValue } from '../../family/supply-chain/value-text.js';
import { ApiError, found, Name, type Routes } from '../api/routes.js';
import type { Index } from '../indexing/index-store.js';
import { allOf } from '../indexing/paging.js';
import { epcisDocument, type NamedReading } from './epcis.js';
import { readingOf, type Sample, samplesKey } from './readings.js';
import { recordDetail } from './routes.js';

const PIECES_PER_CHUNK = 500;

/** All the properties' readings, merged by time. */
function* readingsOf(index: Index, recordId: string, schemas: PropertySchema[]): Generator<NamedReading> {
  const streams = schemas.map((schema) => ({
    schema,
    samples: allOf<Sample>(index, samplesKey(recordId, schema.name)),
  }));
  const heads = new Map(streams.map((stream) => [stream, stream.samples.next()]));
  for (;;) {
    let first: { stream: (typeof streams)[number]; sample: Sample } | undefined;
    for (const [stream, head] of heads)
      if (!head.done && (!first || head.value[0] < first.sample[0])) first = { stream, sample: head.value };
    if (first === undefined) return;
    const { stream, sample } = first;
    yield { ...readingOf(index, stream.schema, sample), schema: stream.schema };
    heads.set(stream, stream.samples.next());
  }
}

/** With a byte-order mark, which is how a spreadsheet knows UTF-8. */
function* csvDocument(schemas: PropertySchema[], readings: Iterable<NamedReading>): Generator<string> {
  const reporter = schemas.some(({ name }) => plainName(name) === 'reporter') ? [] : ['reporter'];
  yield `\ufeff${csvLine(['time (UTC)', ...schemas.map(({ name, unit }) => guarded(unit ? `${name} [${unit}]` : name)), ...reporter])}`;
  for (const reading of readings) {
    const text = formatValue(reading.value);
    const cell = reading.schema.type === 'int' || reading.schema.type === 'float' ? text : guarded(text);
    yield csvLine([
      isoTime(Number(reading.timestamp)),
      ...schemas.map((schema) => (schema === reading.schema ? cell : '')),
      ...reporter.map(() => reading.reporter),
    ]);
  }
}

async function* inChunks(pieces: Iterable<string>): AsyncGenerator<string> {
  let chunk: string[] = [];
  for (const piece of pieces) {
    if (chunk.push(piece) < PIECES_PER_CHUNK) continue;
    yield chunk.join('');
    chunk = [];
    await nextTurn();
  }
  yield chunk.join('');
}

export function addExportRoute(routes: Routes): void {
  const { index } = routes;
  const query = {
    format: oneOf('csv', 'epcis'),
    property: Type.String({ maxLength: 256, description: 'For CSV: only this one' }),
    epc: Type.String({
      format: 'uri',
      maxLength: 512,
      description: "For EPCIS: the item's own URI, such as its GS1 identifier",
    }),
  };
  routes.download(
    '/records/:id/export',
    {
      summary: "A record's readings as CSV, or its story as an EPCIS 2.0 document",
      params: { id: Name },
      query,
    },
    ({ id, format = 'csv', property, epc }) => {
      const record = recordDetail(index, id);
      if (format === 'epcis' ? property !== undefined : epc !== undefined)
        throw new ApiError(400, 'BAD_REQUEST', 'property is for CSV alone, and epc for EPCIS.');
      const schemas =
        property === undefined
          ? record.properties
          : [
              found(
                record.properties.find(({ name }) => name === property),
                'property',
                property,
              ),
            ];
      const readings = (): Iterable<NamedReading> => readingsOf(index, id, schemas);
      if (format === 'csv')
        return {
          name: `${id}.csv`,
          type: 'text/csv; charset=utf-8',
          body: Readable.from(inChunks(csvDocument(schemas, readings()))),
        };
      const document = epcisDocument(record, allOf<RecordEvent>(index, ['record event', id]), readings, epc);
      return { name: `${id}.jsonld`, type: 'application/ld+json', body: Readable.from(inChunks(document)) };
    },
  );
}
