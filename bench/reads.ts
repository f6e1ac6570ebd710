import { DidKey } from '../client/index.js';
import { type Figure, latencies, percentile, times } from './measure.js';
import { type Node, SIGNER, up } from './programs.js';
import { commitAll, createRecords, signAll } from './workload.js';

/** Spreads indexes over a range, the same way in each run. */
function scattered(index: number, range: number): number {
  return (Math.imul(index + 1, 0x9e3779b1) >>> 4) % range;
}

async function addRecords(node: Node, from: number, to: number): Promise<void> {
  const temperature = times(10, (step) => ({ value: step / 2, timestamp: 1_700_000_000 + step * 600 }));
  const batches = await signAll((to - from) / 100, (round) => {
    const batch = node.client.batch();
    times(100, (index) =>
      batch.createRecord({
        recordId: `lot-${from + round * 100 + index}`,
        table: 'crate',
        values: { temperature },
      }),
    );
    return batch;
  });
  await commitAll(node, batches).then(node.indexed);
}

async function queryTimes({ api }: Node, records: number): Promise<number[]> {
  const filters = ['', `&owner=${SIGNER.publicKey}`, '&table=crate&final=false'];
  const lists = times(
    1000,
    (index) => `${api}/api/records?prefix=lot-${1 + (index % 9)}${filters[index % 3]}`,
  );
  const singles = times(1000, (index) => `${api}/api/records/lot-${scattered(index, records)}`);
  await latencies([...lists, ...singles]);
  return [percentile(await latencies(lists), 0.95), percentile(await latencies(singles), 0.95)];
}

export async function queries(): Promise<Figure[]> {
  const node = await up();
  await createRecords(node, 0);
  await addRecords(node, 0, 10_000);
  const small = await queryTimes(node, 10_000);
  await addRecords(node, 10_000, 100_000);
  const large = await queryTimes(node, 100_000);
  await node.stop();
  return ['A list page', 'A record'].flatMap((what, index) => {
    const [tenth = NaN, whole = NaN] = [small[index], large[index]];
    return [
      { measure: `${what} among 100,000 records, 95th percentile`, value: whole, unit: 'ms', atMost: 20 },
      { measure: `${what}, against a tenth of the data`, value: whole / tenth, unit: '×', atMost: 2 },
    ];
  });
}

export async function reputation(): Promise<Figure[]> {
  const node = await up();
  const keys = times(10_000, () => DidKey.generate());
  const did = (index: number): string => keys[index % keys.length]?.did ?? '';
  for (let start = 0; start < keys.length; start += 500) {
    const batches = await signAll(50, (round) => {
      const batch = node.client.batch();
      keys.slice(start + round * 10, start + round * 10 + 10).forEach((key, offset) => {
        const index = start + round * 10 + offset;
        batch.registerIdentity({ key });
        // One subject from each of ten stretches of the others, so that no pair comes twice.
        times(10, (step) => {
          const subjectDid = did(index + 1 + step * 999 + scattered(index * 10 + step, 999));
          return batch.attest({ issuer: key, subjectDid, trustLevel: 50 + step * 5 });
        });
      });
      return batch;
    });
    await commitAll(node, batches);
  }
  await node.indexed();
  const from = (index: number): string => (index % 2 ? `?from=${did(scattered(index, 9973))}` : '');
  const [first = NaN, ...later] = await latencies(
    times(201, (index) => `${node.api}/reputation/${did(index * 47)}${from(index)}`),
  );
  await node.stop();
  return [
    {
      measure: 'A reputation among 100,000 attestations, 95th percentile',
      value: percentile(later, 0.95),
      unit: 'ms',
      atMost: 100,
    },
    { measure: 'The first reputation, which loads the graph', value: first, unit: 'ms' },
  ];
}
