import { closeSync, existsSync, fsyncSync, ftruncateSync, openSync, writeFileSync } from 'node:fs';
import type { Rest } from '../../client/rest.js';
import { BadBatch, checkBatch } from '../../sawtooth/batch-check.js';
import type { Batch } from '../../sawtooth/generated/envelope.js';
import type { BlockJson } from '../../sawtooth/rest-json.js';
import { blockOf } from '../../sawtooth/signed-json.js';
import { Failure } from '../failures.js';
import { printLine, Progress } from '../output.js';
import type { Session } from '../session.js';
import { blocksUpTo, type ChainHead, chainHead } from './blocks.js';
import { ChainFile, encodeBatches, encodeMark } from './chain-file.js';

interface Resumption {
  keptBytes: number;
  nextBlock: number;
}

/** Where an earlier export stopped. A file that is anything else is left alone. */
async function resumption(rest: Rest, path: string, head: ChainHead): Promise<Resumption> {
  const afresh = { keptBytes: 0, nextBlock: 0 };
  if (!existsSync(path)) return afresh;
  const file = new ChainFile(path);
  const { lastMark } = file.survey();
  file.close();
  if (file.size === 0) return afresh;
  if (lastMark === undefined)
    throw new Failure(`${path} exists and is not an earlier export; choose another name.`, 'CHAIN_FILE');
  if (lastMark.block === undefined) return afresh;

  const { value: same } = (await blocksUpTo(rest, head, lastMark.block).next()) as IteratorResult<
    BlockJson,
    undefined
  >;
  if (same?.header_signature !== lastMark.id) {
    throw new Failure(
      `${path} is an export of another chain, whose block ${lastMark.block} is not on this one; choose another name.`,
      'CHAIN_FILE',
    );
  }
  return { keptBytes: lastMark.end, nextBlock: lastMark.block + 1 };
}

/** A backup that no ledger would take back must not pass for a good one. */
function checkedBatches(json: BlockJson): Batch[] {
  const { batches } = blockOf(json);
  try {
    batches.forEach(checkBatch);
  } catch (error) {
    throw error instanceof BadBatch
      ? new Failure(`Block ${json.header.block_num} cannot be exported. ${error.message}`, 'CHAIN_WRONG')
      : error;
  }
  return batches;
}

export async function exportChain(session: Session, path: string): Promise<void> {
  const { rest } = session;
  const head = await chainHead(rest);
  const { keptBytes, nextBlock } = await resumption(rest, path, head);
  const progress = new Progress();
  const descriptor = openSync(path, 'a');
  let added = 0;
  let next = nextBlock;
  try {
    ftruncateSync(descriptor, keptBytes);
    if (keptBytes === 0) writeFileSync(descriptor, encodeMark({}));
    for await (const json of blocksUpTo(rest, head, nextBlock)) {
      const batches = checkedBatches(json);
      const mark = { block: next, id: json.header_signature, head: next === head.number };
      writeFileSync(descriptor, Buffer.concat([encodeBatches(batches), encodeMark(mark)]));
      added += batches.length;
      next++;
      progress.update(() => `Exported ${next} of ${head.number + 1} blocks`);
    }
    if (next <= head.number) throw rest.unexpected(200);
    fsyncSync(descriptor);
  } finally {
    progress.clear();
    closeSync(descriptor);
  }
  await session.show({ file: path, block: head.number, head: head.id, added }, () =>
    printLine(`${path} holds the chain up to block ${head.number}. Batches added: ${added}.`),
  );
}
