import { expect } from 'chai';
import { tempFolder } from './basics.js';
import { dgc, up } from './processes.js';

/** Call inside a `describe`: one user, with a ledger running. A command is its words, then any arguments with spaces. */
export function shell(upFlags = []) {
  const env = { DGC_HOME: tempFolder() };
  let node;
  before(async () => {
    node = await up(upFlags, { env });
    Object.assign(env, { DGC_URL: node.restUrl, DGC_API: node.apiUrl });
  });
  after(() => node.stop());

  async function expecting(status, words, ...rest) {
    const result = await dgc([...words.split(' '), ...rest], { env });
    expect(result.status, result.stdout + result.stderr).to.equal(status);
    return result;
  }
  const run = async (...command) => (await expecting(0, ...command)).stdout;
  return {
    env,
    run,
    expecting,
    json: async (...command) => JSON.parse(await run(...command, '--json')),
    fails: async (...command) => (await expecting(...command)).stderr,
  };
}
