import { join, resolve } from 'node:path';
import { startServer } from '../../server/start.js';
import { home, readKeyList } from '../keys.js';
import { printLine } from '../output.js';
import { createLog, createRegistry, stopSignal } from './lifetime.js';

export interface ServeOptions {
  connect: string;
  url: string;
  data?: string;
  host: string;
  port: number;
  allowHost?: string[];
  corsOrigin?: string[];
  rebuild?: boolean;
  allow?: string;
  writeLimit?: number;
  verbose?: boolean;
}

export async function runServe(options: ServeOptions): Promise<void> {
  const stopped = stopSignal();
  const server = await startServer({
    ...options,
    folder: resolve(options.data ?? join(home(), 'server')),
    zmqUrl: options.connect,
    restUrl: options.url,
    allowedKeys: options.allow === undefined ? undefined : readKeyList(options.allow),
    allowedHosts: options.allowHost,
    corsOrigins: options.corsOrigin,
    log: createLog(options.verbose),
    registry: createRegistry(),
  });
  try {
    printLine(`The explorer is at ${server.url}, following ${options.connect}. Stop it with Ctrl-C.`);
    await Promise.race([stopped, server.follower.finished]);
  } finally {
    await server.close();
  }
}
