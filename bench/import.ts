import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Figure, millisecondsOf, times } from './measure.js';
import { DGC, launch, scratch, SIGNER, up } from './programs.js';
import { createRecords } from './workload.js';

/** A run that outgrew this heap would crash, and the benchmark with it. */
const HEAP_MB = 192;

export async function logger(): Promise<Figure[]> {
  const [node, folder] = [await up(), scratch()];
  const [key, file] = [join(folder, 'key.priv'), join(folder, 'log.csv')];
  writeFileSync(key, SIGNER.toHex());
  await createRecords(node, 2);

  async function secondsFor(recordId: string, readings: number): Promise<number> {
    const rows = times(
      readings,
      (row) => `${new Date((1_600_000_000 + row * 60) * 1000).toISOString()},${(row % 80) / 10}`,
    );
    writeFileSync(file, `time,temperature\n${rows.join('\n')}\n`);
    const command = [DGC, 'record', 'import', recordId, file, '--key', key, '--url', node.rest];
    const added = new RegExp(`Readings added +${readings}\n`);
    return (
      (await millisecondsOf(() =>
        launch([`--max-old-space-size=${HEAP_MB}`, ...command], added).then(node.indexed),
      )) / 1000
    );
  }
  const figures = [
    {
      measure: 'Importing 100,000 readings',
      value: await secondsFor('crate-0', 100_000),
      unit: 's',
      atMost: 10,
    },
    {
      measure: `Importing 1,000,000 readings, in a ${HEAP_MB} MB heap`,
      value: await secondsFor('crate-1', 1_000_000),
      unit: 's',
    },
  ];
  await node.stop();
  return figures;
}
