import { expect } from 'chai';
import { build } from 'esbuild';
import { createHandler } from '../../processor/handler.js';
import { cleanUp } from '../support/basics.js';
import { testLedger } from '../support/node.js';
import { describeWithChromium, launchChromium } from '../support/outside.js';
import { ROOT } from '../support/processes.js';

describeWithChromium('the client in a browser', () => {
  const later = cleanUp();

  it('bundles with no native code, signs, commits and reads 64 bits back', async () => {
    const { outputFiles, metafile } = await build({
      stdin: { contents: "export * from 'dgc-ledger/client'", resolveDir: ROOT },
      bundle: true,
      platform: 'browser',
      format: 'esm',
      write: false,
      metafile: true,
    });
    expect(
      Object.keys(metafile.inputs).filter((file) => /node_modules\/(zeromq|lmdb|secp256k1)/.test(file)),
    ).to.eql([]);

    const node = await testLedger({ handlers: [createHandler()] });
    later(node.close);
    const browser = await launchChromium();
    later(() => browser.close());
    const page = await browser.newPage();
    await page.goto(`${node.restUrl}/health`);
    const value = await page.evaluate(async (code) => {
      const { Client, PrivateKey } = await import(
        URL.createObjectURL(new Blob([code], { type: 'text/javascript' }))
      );
      const client = new Client({ url: location.origin, signer: PrivateKey.generate() });
      await client.createParticipant({ name: 'Ægir' });
      await client.createTable({ name: 't', properties: [{ name: 'n', type: 'int' }] });
      await client.createRecord({ recordId: '🐟', table: 't', values: { n: 2n ** 63n - 1n } });
      return (await client.history('🐟', 'n').next()).value.value;
    }, outputFiles[0].text);
    expect(value).to.equal(2n ** 63n - 1n);
  });
});
