import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, extname, join } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import type { FastifyInstance } from 'fastify';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain; charset=utf-8',
};

/** Serves the built explorer. Each file has a route of its own, so no request names a path on disk. */
export function addExplorer(app: FastifyInstance): void {
  const folder = dirname(createRequire(import.meta.url).resolve('#explorer'));
  for (const name of readdirSync(folder)) {
    const bytes = readFileSync(join(folder, name));
    let zipped: Promise<Buffer> | undefined;
    app.get(
      name === 'index.html' ? '/' : `/assets/${name}`,
      { schema: { hide: true } },
      async (request, reply) => {
        const hashed = /-[A-Z0-9]{8}\./.test(name);
        void reply.type(TYPES[extname(name)] ?? 'application/octet-stream');
        void reply.headers({
          'cache-control': hashed ? 'max-age=31536000, immutable' : 'no-cache',
          vary: 'accept-encoding',
        });
        if (!request.headers['accept-encoding']?.includes('gzip')) return bytes;
        void reply.header('content-encoding', 'gzip');
        return (zipped ??= promisify(gzip)(bytes));
      },
    );
  }
}
