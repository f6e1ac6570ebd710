import { writeFileSync } from 'node:fs';
import { expect } from 'chai';
import { fileOf } from '../support/basics.js';
import { didKeyOf } from '../support/fides.js';
import {
  attaching,
  auditEvent,
  change,
  outsideSigner,
  plainKeyFile,
  respellings,
  sha256,
} from '../support/papers.js';
import { shell } from '../support/shell.js';

describe('the commands for papers and forms', () => {
  const { run, json, fails, expecting, env } = shell(['--demo']);
  before(() => (env.DGC_KEY = 'demo-sensor'));
  const lines = (...events) => fileOf(events.map((event) => `${JSON.stringify(event)}\r\n`).join(''));

  it('publish, update, fetch and verify a document, linked by a reporter', async () => {
    const [first, second] = [fileOf('calibrated'), fileOf('calibrated again')];
    expect(await fails(1, 'document publish --record cod-001', first)).to.contain('SIGNER_NOT_INVOLVED');
    const reference = (await run('document publish --record salmon-002', first)).trim();
    const { reference: update } = await json(`document update ${reference}`, second);
    expect([await run(`document get ${update}`), (await json(`document show ${reference}`)).recordId]).to.eql(
      ['calibrated again', 'salmon-002'],
    );
    expect((await json(`document log ${reference}`)).versions.map(({ version }) => version)).to.eql([0, 1]);
    expect(await run('document verify')).to.contain('Documents checked: 7.');
    expect(await fails(1, `document verify ${update} --content`, first)).to.contain('CONTENT_MISMATCH');

    writeFileSync(`${env.DGC_HOME}/demo/contents/${sha256('calibrated')}`, 'forged');
    expect(await fails(1, `document get ${reference}`)).to.contain('does not have the hash');
  });

  it("submit a document signed elsewhere, without an editor's BOM and newline", async () => {
    const signer = await outsideSigner('ES512');
    const jws = await signer.sign({ kid: 'lab' }, 'report');
    await run('document add-key --network labs lab', fileOf(JSON.stringify(signer.jwk)));
    const text = `\ufeff${jws} \r\n\r\n`;
    const { stdout, stderr } = await expecting(
      0,
      'document submit --network labs',
      fileOf(text),
      '--content',
      fileOf('report'),
    );
    expect(stdout).to.equal(`${sha256(jws)}\n`);
    expect(stderr)
      .to.contain('trimmed')
      .and.contain(`not the file's hash, ${sha256(text)}`);
    const exact = await signer.sign({ prevs: [sha256(jws)] });
    expect((await expecting(0, 'document submit --network labs', fileOf(exact))).stderr).to.equal('');
  });

  it('show a copy as a copy, and who named its record', async () => {
    const original = (await json('document log')).find(({ recordId }) => recordId === 'salmon-002');
    const { flattened } = respellings(original.jws);
    const [submit, copy] = ['document submit --record salmon-002', sha256(flattened)];
    expect(await fails(1, submit, fileOf(flattened))).to.contain('DOCUMENT_IS_COPY');
    const note = `${copy} is a copy of ${original.reference}`;
    expect((await expecting(0, `${submit} --allow-copy`, fileOf(flattened))).stderr).to.contain(note);
    expect(await run(`document show ${copy}`)).to.match(
      /Copy of[^]*Superseded by[^]*salmon-002, named by the signer/,
    );
    for (const command of ['log', 'verify'])
      expect(await run(`document ${command} ${copy}`)).to.contain(note);
  });

  it("attest with the upstream SDK's plain key file, and list what it issued", async () => {
    const [ann, ben] = ['ann', 'ben'].map(didKeyOf);
    const { stderr } = await expecting(
      0,
      `trust attest ${ben.did} 70 --did`,
      fileOf(JSON.stringify(plainKeyFile(ann))),
    );
    expect(stderr).to.contain('is not encrypted');
    expect(await run(`trust list ${ann.did} --issued`)).to.match(new RegExp(`SUBJECT.*\n${ben.did} +70`));
  });

  it('list every fault of an event, offline', async () => {
    const { stdout } = await expecting(
      1,
      'audit validate',
      lines(auditEvent({ sequence: 1 }), auditEvent({ actor: { kind: 'cat' }, changes: [{ op: 'set' }] })),
    );
    expect(stdout.match(/line \d, \S+/g)).to.eql(
      ['/sequence', '/actor/kind', '/changes/0/path', '/changes/0/valueClass'].map(
        (path) => `line 2, ${path}:`,
      ),
    );
  });

  it('append a file once, warn of clear values, and export what verifies offline', async () => {
    const unnumbered = auditEvent({
      eventId: undefined,
      recordedAt: undefined,
      changes: [change('set', 'n', { after: 'BIG' })],
    });
    const file = fileOf(
      JSON.stringify([unnumbered, auditEvent(attaching('photo'))], null, 2).replace(
        '"BIG"',
        '12345678901234567890',
      ),
    );
    expect(
      await expecting(0, 'audit append --record salmon-002', file).then(({ stderr }) => stderr),
    ).to.contain('cannot forget');
    expect(await json('audit append --record salmon-002', file)).to.eql({ appended: 0, alreadyThere: 2 });
    expect(Object.keys((await json('audit show resp --at 1')).values)).to.eql(['n']);

    const exported = await run('audit export resp');
    expect(exported).to.contain('"after":12345678901234567890');
    expect(await json('audit verify', fileOf(exported))).to.eql(await json('audit verify resp'));
    expect((await json('audit verify resp --file', fileOf('bytes'))).attachment).to.equal('photo');
    expect(await fails(1, 'audit verify resp --file', fileOf('other'))).to.contain(
      'none of the live attachments',
    );
    expect(await fails(1, 'audit verify', fileOf(exported.replace('"path":"n"', '"path":"m"')))).to.match(
      /line 2 .* PRIOR_HASH_MISMATCH/,
    );
    expect(await fails(1, 'audit append', fileOf(exported.replace('"path":"n"', '"path":"m"')))).to.contain(
      'EVENT_ID_EXISTS',
    );
  });

  it('keep clear values off the ledger when asked to, and still append a file once', async () => {
    const file = lines(
      auditEvent({
        responseId: 'private',
        eventId: undefined,
        changes: [change('set', 'name', { after: 'Hidden Name' })],
      }),
    );
    expect([
      (await json('audit append --hash-values', file)).appended,
      (await json('audit append --hash-values', file)).appended,
    ]).to.eql([1, 0]);
    expect(await run('audit export private'))
      .to.contain('sha256-salted:')
      .and.not.contain('Hidden');
  });
});
