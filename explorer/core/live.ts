import type { Status } from '../../client/api/shapes.js';
import { Store } from './store.js';

/** Where the page was served from, which may be under a proxy's path. */
export const SERVER = new URL('.', location.href).href;

export type Connection = 'connecting' | 'live' | 'no server' | 'no validator';

export const connection = new Store<Connection>('connecting');
/** Goes up whenever what is on the page may be out of date. */
export const revision = new Store(0);

const REFRESH_EVERY_MS = 750;
const RECONNECT_MS = 2000;
let cooling = false;
let wanted = false;

/** At once, but no more often than a person could follow. */
export function refresh(): void {
  wanted = cooling;
  if (cooling) return;
  cooling = true;
  revision.set(revision.value + 1);
  setTimeout(() => {
    cooling = false;
    if (wanted) refresh();
  }, REFRESH_EVERY_MS);
}

/** A hidden tab lets go of its stream, as a browser allows one host only six connections. */
export function stayLive(): void {
  let source: EventSource | undefined;
  let opened = false;
  function listen(): void {
    source?.close();
    if (document.hidden) return;
    const stream = (source = new EventSource(`${SERVER}api/events`));
    stream.addEventListener('open', () => (opened ? refresh() : (opened = true)));
    stream.addEventListener('block', refresh);
    stream.addEventListener('fork', refresh);
    stream.addEventListener('status', ({ data }: MessageEvent<string>) => {
      connection.set((JSON.parse(data) as Status).connected ? 'live' : 'no validator');
    });
    stream.addEventListener('error', () => {
      opened = true;
      connection.set('no server');
      // A browser gives up for good when a proxy answers with an error.
      if (stream.readyState === EventSource.CLOSED) setTimeout(listen, RECONNECT_MS);
    });
  }
  document.addEventListener('visibilitychange', listen);
  listen();
}
