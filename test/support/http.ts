import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';

/** Unlike `fetch`, this sends any header, `Host` and `Upgrade` included. */
export async function ask(url, { body, ...options } = {}) {
  const [response] = await once(request(url, options).end(body), 'response');
  return { status: response.statusCode, text: await text(response) };
}
