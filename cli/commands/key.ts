import type { Command } from 'commander';
import { PrivateKey } from '../../sawtooth/signing.js';
import { keyFile, keyNames, loadKey, readKeyFile, saveKey } from '../keys.js';
import { withExamples } from '../options.js';
import { printJson, printLine, printTable } from '../output.js';

interface Options {
  json?: boolean;
}

function store(name: string, key: PrivateKey, { json }: Options): void {
  const file = saveKey(name, key);
  if (json) return printJson({ name, publicKey: key.publicKey, file });
  printLine(`Saved the key in ${file}. Its public key is`);
  printLine(key.publicKey);
}

export function addKeyCommands(program: Command): void {
  const group = program.command('key').description('make and list signing keys');
  const command = (usage: string, summary: string, example: string): Command =>
    withExamples(group.command(usage).description(summary).option('--json', 'print JSON'), [example]);

  command('new <name>', 'make a key', 'dgc key new alice').action((name: string, options: Options) =>
    store(name, PrivateKey.generate(), options),
  );

  command(
    'import <name> <file>',
    'copy in a Sawtooth .priv file',
    'dgc key import alice ~/.sawtooth/keys/alice.priv',
  ).action((name: string, file: string, options: Options) => store(name, readKeyFile(file), options));

  command('show [name]', 'print a public key', 'dgc key show alice').action(
    (name: string | undefined, { json }: Options) => {
      const { publicKey } = loadKey(name ?? process.env.DGC_KEY);
      if (json) printJson({ publicKey });
      else printLine(publicKey);
    },
  );

  command('list', 'list your keys', 'dgc key list').action(({ json }: Options) => {
    const keys = keyNames().map((name) => ({ name, publicKey: readKeyFile(keyFile(name)).publicKey }));
    if (json) return printJson(keys);
    const rows = keys.map(({ name, publicKey }) => [name, publicKey]);
    printTable(['NAME', 'PUBLIC KEY'], rows, 'You have no key yet; make one with "dgc key new NAME".');
  });
}
