import type { Command } from 'commander';

/** Gives the group, for the commands about partners' files. */
export function addTraceCommands(program: Command): Command {
  return program.command('trace').description('follow a lot to its sources, or to where it went');
}
