import { type Logger, destination, pino, stdTimeFunctions } from 'pino';
import { collectDefaultMetrics, Registry } from 'prom-client';

/** One JSON object a line, on standard error. */
export function createLog(verbose = false): Logger {
  const options = {
    level: verbose ? 'debug' : 'info',
    base: null,
    timestamp: stdTimeFunctions.isoTime,
    formatters: { level: (level: string) => ({ level }) },
  };
  return pino(options, destination({ fd: 2, sync: true }));
}

export function createRegistry(): Registry {
  const register = new Registry();
  collectDefaultMetrics({ register });
  return register;
}

/** Resolves at SIGINT or SIGTERM. Repeats are ignored, since npm passes on a Ctrl-C that we also get directly. */
export function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => resolve());
  });
}
