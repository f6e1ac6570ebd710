import type { Command } from 'commander';
import { exportChain } from '../chain/export.js';
import { importChain } from '../chain/import.js';
import { clientCommand } from '../session.js';

export function addChainCommands(program: Command): void {
  clientCommand(
    program,
    {
      usage: 'verify',
      summary: 'check a whole chain, trusting nobody',
      examples: ['dgc verify', 'dgc verify --url http://validator.example:8008'],
    },
    // Imported here, as it is the one client command that needs LMDB and the rules.
    async (session) => (await import('../chain/verify.js')).verify(session),
  );

  const group = program.command('chain').description('back up a chain, or move it to another ledger');
  clientCommand(
    group,
    {
      usage: 'export <file>',
      summary: 'write all batches to a file, or add the new ones to an earlier export',
      examples: ['dgc chain export backup.batches'],
    },
    exportChain,
  );
  clientCommand(
    group,
    {
      usage: 'import <file>',
      summary: "submit a file's batches in order, skipping those already committed",
      examples: ['dgc chain import backup.batches --url http://validator.example:8008'],
    },
    importChain,
  );
}
