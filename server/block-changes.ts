// What a block changed in our namespace. Its state-delta event cannot tell: Sawtooth makes that from whichever
// receipts it has so far, and any processor can emit an event of that name.
import { NAMESPACE } from '../family/addresses.js';
import { PrefixSet } from '../sawtooth/addresses.js';
import { summaryOf } from '../sawtooth/blocks.js';
import { type Block, type Transaction, TransactionHeader } from '../sawtooth/generated/envelope.js';
import type { StateChange } from '../sawtooth/generated/protocol.js';
import type { Log } from '../sawtooth/log.js';
import {
  blockAt,
  NotServed,
  receiptLookup,
  receiptsOf,
  stateAt,
  type Validator,
} from '../sawtooth/validator-reads.js';

/** The parts of our namespace that these may write, none inside another. */
function writablePrefixes(transactions: Transaction[]): string[] {
  const outputs = transactions
    .flatMap(({ header }) => TransactionHeader.decode(header).outputs)
    .map((output) => (NAMESPACE.startsWith(output) ? NAMESPACE : output))
    .filter((output) => output.startsWith(NAMESPACE));
  const taken = new PrefixSet();
  return outputs.sort().filter((output) => {
    if (taken.covers(output)) return false;
    taken.add(output);
    return true;
  });
}

/** Lists every entry that the block may have written, changed or not: indexing one again does no harm. */
async function changesInState(
  validator: Validator,
  block: Block,
  prefixes: string[],
): Promise<StateChange[]> {
  const { number, stateRoot, previousId } = summaryOf(block);
  const previous = number > 0 ? summaryOf(await blockAt(validator, number - 1)) : undefined;
  if (previous && previous.id !== previousId) throw new Error(`block ${number} is no longer on the chain`);
  const changes: StateChange[] = [];
  for (const prefix of prefixes) {
    const before = previous && (await stateAt(validator, previous.stateRoot, prefix));
    const after = await stateAt(validator, stateRoot, prefix);
    for (const [address, value] of after) changes.push({ address, type: 'SET', value });
    for (const address of before?.keys() ?? [])
      if (!after.has(address)) changes.push({ address, type: 'DELETE', value: new Uint8Array() });
  }
  return changes;
}

/** The last change to each address. Throws rather than give only some of them. */
export async function changesOf(validator: Validator, block: Block, log: Log): Promise<StateChange[]> {
  const { number } = summaryOf(block);
  const transactions = block.batches.flatMap((batch) => batch.transactions);
  // Sawtooth 1.0 keeps no receipts for the genesis block, which seldom has anything of ours.
  if (number === 0 && writablePrefixes(transactions).length === 0) return [];

  const ids = transactions.map(({ headerSignature }) => headerSignature);
  const receipts = await receiptsOf(receiptLookup(validator), ids);
  if (receipts) {
    const ours = receipts
      .flatMap(({ stateChanges }) => stateChanges)
      .filter(({ address }) => address.startsWith(NAMESPACE));
    return [...new Map(ours.map((change) => [change.address, change])).values()];
  }

  log.info({ block: number }, "the validator lacks a block's receipts; reading its changes from state");
  try {
    return await changesInState(validator, block, writablePrefixes(transactions));
  } catch (error) {
    if (!(error instanceof NotServed)) throw error;
    throw new Error(
      `the validator has neither the receipts of block ${number} nor its state; if this lasts, follow another validator with -C`,
      { cause: error },
    );
  }
}
