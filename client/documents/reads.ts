import { parseDocument } from '../../family/documents/jws.js';
import { inDagOrder, type Timeline, timelineOf } from '../../family/documents/order.js';
import { documentPrefix, documentSlot, updatePrefix } from '../../family/documents/slots.js';
import * as stored from '../../family/generated/messages.js';
import { sha256Hex } from '../../family/hash.js';
import { type Api, routeTo } from '../api/api.js';
import { DgcError } from '../errors.js';
import type { Rest } from '../rest.js';
import type { DocumentInfo } from './shapes.js';

export type SignedDocument = Omit<DocumentInfo, 'submittedAt'> & { submittedAt: bigint; jws: string };

export const MAX_CONTENT_BYTES = 16 * 1024 * 1024;

export function viewDocument({ jws, timestamp, recordId, ...entry }: stored.Document): SignedDocument {
  const { contentHash, contentType, algorithm, kid = null, signedAt, prevs, version } = parseDocument(jws);
  const timeline = entry.timeline || entry.reference;
  return {
    ...entry,
    contentHash,
    contentType,
    algorithm,
    kid,
    signedAt,
    prevs,
    timeline,
    version,
    submittedAt: timestamp,
    recordId: recordId || null,
    jws,
  };
}

export async function getDocument(
  rest: Rest,
  network: string,
  reference: string,
): Promise<SignedDocument | undefined> {
  const found = /^[0-9a-f]{64}$/i.test(reference)
    ? await rest.get(documentSlot(network, reference.toLowerCase()))
    : undefined;
  return found && viewDocument(found);
}

export async function* walkDocuments(rest: Rest, network: string): AsyncGenerator<SignedDocument> {
  const documents: SignedDocument[] = [];
  for await (const entry of rest.entries(documentPrefix(network), stored.DocumentContainer))
    if (entry.network === network) documents.push(viewDocument(entry));
  yield* inDagOrder(documents);
}

/** The timeline that a document starts or belongs to. */
export async function getTimeline(
  rest: Rest,
  network: string,
  reference: string,
): Promise<Timeline<SignedDocument> | undefined> {
  const member = await getDocument(rest, network, reference);
  const first = member && (await getDocument(rest, network, member.timeline));
  if (first === undefined) return undefined;
  const updates: SignedDocument[] = [];
  for await (const pointer of rest.entries(
    updatePrefix(network, first.reference),
    stored.DocumentPointerContainer,
  )) {
    const update = await getDocument(rest, network, pointer.reference);
    if (update?.timeline === first.reference) updates.push(update);
  }
  return timelineOf(first, updates);
}

export async function storeContent(api: Api, content: Uint8Array | string): Promise<void> {
  if (content.length > MAX_CONTENT_BYTES)
    throw new DgcError(
      'CONTENT_TOO_LARGE',
      `A server keeps contents of up to ${MAX_CONTENT_BYTES} bytes.`,
      'Keep it elsewhere.',
    );
  await api.json({
    ...routeTo('/api/contents/:hash', { hash: sha256Hex(content) }),
    method: 'PUT',
    body: { type: 'application/octet-stream', content },
  });
}

export async function getContent(api: Api, hash: string): Promise<Uint8Array | undefined> {
  const answer = await api.send({ ...routeTo('/api/contents/:hash', { hash }), maxBytes: MAX_CONTENT_BYTES });
  if (answer.status === 404) return undefined;
  if (answer.status !== 200) api.parse(answer);
  if (sha256Hex(answer.body) === hash) return answer.body;
  throw new DgcError(
    'CONTENT_MISMATCH',
    `What ${api.url} gave does not have the hash ${hash}.`,
    'Get it from someone else: that copy is damaged or forged.',
  );
}
