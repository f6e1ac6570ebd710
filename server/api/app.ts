import { createRequire } from 'node:module';
import cors from '@fastify/cors';
import swagger from '@fastify/swagger';
import Fastify, {
  type FastifyError,
  type FastifyInstance,
  type FastifyReply,
  type FastifySchemaValidationError,
} from 'fastify';
import type { Registry } from 'prom-client';
import { DgcError } from '../../client/errors.js';
import type { Rest } from '../../client/rest.js';
import { ChannelError } from '../../sawtooth/channel.js';
import type { Log } from '../../sawtooth/log.js';
import type { Domain } from '../domain.js';
import { addChainRoutes, statusOf } from './chain-routes.js';
import { addExplorer } from './explorer-files.js';
import { addForwarding } from './forwarding.js';
import { addNews } from './news.js';
import { ApiError, Routes, type ServerParts } from './routes.js';

export interface AppOptions {
  domains: Domain[];
  rest: Rest;
  corsOrigins: string[];
  registry: Registry;
  log: Log;
}

const SECURITY_HEADERS = {
  'content-security-policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'no-referrer',
};

function explainInvalid([first]: FastifySchemaValidationError[], part: string): Error {
  const { additionalProperty, allowedValues } = (first?.params ?? {}) as {
    additionalProperty?: string;
    allowedValues?: string[];
  };
  if (additionalProperty !== undefined)
    return new Error(`This route takes no parameter ${JSON.stringify(additionalProperty)}.`);
  const rule = allowedValues ? `must be one of ${allowedValues.join(', ')}` : first?.message;
  return new Error(`${first?.instancePath.slice(1) || `The ${part}`} ${rule}.`);
}

export function apiErrorOf(error: FastifyError, log: Log): ApiError {
  if (error instanceof ApiError) return error;
  if (error instanceof ChannelError || (error instanceof DgcError && error.code === 'LEDGER_UNREACHABLE')) {
    return new ApiError(503, 'VALIDATOR_UNREACHABLE', 'The server cannot reach its validator.');
  }
  const { statusCode = 500, message } = error;
  if (statusCode < 500)
    return new ApiError(statusCode, statusCode === 413 ? 'TOO_LARGE' : 'BAD_REQUEST', message);
  log.error({ err: error }, 'a request failed');
  return new ApiError(500, 'INTERNAL', 'The server failed; its log has the cause.');
}

export async function createApp(
  parts: ServerParts,
  { domains, rest, corsOrigins, registry, log }: AppOptions,
): Promise<FastifyInstance> {
  const fail = (error: FastifyError, _request: unknown, reply: FastifyReply): void => {
    const { statusCode, code, message } = apiErrorOf(error, log);
    void reply
      .code(statusCode)
      .type('application/json')
      .send(JSON.stringify({ error: { code, message } }));
  };
  const app = Fastify({
    forceCloseConnections: true,
    routerOptions: { maxParamLength: 2048 },
    ajv: { customOptions: { removeAdditional: false } },
    schemaErrorFormatter: explainInvalid,
    frameworkErrors: fail,
  });
  // Response schemas describe. They must not also coerce or drop what we send.
  app.setSerializerCompiler(() => (data) => JSON.stringify(data));
  app.setErrorHandler(fail);
  app.setNotFoundHandler(() =>
    Promise.reject(new ApiError(404, 'NO_ROUTE', 'There is no such route; /api/openapi.json lists them.')),
  );
  app.addHook('onRequest', async (_request, reply) => void reply.headers(SECURITY_HEADERS));
  if (corsOrigins.length > 0)
    await app.register(cors, {
      origin: corsOrigins.includes('*') ? '*' : corsOrigins,
      methods: 'GET,POST,PUT',
    });

  const { version } = createRequire(import.meta.url)('dgc-ledger/package.json') as { version: string };
  await app.register(swagger, {
    openapi: { openapi: '3.1.0', info: { title: 'dgc-ledger query server', version } },
  });
  app.get('/api/openapi.json', { schema: { hide: true } }, async () => app.swagger());

  const routes = new Routes(app, parts);
  addChainRoutes(routes, domains);
  for (const domain of domains) domain.addRoutes(routes);
  addNews(app, parts);
  await addForwarding(app, rest);
  addExplorer(app);

  app.get(
    '/health',
    { schema: { summary: '200 while the validator is connected, else 503' } },
    async (_request, reply) => {
      const { connected, lag } = statusOf(parts);
      return reply
        .code(connected ? 200 : 503)
        .send({ status: connected ? 'ok' : 'waiting for the validator', lag });
    },
  );
  app.get('/metrics', { schema: { summary: 'For Prometheus' } }, async (_request, reply) =>
    reply.type(registry.contentType).send(await registry.metrics()),
  );
  return app;
}
