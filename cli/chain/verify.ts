import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DgcError } from '../../client/errors.js';
import { jsonBody } from '../../client/http.js';
import type { Rest } from '../../client/rest.js';
import { NAMESPACE } from '../../family/addresses.js';
import { Auditor, type ClaimedChanges, WrongBlock } from '../../ledger/auditor.js';
import { createHandler } from '../../processor/handler.js';
import { summaryOf } from '../../sawtooth/blocks.js';
import { fromBase64 } from '../../sawtooth/encoding.js';
import type { Block } from '../../sawtooth/generated/envelope.js';
import type { BlockJson, ReceiptJson } from '../../sawtooth/rest-json.js';
import { blockOf } from '../../sawtooth/signed-json.js';
import type { StateChanges } from '../../sawtooth/state-root.js';
import { Failure } from '../failures.js';
import { printLine, printRows, Progress } from '../output.js';
import type { Session } from '../session.js';
import { blocksUpTo, chainHead } from './blocks.js';

const RECEIPTS_PER_REQUEST = 100;
const RECEIPT_NOT_FOUND = '80';

async function receiptChanges(rest: Rest, ids: string[]): Promise<StateChanges[]> {
  const found = new Map<string, StateChanges>();
  for (let start = 0; start < ids.length; start += RECEIPTS_PER_REQUEST) {
    const body = jsonBody(ids.slice(start, start + RECEIPTS_PER_REQUEST));
    for (const { id, state_changes: changes } of await rest.data<ReceiptJson[]>({
      path: '/receipts',
      body,
    })) {
      found.set(
        id,
        new Map(
          changes.map(({ address, type, value = '' }) => [
            address,
            type === 'SET' ? fromBase64(value) : undefined,
          ]),
        ),
      );
    }
  }
  return ids.map((id) => found.get(id) ?? new Map());
}

async function foreignState(rest: Rest, head: string): Promise<StateChanges> {
  const state = new Map<string, Uint8Array>();
  for await (const page of rest.pages<{ address: string; data: string }>('/state', { head, limit: 1000 })) {
    for (const { address, data } of page.data)
      if (!address.startsWith(NAMESPACE)) state.set(address, fromBase64(data));
  }
  return state;
}

function claimsFrom(rest: Rest): ClaimedChanges {
  return async (transactions, block) => {
    try {
      return await receiptChanges(
        rest,
        transactions.map(({ id }) => id),
      );
    } catch (error) {
      if (!(error instanceof DgcError && error.values.error === RECEIPT_NOT_FOUND)) throw error;
      const { id, number } = summaryOf(block);
      if (number > 0)
        throw new WrongBlock(number, "the validator has no receipt for another family's transaction in it.");
      // Sawtooth 1.0 keeps no receipts for the genesis block.
      return [await foreignState(rest, id)];
    }
  };
}

function readable(json: BlockJson, auditor: Auditor): Block {
  try {
    const block = blockOf(json);
    summaryOf(block);
    return block;
  } catch {
    throw auditor.wrong('what the API gave for it is not a block.');
  }
}

async function audit(rest: Rest, auditor: Auditor): Promise<void> {
  const head = await chainHead(rest);
  const progress = new Progress();
  try {
    for await (const json of blocksUpTo(rest, head)) {
      await auditor.check(readable(json, auditor));
      progress.update(() => `Checked ${auditor.summary.blocks} of ${head.number + 1} blocks`);
    }
  } finally {
    progress.clear();
  }
  if (auditor.summary.head !== head.id)
    throw auditor.wrong(`the chain ends without reaching the head that the API names, ${head.id}.`);
}

export async function verify(session: Session): Promise<void> {
  const { rest } = session;
  const scratch = mkdtempSync(join(tmpdir(), 'dgc-verify-'));
  const tidy = (): void => rmSync(scratch, { recursive: true, force: true });
  process.once('exit', tidy).once('SIGINT', () => process.exit(130));
  const auditor = new Auditor(scratch, createHandler(), claimsFrom(rest));
  try {
    await audit(rest, auditor);
  } catch (error) {
    throw error instanceof WrongBlock
      ? new Failure(error.message, 'CHAIN_WRONG', { block: String(error.blockNumber) })
      : error;
  } finally {
    await auditor.close();
  }

  const { blocks, head, stateRoot, replayed, takenFromReceipts, blockSigners } = auditor.summary;
  const report = {
    ...auditor.summary,
    takenFromReceipts: Object.fromEntries(takenFromReceipts),
    blockSigners: [...blockSigners],
  };
  await session.show({ valid: true, ...report }, () => {
    printLine('The chain is sound: every signature, link and state root is right.');
    printRows([
      ['Blocks', String(blocks)],
      ['Head', head],
      ['State root', stateRoot],
      ...[...blockSigners].map((key) => ['Block signer', key]),
      ['Run again', `${replayed} of our transactions`],
      ...[...takenFromReceipts].map(([family, count]) => [
        'Not run again',
        `${count} of ${family}, whose changes were taken from receipts`,
      ]),
    ]);
  });
}
