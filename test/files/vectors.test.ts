import { expect } from 'chai';
import { Client } from '../../client/index.js';
import { all } from '../support/basics.js';
import { describeWithVectors, sharedFile, vectorText } from '../support/outside.js';
import { dgc } from '../support/processes.js';
import { shell } from '../support/shell.js';

describeWithVectors("loggers' files, through the command", () => {
  const { env, run } = shell();
  let tables = 0;
  before(async () => {
    await run('key new alice');
    env.DGC_KEY = 'alice';
    await run('participant create Alice');
  });

  const made = new Map();
  async function tableOf(properties) {
    if (!made.has(properties.join())) {
      made.set(properties.join(), `table-${++tables}`);
      await run(`table create table-${tables}`, ...properties);
    }
    return made.get(properties.join());
  }
  const client = () => new Client({ url: env.DGC_URL, api: env.DGC_API });
  const stored = async (recordId, property) =>
    (await all(client().history(recordId, property)))
      .map(({ timestamp, value }) => [
        new Date(Number(timestamp) * 1000).toISOString().replace('.000', ''),
        value,
      ])
      .sort(([left], [right]) => (left < right ? -1 : left > right ? 1 : 0));
  async function importInto(recordId, properties, path, flags) {
    await run(`record create ${recordId} --table`, await tableOf(properties));
    return dgc(['record', 'import', recordId, sharedFile(`vectors/files/${path}`), ...flags], { env });
  }

  for (const { file, property, flags, expect: wanted } of JSON.parse(vectorText('files/real.json'))) {
    it(`reads the real ${file}`, async () => {
      const properties = ['temperature:float:unit=°C', 'position:location'];
      const { status, stderr } = await importInto(`real-${file}`, properties, `real/${file}`, flags);
      expect(status, stderr).to.equal(0);
      const rows = (await stored(`real-${file}`, property)).map(([time, value]) =>
        property === 'position' ? [time, value.latitude, value.longitude] : [time, value],
      );
      const readings = [...new Map(rows.map((row) => [row.join(), row])).values()];
      const margin = property === 'position' ? 1e-6 : 0.01;
      expect(readings).to.have.length(wanted.count);
      for (const [[time, ...amounts], [wantedTime, ...wantedAmounts]] of [
        [readings[0], wanted.first],
        [readings.at(-1), wanted.last],
      ]) {
        expect(time).to.equal(wantedTime);
        wantedAmounts.forEach((amount, at) => expect(amounts[at]).to.be.closeTo(amount, margin));
      }
      expect(readings.reduce((sum, [, amount]) => sum + amount, 0) / readings.length).to.be.closeTo(
        wanted.mean,
        0.01,
      );
    });
  }

  const plain = (value) => (typeof value === 'object' ? `${value.latitude},${value.longitude}` : value);
  for (const { file, table, flags, command, expect: wanted, either } of JSON.parse(
    vectorText('files/forms.json'),
  )) {
    it(`${wanted.refusal ? 'does not misread' : 'reads'} ${file}`, async () => {
      const path = sharedFile(`vectors/files/forms/${file}`);
      const name = await tableOf(table);
      const { status, stderr } = command
        ? await dgc([...command.split(' '), path, '--table', name, ...flags], { env })
        : await importInto(file, table, `forms/${file}`, flags);
      const ids = command
        ? (await all(client().records({ table: name }))).map(({ recordId }) => recordId).sort()
        : [file];
      const readingsOf = async (property) =>
        (await Promise.all(ids.map((id) => stored(id, property))))
          .flat()
          .map(([time, value]) => [command ? null : time, plain(value)]);

      if (wanted.refusal && !(either && status === 0)) {
        expect(stderr).to.match(new RegExp(wanted.refusal));
        expect(status).to.be.above(0);
        expect(command ? ids : await readingsOf(table[0].split(':')[0])).to.eql([]);
        return;
      }
      expect(status, stderr).to.equal(0);
      for (const [property, readings] of Object.entries(either ?? wanted))
        expect(await readingsOf(property)).to.eql(readings);
    });
  }
});
