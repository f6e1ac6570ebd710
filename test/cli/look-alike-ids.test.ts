import { expect } from 'chai';
import { shell } from '../support/shell.js';

describe('dgc with ids that look alike', () => {
  const { run, json, fails } = shell();
  const ids = async () => (await json('record list')).map(({ recordId }) => recordId);
  before(async () => {
    await run('key new default');
    await run('participant create', ' Alice ');
    await run('table create', 'fish ', 'weight :int');
  });

  it('trims what is typed, and finds it again either way', async () => {
    expect((await json('participant show')).name).to.equal('Alice');
    await run('record create --table', 'fish ', 'A-1 ');
    await run('record update', 'A-1 ', 'weight=1');
    expect(await fails(1, 'record create --table fish', ' A-1')).to.contain('already');
    expect(await ids()).to.eql(['A-1']);
  });

  it('refuses a hidden character, and a twin of what exists', async () => {
    await run('authority create GOV-A');
    for (const [command, id, character] of [
      ['record create --table fish', 'A-1\u200b', 'U+200B'],
      ['record create --table fish', '\u0410-1', 'U+0410'],
      ['authority create', 'GOV\u2013A', 'U+2013'],
    ])
      expect(await fails(1, command, id)).to.contain(character);
    expect(await fails(1, 'table create', 'f\u0456sh', 'a:int')).to.contain('U+0456');
    expect(await ids()).to.eql(['A-1']);
  });
});
