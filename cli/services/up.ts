import { join, resolve } from 'node:path';
import { startLedger } from '../../ledger/start.js';
import { createHandler } from '../../processor/handler.js';
import { measured } from '../../processor/metrics.js';
import { demoKeys, loadDemo, printDemoGuide } from '../demo/demo.js';
import { UsageError } from '../failures.js';
import { home, readKeyList } from '../keys.js';
import { printLine, printRows } from '../output.js';
import { createLog, createRegistry, stopSignal } from './lifetime.js';

export interface UpOptions {
  data?: string;
  host: string;
  zmqHost?: string;
  restPort: number;
  zmqPort: number;
  processor: boolean;
  demo?: boolean;
  allow?: string;
  corsOrigin?: string[];
  verbose?: boolean;
}

function isLoopback(host: string): boolean {
  return /^(localhost|127(\.\d+){3}|::1)$/i.test(host);
}

function exposureWarnings({ host, zmqHost = host, allow }: UpOptions): string[] {
  return [
    !isLoopback(host) &&
      allow === undefined &&
      `listening on ${host} with no allow-list, so anyone who can reach it can write; use --allow FILE`,
    !isLoopback(zmqHost) &&
      `anyone who can reach ZeroMQ on ${zmqHost} can attach a processor; use --zmq-host 127.0.0.1 or a firewall`,
  ].filter((warning) => warning !== false);
}

export async function runUp(options: UpOptions): Promise<void> {
  const { demo = false, processor, allow } = options;
  if (demo && !processor)
    throw new UsageError('The demo needs the processor; leave out --demo or --no-processor.');
  const stopped = stopSignal();
  const log = createLog(options.verbose);
  const registry = createRegistry();
  const folder = resolve(options.data ?? join(home(), demo ? 'demo' : 'data'));
  const allowedKeys = allow === undefined ? undefined : readKeyList(allow);
  const cast = demo ? demoKeys() : undefined;
  for (const { publicKey } of Object.values(cast ?? {})) allowedKeys?.add(publicKey);

  const handlers = processor ? [measured(createHandler(), registry)] : [];
  const node = await startLedger({
    ...options,
    folder,
    handlers,
    log,
    registry,
    allowedKeys,
    corsOrigins: options.corsOrigin,
  });
  try {
    for (const warning of exposureWarnings(options)) log.warn(warning);
    if (cast) await Promise.race([loadDemo(node.restUrl, cast), node.ledger.finished]);
    printLine(`dgc is ready, at block ${node.ledger.chain.head.number}. Stop it with Ctrl-C.`);
    printRows([
      ['  REST API', node.restUrl],
      ['  ZeroMQ', node.zmqUrl],
      ['  Data', folder],
    ]);
    if (cast) printDemoGuide(node.restUrl);
    if (!processor)
      printLine(`Batches will wait for a processor, such as "dgc processor -C ${node.zmqUrl}".`);
    await Promise.race([stopped, node.ledger.finished]);
  } finally {
    await node.close();
  }
}
