import { setImmediate as nextTurn } from 'node:timers/promises';
import { Condition } from '../../client/cold-chain/shapes.js';
import type { PropertySchema, Table } from '../../client/supply-chain/shapes.js';
import { PREFIX } from '../../family/addresses.js';
import { conditionOf } from '../../family/cold-chain/condition.js';
import * as stored from '../../family/generated/messages.js';
import { jsonify } from '../../family/json.js';
import type { Reading } from '../../family/supply-chain/views.js';
import { found, Name } from '../api/routes.js';
import { type Domain, entryKind } from '../domain.js';
import type { Index } from '../indexing/index-store.js';
import { allOf } from '../indexing/paging.js';
import { readingOf, type Sample, samplesKey } from '../supply-chain/readings.js';
import { correctionRows, correctionsOf } from './corrections.js';
import { judgedOf } from './stored.js';

const READINGS_PER_TURN = 2000;

async function* readingsIn(index: Index, id: string, schema: PropertySchema): AsyncGenerator<Reading> {
  let count = 0;
  for (const sample of allOf<Sample>(index, samplesKey(id, schema.name))) {
    const { value, timestamp, reporter, member } = readingOf(index, schema, sample);
    yield { value: Number(value), timestamp: BigInt(timestamp), reporter, member };
    if (++count % READINGS_PER_TURN === 0) await nextTurn();
  }
}

async function condition(index: Index, id: string): Promise<Condition> {
  const { record, properties: judged } = found(judgedOf(index, id), 'record', id);
  const schemas = index.get<Table>(['table', record.table])?.properties ?? [];
  // Of any other, only the unit matters: a temperature has its figures even where nothing judges it.
  const properties = schemas.map(
    ({ name, unit = '' }) =>
      judged.find((property) => property.name === name) ?? {
        ...stored.Property.decode(new Uint8Array()),
        name,
        unit,
      },
  );
  return jsonify(
    await conditionOf({
      record,
      properties,
      corrections: correctionsOf(index, id),
      readingsOf: ({ name }) =>
        readingsIn(
          index,
          id,
          found(
            schemas.find((schema) => schema.name === name),
            'property',
            name,
          ),
        ),
    }),
  );
}

export const coldChain: Domain = {
  entries: [entryKind('correction', PREFIX.correction, stored.CorrectionContainer, correctionRows)],
  search: () => [],
  addRoutes(routes) {
    routes.one(
      '/records/:id/condition',
      {
        summary: "A record's verdict, with its extremes, spells and gaps",
        params: { id: Name },
        data: Condition,
      },
      ({ id }) => condition(routes.index, id),
    );
  },
};
