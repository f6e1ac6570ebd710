import { expect } from 'chai';
import { Client } from '../../client/index.js';
import { fileOf, keyOf } from '../support/basics.js';
import { dgc } from '../support/processes.js';
import { testStack } from '../support/stack.js';

describe('a member who leaves an offer open', () => {
  it('is pointed out when it is removed', async () => {
    const stack = await testStack();
    const [boss, clerk] = ['boss', 'clerk'].map(stack.as);
    const [as] = (await boss.createOrganisation({ name: 'Example Foods' })).created;
    await boss.setMember({ organisation: as, member: clerk.key, permissions: ['goods'] });
    await new Client({ url: stack.node.restUrl, signer: keyOf('clerk'), as })
      .batch()
      .createParticipant({ name: 'Clerk' })
      .createTable({ name: 't', properties: [{ name: 'n', type: 'int' }] })
      .createRecord({ recordId: 'crate', table: 't' })
      .createProposal({ recordId: 'crate', role: 'owner', receiver: clerk.key })
      .submit();
    const flags = ['--url', stack.node.restUrl, '--key', fileOf(keyOf('boss').toHex())];
    const { stderr } = await dgc(['org', 'remove', as, clerk.key, ...flags]).finally(stack.close);
    expect(stderr).to.match(/left open an offer to make Clerk .* the owner of "crate"/);
  });
});
