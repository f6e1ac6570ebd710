import { type Command, Option } from 'commander';
import { quote } from '../../family/bytes.js';
import { clientCommand } from '../session.js';
import { parseAssignments } from './assignments.js';
import { addRecordList } from './record-list.js';
import { addRecordReads, requireRecord } from './record-reads.js';
import { requireTable } from './table.js';

export function addRecordCommands(program: Command): void {
  const group = program.command('record').description('track goods and their readings');

  clientCommand(
    group,
    {
      usage: 'create <record> [values...]',
      summary: 'create a record that you own and hold; each value is NAME=VALUE',
      examples: ['dgc record create fish-456 --table fish species=cod position=69.65,18.96'],
      options: [new Option('--table <name>', 'its table').makeOptionMandatory()],
    },
    async (session, recordId: string, assignments: string[], { table }: { table: string }) => {
      const { writer } = session;
      const values = parseAssignments(await requireTable(session, table), assignments);
      await session.committed(
        await writer.createRecord({ recordId, table, values }),
        `Created the record ${quote(recordId)}.`,
      );
    },
  );

  clientCommand(
    group,
    {
      usage: 'update <record> <values...>',
      summary: 'report values; each is NAME=VALUE',
      examples: ['dgc record update fish-456 temperature=-1.5 position=68.44,17.43'],
    },
    async (session, recordId: string, assignments: string[]) => {
      const { writer } = session;
      const { table } = await requireRecord(session, recordId);
      const values = parseAssignments(await requireTable(session, table), assignments);
      await session.committed(
        await writer.updateProperties({ recordId, values }),
        `Updated the record ${quote(recordId)}.`,
      );
    },
  );

  clientCommand(
    group,
    {
      usage: 'finalize <record>',
      summary: 'close a record for good',
      examples: ['dgc record finalize fish-456'],
    },
    async (session, recordId: string) => {
      await session.committed(
        await session.writer.finalizeRecord({ recordId }),
        `The record ${quote(recordId)} is final.`,
      );
    },
  );

  addRecordReads(group);
  addRecordList(group);
}
