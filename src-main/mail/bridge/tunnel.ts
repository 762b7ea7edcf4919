// Carries many TCP connections over one link. The ship opens them, and the gateway connects those that it allows.
import { connect, type Socket } from 'node:net';
import { parseAddress } from '../../../src-shared/address.ts';
import { messageOf } from '../../../src-shared/errors.ts';
import { handOver, write, type Channel } from '../transfer/channel.ts';
import type { Item, ItemOf } from '../transfer/items.ts';

const MOST_CONNECTIONS = 32;

export class Tunnel {
  /** For the user: why a connection was cut. */
  onRefusal: (reason: string) => void = () => {};
  onIdle: () => void = () => {};
  private readonly channel: Channel;
  private readonly destinations: string[];
  private readonly sockets = new Map<number, Socket>();
  private lastId = 0;
  private sending = Promise.resolve();
  private isEnding = false;

  /** `destinations` are the `host:port`s that the other end may ask for. */
  constructor(channel: Channel, destinations: string[] = []) {
    this.channel = channel;
    this.destinations = destinations.map((each) => each.toLowerCase());
  }

  get isIdle(): boolean {
    return this.sockets.size === 0;
  }

  /** Until the ship ends it, or the link fails. */
  async run(): Promise<void> {
    try {
      for (let items: Item[] = []; items.at(-1)?.type !== 'last';) {
        items = await this.channel.take();
        for (const item of items) await this.hear(item);
      }
      await this.channel.hangUp(false);
    } catch (error) {
      if (!this.isEnding) throw error;
    } finally {
      for (const socket of this.sockets.values()) socket.resetAndDestroy();
    }
  }

  carry(socket: Socket, destination: string): void {
    const id = ++this.lastId;
    void this.send({ type: 'open', id, destination });
    this.join(id, socket);
  }

  end(): void {
    this.isEnding = true;
    void this.send({ type: 'last' }).then(() => this.channel.stream.end());
  }

  private async hear(item: Item): Promise<void> {
    if (item.type === 'open') this.open(item);
    const socket = 'id' in item ? this.sockets.get(item.id) : undefined;
    if (socket === undefined) return;
    // A connection that fails says so itself.
    if (item.type === 'chunk') await write(socket, item.bytes).catch(() => {});
    else if (item.type === 'close' && item.reason === '') socket.end();
    else if (item.type === 'close') {
      this.sockets.delete(item.id);
      this.onRefusal(item.reason);
      socket.resetAndDestroy();
    }
  }

  private open({ id, destination }: ItemOf<'open'>): void {
    const address = this.destinations.includes(destination.toLowerCase()) ? parseAddress(destination) : null;
    if (address === null)
      void this.send({ type: 'close', id, reason: `the gateway does not allow ${destination.slice(0, 260)}` });
    else if (this.sockets.size >= MOST_CONNECTIONS || this.sockets.has(id))
      void this.send({ type: 'close', id, reason: `a bridge carries at most ${MOST_CONNECTIONS} connections` });
    else this.join(id, connect({ ...address, allowHalfOpen: true }));
  }

  private join(id: number, socket: Socket): void {
    const { recordBytes } = this.channel.medium;
    this.sockets.set(id, socket);
    socket.on('data', (bytes: Buffer) => {
      socket.pause();
      for (let start = 0; start < bytes.length; start += recordBytes)
        void this.send({ type: 'chunk', id, bytes: bytes.subarray(start, start + recordBytes) });
      void this.sending.then(() => socket.resume());
    });
    socket.on('end', () => void this.send({ type: 'close', id, reason: '' }));
    socket.on(
      'error',
      (error) => void this.send({ type: 'close', id, reason: messageOf(error) || 'it cannot be reached' }),
    );
    socket.on('close', () => {
      this.sockets.delete(id);
      if (this.isIdle) this.onIdle();
    });
    socket.resume();
  }

  /** Never rejects: `run` hears of a link that has failed. */
  private send(item: Item): Promise<void> {
    const { channel } = this;
    const sent: Promise<void> = this.sending
      .then(async () => {
        await channel.put(item);
        if (this.sending !== sent) return;
        await channel.flush();
        if (item.type !== 'last') handOver(channel.stream);
      })
      .catch(() => {});
    this.sending = sent;
    return sent;
  }
}
