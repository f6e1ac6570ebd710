import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';

const OUT = 'dist/explorer';

const { metafile } = await build({
  entryPoints: ['explorer/main.tsx'],
  outdir: OUT,
  entryNames: '[name]-[hash]',
  chunkNames: '[name]-[hash]',
  bundle: true,
  splitting: true,
  minify: true,
  format: 'esm',
  target: 'es2023',
  metafile: true,
  logLevel: 'warning',
});

const [script = '', { cssBundle = '' } = {}] =
  Object.entries(metafile.outputs).find(([, { entryPoint }]) => entryPoint === 'explorer/main.tsx') ?? [];
const page = readFileSync('explorer/index.html', 'utf8');
writeFileSync(
  join(OUT, 'index.html'),
  page.replace('main.js', basename(script)).replace('main.css', basename(cssBundle)),
);
copyFileSync('explorer/icon.svg', join(OUT, 'icon.svg'));

// The bundle carries other people's code, so it carries their licences too.
const packages = new Set(
  Object.keys(metafile.inputs).flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []),
);
const licences = [...packages].sort().map((folder) => {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  return `${folder.replace(/^.*node_modules\//, '')}\n\n${file ? readFileSync(join(folder, file), 'utf8') : ''}`;
});
writeFileSync(join(OUT, 'licences.txt'), licences.join(`\n${'-'.repeat(80)}\n`));
