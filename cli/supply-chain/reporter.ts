import type { Command } from 'commander';
import { quote } from '../../family/bytes.js';
import { Failure } from '../failures.js';
import { publicKeyOf } from '../keys.js';
import { clientCommand, type Session } from '../session.js';
import { propertiesOf, requireRecord } from './record-reads.js';

async function reportedBy(session: Session, recordId: string, reporter: string): Promise<string[]> {
  const names = (await propertiesOf(session, await requireRecord(session, recordId)))
    .filter(({ reporters }) =>
      reporters.some(({ publicKey, authorized }) => authorized && publicKey === reporter),
    )
    .map(({ name }) => name);
  if (names.length > 0) return names;
  throw new Failure(
    `${await session.label(reporter)} reports on nothing of ${quote(recordId)}.`,
    'REPORTER_NOT_AUTHORIZED',
  );
}

export function addReporterCommands(program: Command): void {
  clientCommand(
    program.command('reporter').description("end a reporter's right to report"),
    {
      usage: 'revoke <record> <who> [properties...]',
      summary: 'revoke a reporter from the named properties, or from all',
      examples: ['dgc reporter revoke fish-456 sensor', 'dgc reporter revoke fish-456 sensor temperature'],
    },
    async (session, recordId: string, who: string, named: string[]) => {
      const { writer } = session;
      const reporter = publicKeyOf(who);
      const properties = named.length > 0 ? named : await reportedBy(session, recordId, reporter);
      const commit = await writer.revokeReporter({ recordId, reporter, properties });
      await session.committed(
        commit,
        `${await session.label(reporter)} no longer reports ${properties.join(', ')} on ${quote(recordId)}.`,
      );
    },
  );
}
