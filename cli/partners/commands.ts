import type { Command } from 'commander';
import { addFileCommand } from './add.js';
import { addExportCommand } from './export.js';
import { addIdentifyCommand } from './identify.js';

/** They join groups that are there already. */
export function addPartnerCommands(program: Command): void {
  for (const group of program.commands) {
    if (group.name() === 'record') addIdentifyCommand(group);
    if (group.name() !== 'trace') continue;
    addFileCommand(group);
    addExportCommand(group);
  }
}
