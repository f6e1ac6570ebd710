import { setTimeout as sleep } from 'node:timers/promises';
import { Router } from 'zeromq';
import { Channel, ChannelError, type Services } from '../../sawtooth/channel.js';
import type { Ledger } from '../ledger.js';
import { MAX_FRAME_BYTES } from '../limits.js';
import { clientServices } from './client-services.js';
import { eventServices } from './event-services.js';
import { RemoteProcessors } from './remote-processors.js';

/** What a peer that reads nothing can make us hold: so many frames in the socket, and so much waiting for it. */
const SOCKET_BACKLOG = 16;
const MAX_UNANSWERED = 1024;
const MAX_UNSENT_BYTES = 128 * 1024 * 1024;
const FULL_RETRY_MS = 10;
const SWEEP_MS = 10_000;

interface Peer {
  channel: Channel;
  heardAt: number;
  unsentBytes: number;
}

/** Sawtooth's component endpoint: one socket for processors, subscribers and other clients. */
export class ZmqEndpoint {
  readonly #socket = new Router({
    // Sending to a peer that is gone or full fails at once, instead of losing the frame or blocking the rest.
    mandatory: true,
    sendTimeout: 0,
    sendHighWaterMark: SOCKET_BACKLOG,
    maxMessageSize: MAX_FRAME_BYTES,
    linger: 0,
    tcpKeepalive: 1,
  });
  readonly #peers = new Map<string, Peer>();
  readonly #processors: RemoteProcessors;
  readonly #subscribers = new Map<Channel, AbortController>();
  readonly #services: Services;
  #sweeper: NodeJS.Timeout | undefined;

  constructor(private readonly ledger: Ledger) {
    this.#processors = new RemoteProcessors(ledger);
    this.#services = {
      PING: () => ({}),
      ...this.#processors.services,
      ...clientServices(ledger),
      ...eventServices(ledger, this.#subscribers),
    };
  }

  get address(): string {
    return this.#socket.lastEndpoint ?? '';
  }

  async listen(host: string, port: number): Promise<void> {
    const ipv6 = host.includes(':');
    this.#socket.ipv6 = ipv6;
    await this.#socket.bind(`tcp://${ipv6 ? `[${host}]` : host}:${port || '*'}`);
    // The event does not say who left, and comes a moment before the socket itself knows.
    this.#socket.events.on('disconnect', () => setTimeout(() => this.#processors.ping(), 20).unref());
    this.#sweeper = setInterval(() => this.#forgetIdleClients(), SWEEP_MS);
    void this.#receive();
  }

  close(): void {
    clearInterval(this.#sweeper);
    for (const { channel } of this.#peers.values()) channel.close();
    this.#socket.close();
  }

  async #receive(): Promise<void> {
    while (!this.#socket.closed) {
      try {
        for await (const [identity, frame] of this.#socket)
          if (identity && frame) this.#deliver(identity, frame);
      } catch (error) {
        this.ledger.log.warn({ err: error }, 'receiving a frame failed');
        await sleep(FULL_RETRY_MS);
      }
    }
  }

  #deliver(identity: Buffer, frame: Buffer): void {
    // An empty frame is a probe, which Sawtooth echoes.
    if (frame.length === 0) return void this.#socket.send([identity, frame]).catch(() => undefined);
    const peer = this.#peerFor(identity);
    peer.heardAt = performance.now();
    const keepsUp = peer.channel.serving < MAX_UNANSWERED && peer.unsentBytes < MAX_UNSENT_BYTES;
    if (keepsUp) return peer.channel.receive(frame);
    this.ledger.log.warn('dropped a peer that sends requests and reads no answers');
    peer.channel.close();
  }

  #peerFor(identity: Buffer): Peer {
    const key = identity.toString('latin1');
    const known = this.#peers.get(key);
    if (known) return known;
    const channel: Channel = new Channel(
      (frame) => {
        peer.unsentBytes += frame.length;
        return this.#transmit(identity, frame, channel).finally(() => (peer.unsentBytes -= frame.length));
      },
      this.#services,
      this.ledger.log,
    );
    channel.closed.addEventListener('abort', () => this.#peers.delete(key));
    const peer = { channel, heardAt: 0, unsentBytes: 0 };
    this.#peers.set(key, peer);
    return peer;
  }

  async #transmit(identity: Buffer, frame: Uint8Array, channel: Channel): Promise<void> {
    for (let pauseMs = 1; !channel.closed.aborted; pauseMs = Math.min(pauseMs * 2, 10 * FULL_RETRY_MS)) {
      try {
        return await this.#socket.send([identity, frame]);
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code === 'EAGAIN') await sleep(pauseMs);
        else channel.close();
      }
    }
    throw new ChannelError('the peer is gone');
  }

  #forgetIdleClients(): void {
    this.#processors.ping();
    for (const { channel, heardAt } of this.#peers.values()) {
      const needed = channel.serving > 0 || this.#processors.has(channel) || this.#subscribers.has(channel);
      if (!needed && performance.now() - heardAt > SWEEP_MS) channel.close();
    }
  }
}
