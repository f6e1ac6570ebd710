import { viewDocument } from '../../client/documents/reads.js';
import {
  DocumentDetail,
  DocumentInfo,
  DocumentNetwork,
  DocumentTimeline,
  Sha256,
} from '../../client/documents/shapes.js';
import { PREFIX } from '../../family/addresses.js';
import { timelineOf } from '../../family/documents/order.js';
import { networkNamed } from '../../family/documents/slots.js';
import * as stored from '../../family/generated/messages.js';
import { found, Name, Reverse, type Routes } from '../api/routes.js';
import { type Domain, entryKind, namesStarting } from '../domain.js';
import type { Key } from '../indexing/keys.js';
import { listedRows, pageOf, pageOfMatches, type Row } from '../indexing/paging.js';
import { addContentRoutes, hasContent } from './contents.js';

const MAX_VERSIONS = 1000;

function documentRows(entry: stored.Document): Row[] {
  const { jws, ...document } = viewDocument(entry);
  const { network, reference, depth, timeline, version, contentHash, recordId } = document;
  // By depth, each document comes after all of its prevs.
  const order = [depth, reference, network];
  return [
    ...listedRows('document', order, document, { network, record: recordId ?? undefined }),
    [['document at', reference, network], { order, jws }],
    [['content of', contentHash, reference, network], reference],
    ...(timeline === reference
      ? []
      : [[['update', network, timeline, version, reference], document] satisfies Row]),
  ];
}

function addRoutes(routes: Routes): void {
  const { index } = routes;
  const one = { params: { reference: Sha256 }, query: { network: Name } };

  /** With no network, the default one's or else any. */
  function documentAt(reference: string, network?: string): DocumentInfo & { jws: string } {
    type Place = { order: Key; jws: string };
    const place =
      index.get<Place>(['document at', reference, networkNamed(network)]) ??
      (network ? undefined : index.first<Place>(['document at', reference]));
    const { order, jws } = found(place, 'document', reference);
    return { ...found(index.get<DocumentInfo>(['document', ...order]), 'document', reference), jws };
  }

  routes.list(
    '/document-networks',
    { summary: 'Networks of documents, by name', data: DocumentNetwork },
    (paging) => pageOf(index, ['document network'], paging),
  );
  routes.list(
    '/documents',
    {
      summary: 'Documents, each after all of its prevs',
      query: { network: Name, record: Name, reverse: Reverse },
      data: DocumentInfo,
    },
    ({ network, record, ...paging }) => pageOfMatches(index, 'document', { network, record }, paging),
  );
  routes.one(
    '/documents/:reference',
    { summary: 'A document, with its JWS', ...one, data: DocumentDetail },
    ({ reference, network }) => {
      const document = documentAt(reference, network);
      return { ...document, contentStored: hasContent(routes.parts, document.contentHash) };
    },
  );
  routes.one(
    '/documents/:reference/timeline',
    { summary: 'The timeline that a document is on', ...one, data: DocumentTimeline },
    (query) => {
      const { network, timeline } = documentAt(query.reference, query.network);
      const updates = pageOf<DocumentInfo>(index, ['update', network, timeline], {
        limit: MAX_VERSIONS - 1,
      }).data;
      return timelineOf<DocumentInfo>(documentAt(timeline, network), updates);
    },
  );
  addContentRoutes(routes);
}

export const documents: Domain = {
  entries: [
    entryKind('document network', PREFIX.documentNetwork, stored.DocumentNetworkContainer, (network) => [
      [['document network', network.name], network],
    ]),
    entryKind('document', PREFIX.document, stored.DocumentContainer, documentRows),
    entryKind('document key', PREFIX.documentKey, stored.DocumentKeyContainer),
    entryKind('leaf', PREFIX.documentLeaf, stored.DocumentPointerContainer),
    entryKind('timeline update', PREFIX.documentUpdate, stored.DocumentPointerContainer),
  ],
  search(index, text) {
    const hex = text.toLowerCase();
    const references =
      hex.length < 8
        ? []
        : [
            ...namesStarting<{ order: Key }>(index, 'document at', hex).map(({ order }) => String(order[1])),
            ...namesStarting<string>(index, 'content of', hex),
          ];
    return [...new Set(references)].map((id) => ({ kind: 'document', id, title: id }));
  },
  addRoutes,
};
