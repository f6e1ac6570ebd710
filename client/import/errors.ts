import { DgcError } from '../errors.js';

/** The options that settle what a file leaves open. The command line has a flag for each, and the explorer a field. */
export type Setting = 'timezone' | 'dateOrder' | 'decimal' | 'repeatedHour' | 'map' | 'time' | 'idColumn';

export function fileFault(line: number | undefined, problem: string, setting?: Setting): DgcError {
  const values = { ...(line !== undefined && { line: String(line) }), ...(setting && { setting }) };
  const message = line === undefined ? problem : `Line ${line}: ${problem}`;
  return new DgcError(setting ? 'FILE_AMBIGUOUS' : 'FILE_INVALID', message, 'Nothing was written.', values);
}
