import { randomUUID } from 'node:crypto';
import { createReadStream, existsSync } from 'node:fs';
import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { Type } from '@sinclair/typebox';
import { MAX_CONTENT_BYTES } from '../../client/documents/reads.js';
import { Sha256 } from '../../client/documents/shapes.js';
import { sha256Hex } from '../../family/hash.js';
import { ApiError, bytesOf, found, type Routes, type ServerParts } from '../api/routes.js';

type OfHash = { Params: { hash: string } };

/** The document may have been committed only a moment ago. */
const INDEX_WAIT_MS = 2000;

/** Whatever is in it, a browser saves it and runs nothing. */
const DOWNLOAD_HEADERS = {
  'content-type': 'application/octet-stream',
  'content-security-policy': "default-src 'none'; sandbox",
};

function fileOf({ folder }: ServerParts, hash: string): string {
  return join(folder, 'contents', hash);
}

function isNamed({ index }: ServerParts, hash: string): boolean {
  return index.first(['content of', hash]) !== undefined;
}

export function hasContent(parts: ServerParts, hash: string): boolean {
  return isNamed(parts, hash) && existsSync(fileOf(parts, hash));
}

/** Under its name only once it is whole and on disk. */
async function save(file: string, content: Buffer): Promise<void> {
  const partial = `${file}.${randomUUID()}`;
  try {
    await mkdir(dirname(file), { recursive: true });
    await writeFile(partial, content, { flush: true });
    await rename(partial, file);
  } catch (error) {
    await rm(partial, { force: true });
    throw new ApiError(
      507,
      'CANNOT_STORE',
      `The server cannot store the content (${(error as NodeJS.ErrnoException).code}).`,
    );
  }
}

export function addContentRoutes(routes: Routes): void {
  const { app, parts } = routes;
  const params = Type.Object({ hash: Sha256 });

  app.get<OfHash>(
    '/api/contents/:hash',
    { schema: { summary: 'Download a content, by its SHA-256', params } },
    async ({ params: { hash } }, reply) => {
      const file = found(
        hasContent(parts, hash) ? fileOf(parts, hash) : undefined,
        'content with the hash',
        hash,
      );
      return reply
        .headers({ ...DOWNLOAD_HEADERS, 'content-disposition': `attachment; filename="${hash}"` })
        .send(createReadStream(file));
    },
  );

  const schema = {
    summary: `Store a content of up to ${MAX_CONTENT_BYTES} bytes that a committed document names`,
    params,
  };
  app.put<OfHash>('/api/contents/:hash', { schema, bodyLimit: MAX_CONTENT_BYTES }, async (request, reply) => {
    const { hash } = request.params;
    if (sha256Hex(bytesOf(request)) !== hash)
      throw new ApiError(400, 'CONTENT_MISMATCH', 'The body does not have that hash.');
    if (!(await parts.follower.until(() => isNamed(parts, hash), INDEX_WAIT_MS)))
      throw new ApiError(409, 'CONTENT_NOT_NAMED', 'No committed document names that hash.');
    await save(fileOf(parts, hash), bytesOf(request));
    return reply.code(201).send({ data: { hash } });
  });
}
