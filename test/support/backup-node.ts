import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';

/**
 * Makes a ledger look like a PBFT node that is not the primary: a refused batch stays PENDING. A test can have it
 * `hold` batches back, answer state as of an older `head`, give a false `status`, or give one `answer` to all writes.
 */
export async function backupNode(restUrl) {
  const forward = (path, type, body) =>
    fetch(restUrl + path, body.length > 0 ? { method: 'POST', body, headers: { 'content-type': type } } : {});
  const node = { posts: [], held: [], hold: false, head: undefined, status: undefined, answer: undefined };
  const server = createServer(async (request, response) => {
    const body = await buffer(request);
    const url = new URL(request.url, restUrl);
    const send = () => forward(url.pathname + url.search, request.headers['content-type'], body);
    if (url.pathname === '/batches') {
      if (node.answer) return response.writeHead(node.answer).end('Plain text');
      node.posts.push(body);
      if (node.hold) return (node.held.push(send), response.writeHead(202).end('{}'));
    }
    if (node.head && url.pathname.startsWith('/state')) url.searchParams.set('head', node.head);
    const answer = await send().catch(() => undefined);
    if (!answer) return response.destroy();
    const json = await answer.json();
    if (url.pathname === '/batch_statuses') {
      json.data = json.data.map(({ id, status }) => {
        const waits = status === 'INVALID' || (status === 'UNKNOWN' && node.held.length > 0 && url.search);
        return { id, status: waits ? 'PENDING' : status, invalid_transactions: [], ...node.status };
      });
    }
    response.writeHead(answer.status).end(JSON.stringify(json));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return Object.assign(node, {
    url: `http://127.0.0.1:${server.address().port}`,
    async release() {
      node.hold = false;
      for (const send of [...node.held]) await send();
      node.held = [];
    },
    close: () => server.close().closeAllConnections(),
  });
}
