import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Client, DataType } from '../../client/index.js';
import type { Table } from '../../client/supply-chain/shapes.js';
import { showRange } from '../../family/supply-chain/value-text.js';
import { useApi, useList } from '../core/api.js';
import { go, href, withQuery } from '../core/router.js';
import { Grid, ListGrid, Loaded } from '../parts/data.js';
import { ActionForm, Choice, Field, type Fields } from '../parts/forms.js';
import { Card, Page } from '../parts/layout.js';
import { type NewIdReview, useNewId } from '../parts/new-id.js';
import { RecordGrid } from './records-page.js';

const TYPE_WORDS: Record<DataType, string> = {
  string: 'Text',
  int: 'Whole number',
  float: 'Decimal number',
  location: 'Location',
  bytes: 'Bytes',
};

export function TablesPage(): VNode {
  return (
    <Page
      title="Tables"
      lead="The kinds of record, and what each one tracks."
      actions={
        <a class="button primary" href={href('new-table')}>
          New table
        </a>
      }
    >
      <Card>
        <ListGrid
          from={useList<Table>('/tables')}
          empty="No tables yet"
          hint="Every record needs one."
          columns={{
            Table: ({ name }) => (
              <a class="strong" href={href('tables', name)}>
                {name}
              </a>
            ),
            Properties: ({ properties }) => properties.map(({ name }) => name).join(', '),
          }}
        />
      </Card>
    </Page>
  );
}

export function TablePage({ name }: { name: string }): VNode {
  return (
    <Loaded from={useApi<Table>('/tables/:name', { name })}>
      {({ properties, blockBreachedSale }) => (
        <Page
          lead={blockBreachedSale && 'A breached record cannot be sold.'}
          kind="Table"
          title={name}
          actions={
            <a class="button primary" href={withQuery(href('new-record'), { table: name })}>
              New record
            </a>
          }
        >
          <Card title="Properties">
            <Grid
              items={properties}
              columns={{
                Name: ({ name }) => name,
                Type: ({ type }) => TYPE_WORDS[type],
                Required: ({ required }) => (required ? 'Yes' : 'No'),
                Unit: ({ unit }) => unit,
                Permitted: showRange,
              }}
            />
          </Card>
          <Card title="Records">
            <RecordGrid filter={{ table: name }} />
          </Card>
        </Page>
      )}
    </Loaded>
  );
}

async function createTable(
  client: Client,
  fields: Fields,
  rows: number[],
  newId: NewIdReview,
): Promise<void> {
  const name = await newId(fields.text('name'), (id) => client.getTable(id));
  const properties = rows
    .filter((row) => fields.text(`name ${row}`).trim() !== '')
    .map(async (row) => ({
      name: await newId(fields.text(`name ${row}`)),
      type: fields.text(`type ${row}`) as DataType,
      required: fields.text(`required ${row}`) !== '',
      unit: fields.text(`unit ${row}`),
      decimals: Number(fields.text(`decimals ${row}`)),
      minimum: fields.text(`minimum ${row}`),
      maximum: fields.text(`maximum ${row}`),
    }));
  await client.createTable({
    name,
    properties: await Promise.all(properties),
    blockBreachedSale: fields.text('block') !== '',
  });
  go(href('tables', name));
}

function PropertyFields({ row }: { row: number }): VNode {
  const [type, setType] = useState('string');
  const measure = {
    unit: 'Unit',
    decimals: 'Decimal places',
    minimum: 'Lowest permitted',
    maximum: 'Highest permitted',
  };
  return (
    <fieldset class="filters">
      <legend>Property {row + 1}</legend>
      <Field label="Name" name={`name ${row}`} required={row === 0} />
      <Choice
        label="Type"
        name={`type ${row}`}
        options={Object.entries(TYPE_WORDS)}
        value={type}
        onChange={setType}
      />
      {(type === 'int' || type === 'float') &&
        Object.entries(measure).map(([name, label]) => (
          <Field key={name} label={label} name={`${name} ${row}`} />
        ))}
      <Field label="Required" name={`required ${row}`} type="checkbox" />
    </fieldset>
  );
}

export function NewTablePage(): VNode {
  const [rows, setRows] = useState([0]);
  const newId = useNewId();
  return (
    <Page
      title="New table"
      lead="A table can never be changed, so list every property that its records will need."
    >
      <div class="narrow">
        <Card>
          <ActionForm
            submit="Create table"
            done="Created the table."
            act={(client, fields) => createTable(client, fields, rows, newId)}
          >
            <Field label="Table name" name="name" required />
            {rows.map((row) => (
              <PropertyFields key={row} row={row} />
            ))}
            <div class="buttons">
              <button type="button" onClick={() => setRows([...rows, rows.length])}>
                Add a property
              </button>
            </div>
            <Field label="A record with a value out of range cannot be sold" name="block" type="checkbox" />
          </ActionForm>
        </Card>
      </div>
    </Page>
  );
}
