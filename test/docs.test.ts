import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { REJECTIONS } from '../family/rejections.js';
import { ROOT, start, up } from './support/processes.js';

const read = (file) => readFileSync(join(ROOT, file), 'utf8');

describe('the documentation', () => {
  it('lists every rejection code with its hint (npm run docs rewrites the list)', () => {
    const rows = [...read('docs/reference.md').matchAll(/^\| `([A-Z0-9_]+)` \| [^|]+ \| ([^|]+) \|$/gm)];
    expect(rows.map(([, code, hint]) => [code, hint])).to.eql(
      Object.entries(REJECTIONS).map(([code, { hint }]) => [code, hint]),
    );
  });

  it('lists no code that the tests of the rules leave out', () => {
    const tests = readdirSync(join(ROOT, 'test/processor'))
      .map((file) => read(`test/processor/${file}`))
      .join();
    expect(Object.keys(REJECTIONS).filter((code) => !tests.includes(`'${code}'`))).to.eql([]);
  });

  it('has an example that runs', async () => {
    const node = await up();
    const { stdout, stderr } = await start(['--import', 'tsx', 'examples/handover.ts'], {
      env: { DGC_URL: node.restUrl },
    }).exited;
    await node.stop();
    expect(stdout, stderr).to.match(/REPORTER_NOT_AUTHORIZED\n1.5 °C at .*\n1.2 °C at /);
  });
});
