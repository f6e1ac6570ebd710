import { expect } from 'chai';
import { fileOf } from '../support/basics.js';
import { commandsOn } from '../support/commands.js';

describe('the commands for partners', () => {
  const { as, run, json } = commandsOn(['buyer']);
  const LANDING = `<TransformationEvent><eventTime>2026-01-01T00:00:00Z</eventTime>
    <inputEPCList><epc>urn:example:net</epc></inputEPCList>
    <outputQuantityList><quantityElement><epcClass>urn:epc:class:lgtin:0614141.107346.L1</epcClass></quantityElement></outputQuantityList>
  </TransformationEvent>`;

  it("join a partner's file to a scanned record, and export the trace", async () => {
    await as('buyer')
      .batch()
      .createTable({ name: 'fish', properties: [{ name: 'species', type: 'string' }] })
      .createRecord({ recordId: 'catch', table: 'fish' })
      .submit();
    expect(await run('buyer', 'record identify catch (01)10614141073465(10)L1')).to.contain('should be 4');
    expect(await run('buyer', 'record identify catch (01)10614141073464(10)L1')).to.contain('/10/L1');
    expect(await run('buyer', 'trace add', fileOf('{}'))).to.contain('not EPCIS');
    expect(await json('buyer', 'trace add', fileOf(LANDING))).to.include({ events: 1, lots: 2 });
    expect(await run('buyer', 'trace back catch')).to.match(/urn:example:net .*stated by buyer/);
    expect(await run('buyer', 'trace export catch --format fsma')).to.contain(
      'Transformation input,2026-01-01',
    );
    expect(await run('buyer', 'trace export catch --direction forward')).to.contain(
      'No other lot lies forward',
    );
  });
});
