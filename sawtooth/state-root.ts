import { hash } from 'node:crypto';
import { ADDRESS_LENGTH } from './addresses.js';

/**
 * Sawtooth's tree has a node for every two hex characters of an address, so 35 above each leaf, nearly
 * all with one child. We store only the nodes that branch, and hash our way along the chains between them.
 */
export interface NodeStore {
  get(key: Buffer): Buffer | undefined;
  putSync(key: Buffer, value: Buffer): unknown;
  removeSync(key: Buffer): unknown;
}

/** New data for each address, or undefined to delete it. */
export type StateChanges = ReadonlyMap<string, Uint8Array | undefined>;

/**
 * We write each CBOR length as short as it can be. So does Sawtooth 1.2, except for a leaf's value of 0x10000 to
 * 0xfffff bytes: its crate, cbor-codec 0.7, starts the four-byte range at 0x100000 and gives these eight.
 */
export type LeafEncoding = 'shortest' | 'sawtooth-1.2';

/** A leaf or a branching node. */
interface Subtree {
  path: string;
  hash: string;
}

interface Edge extends Subtree {
  /** The hash that the branch above lists for it: that of the top of the chain which leads down to it. */
  listedHash: string;
}

const TOKEN_LENGTH = 2;
const HASH_LENGTH = 64;
const EDGE_LENGTH = TOKEN_LENGTH + ADDRESS_LENGTH + 2 * HASH_LENGTH;
const TOP_KEY = Buffer.from([0]);

const CBOR_BYTES = 0x40;
const CBOR_MAP = 0xa0;

/** A CBOR type and length, as one character per byte. */
function cborHead(type: number, length: number): string {
  if (length < 24) return String.fromCharCode(type + length);
  if (length < 0x100) return String.fromCharCode(type + 24, length);
  if (length < 0x10000) return String.fromCharCode(type + 25, length >> 8, length & 0xff);
  return String.fromCharCode(type + 26, ...[24, 16, 8, 0].map((shift) => (length >>> shift) & 0xff));
}

function digest(node: Uint8Array): string {
  return hash('sha512', node).slice(0, HASH_LENGTH);
}

function valueHead(length: number, encoding: LeafEncoding): string {
  const head = cborHead(CBOR_BYTES, length);
  const widened = encoding === 'sawtooth-1.2' && length >= 0x10000 && length < 0x100000;
  return widened ? String.fromCharCode(CBOR_BYTES + 27, 0, 0, 0, 0) + head.slice(1) : head;
}

/** {c: {}, v: bytes}, where the bytes are themselves the CBOR of the data. */
function leafHash(data: Uint8Array, encoding: LeafEncoding): string {
  const inner = cborHead(CBOR_BYTES, data.length);
  const opening = `\xa2ac\xa0av${valueHead(inner.length + data.length, encoding)}${inner}`;
  return digest(Buffer.concat([Buffer.from(opening, 'latin1'), data]));
}

/** {c: {token: hash, …}, v: null}, with tokens and hashes as text. */
function innerHash(children: [token: string, hash: string][]): string {
  let node = `\xa2ac${cborHead(CBOR_MAP, children.length)}`;
  for (const [token, childHash] of children) node += `b${token}x@${childHash}`;
  return digest(Buffer.from(`${node}av\xf6`, 'latin1'));
}

export const EMPTY_ROOT = innerHash([]);

function tokenAt(path: string, depth: number): string {
  return path.slice(depth, depth + TOKEN_LENGTH);
}

function edgeFrom(depth: number, { path, hash }: Subtree): Edge {
  let listedHash = hash;
  for (let at = path.length - TOKEN_LENGTH; at >= depth; at -= TOKEN_LENGTH) {
    listedHash = innerHash([[tokenAt(path, at), listedHash]]);
  }
  return { path, hash, listedHash };
}

function sharedPath(left: string, right: string): string {
  let length = 0;
  while (length < left.length && left[length] === right[length]) length++;
  return left.slice(0, length - (length % TOKEN_LENGTH));
}

function branchKey(path: string): Buffer {
  return Buffer.from(`01${path}`, 'hex');
}

function readEdges(store: NodeStore, key: Buffer): Edge[] {
  const stored = store.get(key)?.toString('hex') ?? '';
  const edges: Edge[] = [];
  for (let at = 0; at < stored.length; at += EDGE_LENGTH) {
    const pathAt = at + TOKEN_LENGTH;
    const hashAt = pathAt + ADDRESS_LENGTH;
    edges.push({
      path: stored.slice(pathAt, pathAt + parseInt(stored.slice(at, pathAt), 10)),
      hash: stored.slice(hashAt, hashAt + HASH_LENGTH),
      listedHash: stored.slice(hashAt + HASH_LENGTH, at + EDGE_LENGTH),
    });
  }
  return edges;
}

function writeEdges(store: NodeStore, key: Buffer, edges: Edge[]): void {
  let stored = '';
  for (const { path, hash, listedHash } of edges) {
    stored +=
      String(path.length).padStart(TOKEN_LENGTH, '0') + path.padEnd(ADDRESS_LENGTH, '0') + hash + listedHash;
  }
  store.putSync(key, Buffer.from(stored, 'hex'));
}

/** Applies the changes at `addresses`, which are sorted, to the subtree where they belong. */
function update(
  store: NodeStore,
  changes: StateChanges,
  encoding: LeafEncoding,
  addresses: string[],
  before?: Subtree,
): Subtree | undefined {
  const [first = ''] = addresses;
  const path = sharedPath(sharedPath(first, addresses.at(-1) ?? first), before?.path ?? first);
  if (path.length === ADDRESS_LENGTH) {
    const data = changes.get(path);
    return data && { path, hash: leafHash(data, encoding) };
  }

  const below = path.length + TOKEN_LENGTH;
  const known =
    before?.path === path ? readEdges(store, branchKey(path)) : before ? [edgeFrom(below, before)] : [];
  const children = new Map(known.map((edge) => [tokenAt(edge.path, path.length), edge]));
  for (let start = 0, end = 0; start < addresses.length; start = end) {
    const token = tokenAt(addresses[start] ?? '', path.length);
    while (addresses[end]?.startsWith(token, path.length)) end++;
    const child = update(store, changes, encoding, addresses.slice(start, end), children.get(token));
    if (child) children.set(token, edgeFrom(below, child));
    else children.delete(token);
  }

  const sorted = [...children].sort(([left], [right]) => (left < right ? -1 : 1));
  if (sorted.length < 2) {
    store.removeSync(branchKey(path));
    return sorted[0]?.[1];
  }
  writeEdges(
    store,
    branchKey(path),
    sorted.map(([, edge]) => edge),
  );
  return { path, hash: innerHash(sorted.map(([token, edge]) => [token, edge.listedHash])) };
}

/** Gives the root that Sawtooth would compute. A node on several changed paths is hashed once. */
export function updateStateRoot(
  store: NodeStore,
  changes: StateChanges,
  encoding: LeafEncoding = 'shortest',
): string {
  const [before] = readEdges(store, TOP_KEY);
  if (changes.size === 0) return before?.listedHash ?? EMPTY_ROOT;
  const after = update(store, changes, encoding, [...changes.keys()].sort(), before);
  const top = after ? [edgeFrom(0, after)] : [];
  writeEdges(store, TOP_KEY, top);
  return top[0]?.listedHash ?? EMPTY_ROOT;
}
