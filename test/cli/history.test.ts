import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { tempFolder } from '../support/basics.js';
import { shell } from '../support/shell.js';

describe('the commands that read a history', () => {
  const { run, json, fails, env } = shell();

  it('go by time after an older file, and take days and decimal commas', async () => {
    await run('key new alice');
    await run('participant create Alice');
    await run('table create crate temperature:float');
    await run('record create r --table crate temperature=2,5');
    const file = join(tempFolder(), 'old.csv');
    const hours = Array.from({ length: 600 }, (_, hour) => `${Date.UTC(2024, 0, 1, hour) / 1000},${hour}`);
    writeFileSync(file, `time,temperature\n${hours.join('\n')}`);
    await run('record import r', file);

    const history = async (flags) =>
      (await json(`record history r temperature ${flags}`)).map(({ value }) => value);
    expect((await json('record show r')).properties[0].latest.value).to.equal(2.5);
    expect(await history('--last 2')).to.eql([599, 2.5]);
    expect(await history('--from 2024-01-02 --to 2024-01-02')).to.eql(
      Array.from({ length: 24 }, (_, hour) => 24 + hour),
    );
    expect(await history('--to 2024-01-01T03:00+0100 --last 2')).to.eql([1, 2]);
    expect(await fails(2, 'record history r temperature --from 03/04/2024')).to.contain('such as 2026-03-15');
    expect(await fails(2, 'record update r temperature=1,234')).to.contain('could be 1234 or 1.234');
  }).timeout(60_000);

  it('warn of a slow clock, and take an id with the spaces that it was pasted with', async () => {
    expect(await fails(0, 'record update', ' r ', 'temperature=3')).to.equal('');
    env.NODE_OPTIONS = '--import=data:text/javascript,const{now}=Date;Date.now=()=>now()-30000';
    expect(await fails(0, 'record update r temperature=4')).to.match(/^Warning: .*clock/);
    delete env.NODE_OPTIONS;
    expect((await json('record show', 'r ')).properties[0].latest.value).to.equal(3);
  });
});
