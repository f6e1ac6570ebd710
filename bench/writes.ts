import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { sha256 } from '../sawtooth/encoding.js';
import { createRequire } from 'node:module';
import type * as Libsecp256k1 from 'secp256k1';
import { type Figure, millisecondsOf, percentile, times } from './measure.js';
import { DGC, launch, type Node, SIGNER, up } from './programs.js';
import { commitAll, createRecords, signAll, signUpdates } from './workload.js';

const ROUND = 50_000;

/** The library alone, with its input hashed and decoded beforehand. The best of five, to be hard on ourselves. */
async function signatureRate(): Promise<number> {
  const library = createRequire(import.meta.url)('secp256k1/bindings') as typeof Libsecp256k1;
  const key = Buffer.from(SIGNER.publicKey, 'hex');
  const signed = times(4000, (index) => Buffer.from(`message ${index}`)).map(
    (message) => [Buffer.from(SIGNER.sign(message), 'hex'), sha256(message)] as const,
  );
  let best = Infinity;
  for (let run = 0; run < 5; run++) {
    const verifyAll = (): unknown =>
      signed.map(([signature, hash]) => library.ecdsaVerify(signature, hash, key));
    best = Math.min(best, await millisecondsOf(verifyAll));
  }
  return (signed.length * 1000) / best;
}

/** Transactions a second, until the last is on disk and the query server has indexed it. */
async function rateOf(node: Node, transactions: number): Promise<number> {
  const batches = await signUpdates(node, transactions);
  return (transactions * 1000) / (await millisecondsOf(() => commitAll(node, batches).then(node.indexed)));
}

export async function throughput(): Promise<Figure[]> {
  const node = await up();
  await createRecords(node);
  const [checks, rate] = [await signatureRate(), await rateOf(node, ROUND)];
  const update = { recordId: 'crate-0', values: { temperature: 1 } };
  const lone: number[] = [];
  for (const batch of await signAll(300, () => node.client.batch().updateProperties(update)))
    lone.push(await millisecondsOf(() => commitAll(node, [batch])));
  await node.stop();
  return [
    { measure: 'Signature checks on one core', value: checks, unit: '/s' },
    { measure: 'Reference workload', value: rate, unit: 'tx/s' },
    {
      measure: 'Reference workload, against signature checks',
      value: (100 * rate) / checks,
      unit: '%',
      atLeast: 30,
    },
    { measure: 'A lone transaction, median', value: percentile(lone, 0.5), unit: 'ms', atMost: 15 },
  ];
}

async function perCpuSecond(command: (zmq: string) => string[], ready: RegExp): Promise<number> {
  const node = await up(['--no-processor']);
  const processor = await launch(command(node.zmq), ready);
  await createRecords(node);
  await rateOf(node, 3000);
  const before = await processor.usage();
  await rateOf(node, 10_000);
  const after = await processor.usage();
  await processor.stop();
  await node.stop();
  return 10_000 / (after.cpuSeconds - before.cpuSeconds);
}

export async function processor(): Promise<Figure[]> {
  const ours = await perCpuSecond((zmq) => [DGC, 'processor', '-C', zmq], /"registered"/);
  const hosted = await perCpuSecond(
    (zmq) => ['--import=tsx', 'test/support/sdk-processor.ts', zmq],
    /succeeded/,
  );
  return [
    { measure: 'dgc processor over ZeroMQ', value: ours, unit: 'tx/CPU s' },
    { measure: 'The same handler in sawtooth-sdk', value: hosted, unit: 'tx/CPU s' },
    { measure: 'dgc processor, against sawtooth-sdk', value: ours / hosted, unit: '×', atLeast: 1.5 },
  ];
}

function bytesOf(folder: string, name: string): number {
  const files = readdirSync(folder).filter((file) => file.startsWith(name));
  return files.reduce((sum, file) => sum + statSync(join(folder, file)).blocks * 512, 0);
}

export async function growth(): Promise<Figure[]> {
  const node = await up();
  await createRecords(node);
  const rates = new Map<number, number>();
  let heap = 0;
  const watching = setInterval(
    () => void node.usage().then(({ heapBytes }) => (heap = Math.max(heap, heapBytes))),
    250,
  );
  for (let done = 0; done < 1_100_000; done += ROUND) rates.set(done, await rateOf(node, ROUND));
  clearInterval(watching);
  await node.stop();
  const restartedAt = performance.now();
  const again = await up([], node.folder);
  const restart = performance.now() - restartedAt;
  await again.stop();

  const after = (done: number): number =>
    2 / (1 / (rates.get(done) ?? NaN) + 1 / (rates.get(done + ROUND) ?? NaN));
  const [early, late] = [after(100_000), after(1_000_000)];
  return [
    { measure: 'After 100,000 transactions', value: early, unit: 'tx/s' },
    { measure: 'After 1,000,000 transactions', value: late, unit: 'tx/s' },
    { measure: 'After 1,000,000, against 100,000', value: (100 * late) / early, unit: '%', atLeast: 80 },
    { measure: 'Largest heap on the way', value: heap / 1e6, unit: 'MB', atMost: 512 },
    { measure: 'Ready after a restart', value: restart, unit: 'ms', atMost: 2000 },
    { measure: 'Disk, ledger', value: bytesOf(node.folder, 'ledger') / 1_100_000, unit: 'bytes/tx' },
    { measure: 'Disk, index', value: bytesOf(node.folder, 'index') / 1_100_000, unit: 'bytes/tx' },
  ];
}
