import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import type { SearchHit } from '../../client/api/shapes.js';
import { useApi } from '../core/api.js';
import { go, href } from '../core/router.js';
import { Loaded } from '../parts/data.js';
import { Card, Empty, Page, Tag } from '../parts/layout.js';
import { Hash } from '../parts/text.js';

/** Each kind has the section of its plural, but for a partner's lot, which has only a trace. */
function linkTo({ kind, id }: SearchHit): string {
  if (kind === 'trace') return href('trace', id);
  return href(kind.replace(' ', '-').replace(/y$/, 'ie').replace(/s$/, 'se') + 's', id);
}

export function SearchPage({ text }: { text: string }): VNode {
  const hits = useApi<SearchHit[]>('/search', { q: text });
  const only = hits.data?.length === 1 ? hits.data[0] : undefined;
  useEffect(() => only && go(linkTo(only), { replace: true }), [only]);
  return (
    <Page kind="Search" title={text}>
      <Card>
        <Loaded from={hits}>
          {(found) =>
            found.length === 0 ? (
              <Empty title="Nothing matches">
                Names and record ids match from their start. Other ids have to be whole.
              </Empty>
            ) : (
              <ul class="rows">
                {found.map((hit) => (
                  <li key={linkTo(hit)} class="spread">
                    <span>
                      <a class="strong" href={linkTo(hit)}>
                        {hit.title}
                      </a>{' '}
                      {['participant', 'organisation'].includes(hit.kind) && <Hash text={hit.id} />}
                    </span>
                    <Tag>{hit.kind}</Tag>
                  </li>
                ))}
              </ul>
            )
          }
        </Loaded>
      </Card>
    </Page>
  );
}
