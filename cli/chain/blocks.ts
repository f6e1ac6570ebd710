import type { Rest } from '../../client/rest.js';
import { blockPosition } from '../../sawtooth/blocks.js';
import type { BlockJson } from '../../sawtooth/rest-json.js';

const BLOCKS_PER_REQUEST = 50;

export interface ChainHead {
  id: string;
  number: number;
}

export async function chainHead(rest: Rest): Promise<ChainHead> {
  const [newest] = await rest.data<Partial<BlockJson>[]>({ path: '/blocks', query: { limit: 1 } });
  const number = Number(newest?.header?.block_num);
  if (newest?.header_signature === undefined || !Number.isSafeInteger(number)) throw rest.unexpected(200);
  return { id: newest.header_signature, number };
}

/** Oldest first. It counts for itself, as Sawtooth's paging runs past the head when the chain has grown since. */
export async function* blocksUpTo(rest: Rest, head: ChainHead, first = 0): AsyncGenerator<BlockJson> {
  for (let next = first; next <= head.number;) {
    const query = { head: head.id, start: blockPosition(next), limit: BLOCKS_PER_REQUEST, reverse: '' };
    const blocks = await rest.data<BlockJson[]>({ path: '/blocks', query });
    if (!(blocks.length > 0)) return;
    yield* blocks.slice(0, head.number - next + 1);
    next += blocks.length;
  }
}
