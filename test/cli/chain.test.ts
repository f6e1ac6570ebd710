import { once } from 'node:events';
import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect } from 'chai';
import { Client } from '../../client/index.js';
import { participantSlot } from '../../family/supply-chain/slots.js';
import { createHandler } from '../../processor/handler.js';
import { BatchList } from '../../sawtooth/generated/envelope.js';
import { all, cleanUp, keyOf, tempFolder } from '../support/basics.js';
import { scriptBatch, scriptHandler, testLedger } from '../support/node.js';
import { dgc } from '../support/processes.js';

describe('the chain commands', () => {
  const later = cleanUp();
  async function ledger(handlers = [createHandler(), scriptHandler()]) {
    const node = await testLedger({ handlers });
    later(node.close);
    const client = (name) => new Client({ url: node.restUrl, signer: keyOf(name) });
    return {
      ...node,
      client,
      join: (name) => client(name).createParticipant({ name }),
      run: (...args) => dgc([...args, '--url', node.restUrl]),
    };
  }

  describe('verify', () => {
    async function story(handlers) {
      const node = await ledger(handlers);
      await node.join('alice');
      await node.settle(await scriptBatch({ set: { aa: 'x', bb: '' }, delete: 'cc' }));
      await node.join('bob');
      return node;
    }

    it('accepts a sound chain, and says what it took from receipts', async () => {
      const node = await story();
      const { status, stdout } = await node.run('verify');
      expect(status).to.equal(0);
      expect(stdout)
        .to.contain(node.ledger.chain.head.stateRoot)
        .and.contain('2 of our transactions')
        .and.match(/1 of script 1.0.*receipts/);
    });

    for (const [fault, tamper] of Object.entries({
      'Block 3 is wrong: its signature': (blocks) =>
        (blocks[3].header.state_root_hash = blocks[2].header.state_root_hash),
      'Block 1 is wrong: in batch .* payload_sha512': (blocks) =>
        (blocks[1].batches[0].transactions[0].payload = 'AAAA'),
      'Block 1 is wrong: in batch .* signature of transaction 1': (blocks) =>
        (blocks[1].batches[0].transactions[0].header.nonce = 'other'),
      'Block 2 is wrong: it does not hold the batches': (blocks) => (blocks[2].batches = []),
      'Block 2 is wrong: block 3 came in its place': (blocks) => blocks.splice(2, 1),
      'Block 2 is wrong: what the API gave': (blocks) => (blocks[2] = {}),
    })) {
      it(`sees through an API that lies: ${fault}`, async () => {
        const node = await story();
        const server = createServer(async (request, response) => {
          const body =
            request.method === 'POST'
              ? {
                  method: 'POST',
                  headers: { 'content-type': 'application/json' },
                  body: Buffer.concat(await all(request)),
                }
              : {};
          const answer = await (await fetch(node.restUrl + request.url, body)).json();
          if (request.url.includes('reverse')) tamper(answer.data);
          response.end(JSON.stringify(answer));
        }).listen(0, '127.0.0.1');
        await once(server, 'listening');
        later(() => server.close());
        const { status, stderr } = await dgc([
          'verify',
          '--url',
          `http://127.0.0.1:${server.address().port}`,
        ]);
        expect(stderr).to.match(new RegExp(`^${fault}`));
        expect(status).to.equal(1);
      });
    }

    it('names the block where a validator ran other rules', async () => {
      const honest = createHandler();
      const generous = {
        ...honest,
        apply: (transaction, context) => honest.apply(transaction, context).catch(() => undefined),
      };
      const node = await story([generous, scriptHandler()]);
      await node.join('bob');
      expect((await node.run('verify')).stderr).to.match(
        /^Block 4 is wrong: the rules refuse .* PARTICIPANT_EXISTS/,
      );

      const lazy = await story([{ ...honest, apply: async () => undefined }, scriptHandler()]);
      expect((await lazy.run('verify')).stderr).to.match(/^Block 1 is wrong: it gives the state root/);
    });

    it("does not let another family's receipt change our state", async () => {
      const { address } = participantSlot(keyOf('alice').publicKey);
      const node = await ledger([
        { ...scriptHandler(), apply: (_, context) => context.set([{ address, data: Buffer.from('x') }]) },
      ]);
      await node.settle(await scriptBatch({}, { outputs: [address] }));
      expect((await node.run('verify')).stderr).to.match(
        /^Block 1 is wrong: .* script 1.0, changes 3bfc81ae/,
      );
    });
  });

  describe('export and import', () => {
    let source;
    let file;
    beforeEach(async () => {
      source = await ledger([createHandler(), scriptHandler(), scriptHandler('sawtooth_settings')]);
      file = join(tempFolder(), 'backup');
      await source.settle(await scriptBatch({}, { familyName: 'sawtooth_settings' }));
      await source.join('alice');
      for (const text of 'abc') await source.settle(await scriptBatch({ append: { aa: text } }));
    });
    const json = async (node, ...args) =>
      JSON.parse((await node.run('chain', ...args, file, '--json')).stdout);

    it('copy a chain to the same state root, and carry on from where they stopped', async () => {
      const target = await ledger();
      expect((await json(source, 'export')).added).to.equal(5);
      expect(BatchList.decode(readFileSync(file)).batches).to.have.length(5);
      expect(await json(target, 'import')).to.eql({ imported: 4, alreadyThere: 0, networkSettings: 1 });

      await source.join('bob');
      expect((await json(source, 'export')).added).to.equal(1);
      expect(await json(target, 'import')).to.eql({ imported: 1, alreadyThere: 4, networkSettings: 1 });
      expect([target.ledger.chain.head.stateRoot, await target.text('aa')]).to.eql([
        source.ledger.chain.head.stateRoot,
        'abc',
      ]);
    });

    it('refuse to import an export that was cut short, and finish it', async () => {
      await json(source, 'export');
      const whole = readFileSync(file);
      for (const size of [whole.length - 1, whole.length >> 1, whole.indexOf('false}') + 6, 16]) {
        truncateSync(file, size);
        expect((await json(source, 'import')).error.message).to.contain('incomplete');
        await json(source, 'export');
        expect(readFileSync(file).equals(whole)).to.equal(true);
      }
    });

    it("never write over another file or another chain's export", async () => {
      await json(source, 'export');
      const other = await ledger();
      expect((await json(other, 'export')).error.message).to.contain('another chain');
      for (const text of ['notes', '\nnotes']) {
        writeFileSync(file, text);
        expect([(await json(source, 'export')).error.code, readFileSync(file, 'utf8')]).to.eql([
          'CHAIN_FILE',
          text,
        ]);
      }
    });

    it('stop at a batch that clashes with the target', async () => {
      const target = await ledger();
      await target.join('alice');
      await json(source, 'export');
      expect((await json(target, 'import')).error).to.include({ code: 'PARTICIPANT_EXISTS' });
    });
  });
});
