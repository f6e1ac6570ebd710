import type { ComponentChildren, VNode } from 'preact';
import type { AuditLog } from '../../client/audit/shapes.js';
import type { Decision } from '../../client/decisions/shapes.js';
import type { DocumentInfo } from '../../client/documents/shapes.js';
import { useList } from '../core/api.js';
import { href } from '../core/router.js';
import { Amount, DecisionState } from '../decisions/parts.js';
import { CopyTag, documentLink, documentTitle, LinkNote } from '../documents/pages.js';
import { Listed } from '../parts/data.js';
import { Card } from '../parts/layout.js';
import { inWords, nameOf } from '../parts/text.js';

/** A card of what another domain has tied to a record, shown only if there is any. */
function Linked<Item>({
  title,
  route,
  id,
  children,
}: {
  title: string;
  route: string;
  id: string;
  children: (item: Item) => ComponentChildren;
}): VNode | null {
  const list = useList<Item>(route, { record: id, limit: 10 });
  if (!list.data?.items.length) return null;
  return (
    <Card title={title}>
      <Listed from={list} empty="">
        {(items) => (
          <ul class="rows">
            {items.map((item, row) => (
              <li key={row}>{children(item)}</li>
            ))}
          </ul>
        )}
      </Listed>
    </Card>
  );
}

export function RecordLinks({ id }: { id: string }): VNode {
  return (
    <>
      <Linked<Decision> title="Paid on delivery" route="/decisions" id={id}>
        {(decision) => (
          <>
            <span>
              <a class="strong" href={href('decisions', decision.id)}>
                {inWords(decision.actType)} of {decision.authorityId}
              </a>{' '}
              <DecisionState decision={decision} />
            </span>
            <small class="quiet">
              <Amount of={decision.spent} /> of <Amount of={decision.maximumValue} /> paid
            </small>
          </>
        )}
      </Linked>
      <Linked<DocumentInfo> title="Documents" route="/documents" id={id}>
        {(document) => (
          <>
            <a class="strong" href={documentLink(document)}>
              {documentTitle(document)}
            </a>
            <small class="quiet">
              {document.contentType}, from {nameOf(document.submitter)} <CopyTag {...document} />
            </small>
            <LinkNote {...document} />
          </>
        )}
      </Linked>
      <Linked<AuditLog> title="Forms" route="/audit-logs" id={id}>
        {({ responseId, length, opener }) => (
          <>
            <a class="strong" href={href('audit-logs', responseId)}>
              {responseId}
            </a>
            <small class="quiet">
              {length} events, from {nameOf(opener)}
            </small>
          </>
        )}
      </Linked>
    </>
  );
}
