import { testLedger } from './node.js';

/** Gives a way to open ledgers, each of which `later` closes. */
export function ledgerOpener(later) {
  return async (options) => {
    const node = await testLedger(options);
    later(node.close);
    return node;
  };
}
