// A chain file is a Sawtooth BatchList with marks between the batches, in a field that other readers skip.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import protobuf from 'protobufjs/minimal.js';
import { Batch, BatchList } from '../../sawtooth/generated/envelope.js';
import { Failure } from '../failures.js';
import { explainFileError } from '../text-file.js';

const CHAIN_FILE_FORMAT = 1;

/** Opens the file, then follows the batches of each block. */
export interface Mark {
  dgcChain: number;
  block?: number;
  id?: string;
  /** The block was the head when an export ran. */
  head?: boolean;
}

// Protobuf tags: fields 1 and 15, each with a length.
const BATCH_TAG = 0x0a;
const MARK_TAG = 0x7a;
const LONGEST_HEADING = 6;
const MAX_ENTRY_BYTES = 64 * 1024 * 1024;

export function encodeMark(mark: Omit<Mark, 'dgcChain'>): Uint8Array {
  const json = JSON.stringify({ dgcChain: CHAIN_FILE_FORMAT, ...mark });
  return protobuf.Writer.create().uint32(MARK_TAG).string(json).finish();
}

export function encodeBatches(batches: Batch[]): Uint8Array {
  return BatchList.encode({ batches });
}

interface Entry {
  tag: number;
  start: number;
  end: number;
}

export interface Survey {
  batches: number;
  /** The file stops in the middle of an entry. */
  cutShort: boolean;
  lastMark?: Mark & { end: number };
}

/** Reads one entry at a time, so the file may be of any size. */
export class ChainFile {
  readonly size: number;
  readonly #descriptor: number;

  constructor(readonly path: string) {
    try {
      this.#descriptor = openSync(path, 'r');
      this.size = fstatSync(this.#descriptor).size;
      this.#read(0, 1);
    } catch (error) {
      throw explainFileError(path, error);
    }
  }

  survey(): Survey {
    const survey: Survey = { batches: 0, cutShort: false };
    for (const entry of this.#entries()) {
      if (entry.end > this.size) survey.cutShort = true;
      else if (entry.tag === BATCH_TAG) survey.batches++;
      else survey.lastMark = { ...this.#mark(entry), end: entry.end };
    }
    return survey;
  }

  *batches(): Generator<Batch> {
    for (const entry of this.#entries())
      if (entry.tag === BATCH_TAG) yield this.#decode(entry, (bytes) => Batch.decode(bytes));
  }

  close(): void {
    closeSync(this.#descriptor);
  }

  *#entries(): Generator<Entry> {
    for (let offset = 0; offset < this.size;) {
      const heading = Buffer.concat([this.#read(offset, LONGEST_HEADING)], LONGEST_HEADING);
      const [tag = 0] = heading;
      if ((tag !== BATCH_TAG && tag !== MARK_TAG) || heading.subarray(1).every((byte) => byte > 0x7f))
        throw this.#damaged(offset);
      const reader = protobuf.Reader.create(heading.subarray(1));
      const length = reader.uint32();
      if (length > MAX_ENTRY_BYTES) throw this.#damaged(offset);
      const start = offset + 1 + reader.pos;
      offset = start + length;
      yield { tag, start, end: offset };
    }
  }

  #mark(entry: Entry): Mark {
    const mark = this.#decode(entry, (bytes) => ({ ...(JSON.parse(bytes.toString()) as Mark) }));
    if (mark.dgcChain === CHAIN_FILE_FORMAT) return mark;
    throw new Failure(
      `${this.path} has format ${mark.dgcChain}; upgrade dgc-ledger to read it.`,
      'CHAIN_FILE',
    );
  }

  #decode<T>({ start, end }: Entry, decode: (bytes: Buffer) => T): T {
    try {
      return decode(this.#read(start, end - start));
    } catch {
      throw this.#damaged(start);
    }
  }

  #read(offset: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    return bytes.subarray(0, readSync(this.#descriptor, bytes, 0, length, offset));
  }

  #damaged(offset: number): Failure {
    return new Failure(
      `${this.path} is not a file from "dgc chain export", or is damaged at byte ${offset}.`,
      'CHAIN_FILE',
    );
  }
}
