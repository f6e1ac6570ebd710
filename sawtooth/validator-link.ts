import { setTimeout as sleep } from 'node:timers/promises';
import { Dealer } from 'zeromq';
import { Channel, ChannelError, type Services } from './channel.js';
import { randomHex } from './encoding.js';
import { zmqAddressOf } from './listening.js';
import type { Log } from './log.js';

export interface LinkOptions {
  endpoint: string;
  services: Services;
  log: Log;
  /** Registers or subscribes. A validator forgets both when it restarts, so this runs on every connection. */
  onConnect(channel: Channel): Promise<void>;
}

const RECONNECT_MS = 250;

/** A connection to a validator that waits for it to start, and comes back whenever it does. */
export class ValidatorLink {
  readonly #running: Promise<void>;
  #channel: Channel | undefined;
  #stopped = false;
  #ipv6: boolean;

  /** Throws at once if ZeroMQ cannot use the endpoint. */
  constructor(private readonly options: LinkOptions) {
    this.#ipv6 = options.endpoint.includes('[');
    this.#running = this.#keepConnected(this.#dial());
  }

  async close(): Promise<void> {
    this.#stopped = true;
    this.#channel?.close();
    await this.#running;
  }

  #dial(): Dealer {
    const socket = new Dealer({
      // Sawtooth counts a second registration under one identity as a second processor.
      routingId: randomHex(8),
      ipv6: this.#ipv6,
      sendTimeout: 0,
      sendHighWaterMark: 0,
      receiveHighWaterMark: 32,
      linger: 200,
      reconnectInterval: RECONNECT_MS,
      // Notices a validator whose machine vanished. ZeroMQ's own heartbeat is too new for Sawtooth 1.0.
      tcpKeepalive: 1,
      tcpKeepaliveIdle: 10,
      tcpKeepaliveInterval: 5,
      tcpKeepaliveCount: 3,
    });
    const { services, log } = this.options;
    const transmit = (frame: Uint8Array): Promise<void> =>
      socket
        .send(frame)
        .catch((cause: unknown) => Promise.reject(new ChannelError('sending failed', { cause })));
    const channel = new Channel(transmit, { PING: () => ({}), ...services }, log);
    this.#channel = channel;
    channel.closed.addEventListener('abort', () => socket.close());
    socket.events.on('handshake', () => void this.#greet(channel));
    socket.events.on('disconnect', () => channel.close());
    socket.events.on('connect:retry', () => void this.#followName(channel));
    try {
      socket.connect(this.options.endpoint);
    } catch (error) {
      channel.close();
      throw error;
    }
    return socket;
  }

  /** Dials again if the name needs the other version of IP. With `ipv6` always on, `localhost` would mean ::1 alone. */
  async #followName(channel: Channel): Promise<void> {
    const name = /^tcp:\/\/([\w.-]+):/.exec(this.options.endpoint)?.[1];
    const found = name && (await zmqAddressOf(name).catch(() => undefined));
    if (!found || (found.family === 6) === this.#ipv6) return;
    this.#ipv6 = !this.#ipv6;
    channel.close();
  }

  async #greet(channel: Channel): Promise<void> {
    const { endpoint, log, onConnect } = this.options;
    channel.closed.addEventListener('abort', () => {
      if (!this.#stopped) log.warn({ endpoint }, 'lost the validator; waiting for it to come back');
    });
    try {
      await onConnect(channel);
    } catch (error) {
      if (!channel.closed.aborted)
        log.warn({ endpoint, err: error }, 'the validator did not take the connection');
      channel.close();
    }
  }

  async #keepConnected(first: Dealer): Promise<void> {
    for (let socket = first; ; socket = this.#dial()) {
      try {
        for await (const [frame] of socket) if (frame?.length) this.#channel?.receive(frame);
      } catch (error) {
        this.options.log.warn({ err: error }, 'the socket failed');
      }
      this.#channel?.close();
      if (!this.#stopped) await sleep(RECONNECT_MS);
      if (this.#stopped) return;
    }
  }
}
