import { expect } from 'chai';
import { shell } from '../support/shell.js';

describe('the commands for booleans, enums and structs', () => {
  const { run, json } = shell();

  it('define them, with what is fixed and delayed, and show their values', async () => {
    await run('key new alice');
    await run('participant create Alice');
    await run(
      'table create lots organic:boolean grade:enum:options=A,B species:string:fixed shock:int:delayed size:struct size.width:float:unit=cm',
    );
    expect((await json('table show lots')).properties).to.eql(
      [
        { name: 'organic', type: 'boolean' },
        { name: 'grade', type: 'enum', options: ['A', 'B'] },
        { name: 'species', type: 'string', fixed: true },
        { name: 'shock', type: 'int', delayed: true },
        { name: 'size', type: 'struct', members: [{ name: 'width', type: 'float', unit: 'cm' }] },
      ].map((schema) => ({ ...schema, required: false })),
    );
    await run('record create lot --table lots organic=TRUE grade=b size.width=3');
    expect(await run('record show lot')).to.match(/organic .*yes[^]*grade .*B[^]*width: 3 cm/);
  });
});
