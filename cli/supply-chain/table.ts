import type { Command } from 'commander';
import type { DataType, Table } from '../../client/index.js';
import { compareText, quote } from '../../family/bytes.js';
import { WIRE_TYPES } from '../../family/supply-chain/values.js';
import { notFound, UsageError } from '../failures.js';
import { collect, printTable } from '../output.js';
import { clientCommand, type Session } from '../session.js';

const TYPES = Object.keys(WIRE_TYPES);

function parseProperty(text: string): { name: string; type: DataType; required: boolean } {
  const [, name, type = '', required] =
    new RegExp(`^(.*):(${TYPES.join('|')})(:required)?$`, 'is').exec(text) ?? [];
  if (name === undefined) {
    throw new UsageError(
      `Write ${quote(text)} as NAME:TYPE or NAME:TYPE:required, where TYPE is one of ${TYPES.join(', ')}.`,
    );
  }
  return { name, type: type.toLowerCase() as DataType, required: required !== undefined };
}

export async function requireTable(session: Session, name: string): Promise<Table> {
  const table = await session.reader.getTable(name);
  if (!table) throw notFound(`table named ${quote(name)}`, 'TABLE_NOT_FOUND');
  return table;
}

export function addTableCommands(program: Command): void {
  const group = program.command('table').description('define the kinds of record');

  clientCommand(
    group,
    {
      usage: 'create <name> <properties...>',
      summary: `define a table; each property is NAME:TYPE[:required], with a type of ${TYPES.join(', ')}`,
      examples: ['dgc table create fish species:string:required temperature:float position:location'],
    },
    async (session, name: string, properties: string[]) => {
      const table = { name, properties: properties.map(parseProperty) };
      await session.committed(await session.writer.createTable(table), `Created the table ${quote(name)}.`);
    },
  );

  clientCommand(
    group,
    { usage: 'show <name>', summary: "show a table's properties", examples: ['dgc table show fish'] },
    async (session, name: string) => {
      const table = await requireTable(session, name);
      const rows = table.properties.map(({ name, type, required }) => [name, type, required ? 'yes' : 'no']);
      await session.show(table, () => printTable(['PROPERTY', 'TYPE', 'REQUIRED'], rows, ''));
    },
  );

  clientCommand(
    group,
    { usage: 'list', summary: 'list all tables', examples: ['dgc table list'] },
    async (session) => {
      const tables = (await collect(session.reader.tables())).sort((left, right) =>
        compareText(left.name, right.name),
      );
      const rows = tables.map(({ name, properties }) => [
        name,
        properties.map((property) => property.name).join(', '),
      ]);
      await session.show(tables, () => printTable(['TABLE', 'PROPERTIES'], rows, 'There are no tables.'));
    },
  );
}
