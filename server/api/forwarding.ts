import type { FastifyInstance } from 'fastify';
import type { Rest } from '../../client/rest.js';
import { ApiError } from './routes.js';

const MAX_BATCH_LIST_BYTES = 10 * 1024 * 1024;

/** The routes of Sawtooth's API that the client library needs, so that a browser has one origin for everything. */
const FORWARDED = [
  ['POST', '/batches', 'Submit a BatchList'],
  ['GET', '/batch_statuses', 'Ask how batches fared'],
  ['POST', '/batch_statuses', 'Ask how batches fared'],
  ['GET', '/state', 'List state'],
  ['GET', '/state/:address', 'Read one address'],
] as const;

export function addForwarding(app: FastifyInstance, rest: Rest): void {
  for (const [method, url, summary] of FORWARDED) {
    app.route<{
      Params: { address?: string };
      Querystring: Record<string, string>;
      Body: Buffer | undefined;
    }>({
      method,
      url,
      bodyLimit: MAX_BATCH_LIST_BYTES,
      schema: { summary: `${summary}: forwarded to the Sawtooth REST API` },
      async handler({ params: { address = '' }, query, body, headers, host }, reply) {
        // The path is ours, not the caller's, so that nothing else behind that address can be reached.
        if (!/^[0-9a-f]*$/.test(address))
          throw new ApiError(400, 'BAD_REQUEST', 'An address is lower-case hex.');
        const gone = new AbortController();
        reply.raw.once('close', () => gone.abort());
        const answer = await rest.sendOnce({
          method,
          path: url.replace(':address', address),
          query,
          body: body && { type: headers['content-type'] ?? '', content: body },
          headers: { 'x-forwarded-host': String(headers['x-forwarded-host'] ?? host) },
          deadline: performance.now() + 310_000,
          signal: gone.signal,
        });
        return reply.code(answer.status).type('application/json').send(Buffer.from(answer.body));
      },
    });
  }
}
