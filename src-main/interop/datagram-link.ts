// A UDP socket to one address, from one port of the system's choosing.
import { createSocket, type Socket } from 'node:dgram';
import { isIPv6 } from 'node:net';
import type { Address } from '../../src-shared/address.ts';

const isMulticast = (host: string): boolean => /^2(?:2[4-9]|3\d)\.\d+\.\d+\.\d+$/.test(host);
const isLoopback = (host: string): boolean => /^(?:localhost|127\.[\d.]+|::1)$/.test(host);

export class DatagramLink {
  /** Why the last datagram could not be sent. */
  problem: string | null = null;
  readonly socket: Socket;
  private readonly address: Address;
  private lastSend: Promise<void> = Promise.resolve();

  constructor(address: Address, multicastInterface = '127.0.0.1') {
    const { host } = address;
    this.address = address;
    this.socket = createSocket(isIPv6(host) ? 'udp6' : 'udp4').unref();
    this.socket.on('error', (error) => (this.problem = error.message));
    // Talking to this computer, it cannot be reached from any other.
    const own = isMulticast(host)
      ? multicastInterface
      : isLoopback(host)
        ? isIPv6(host)
          ? '::1'
          : '127.0.0.1'
        : undefined;
    this.socket.bind(0, own, () => isMulticast(host) && this.socket.setMulticastInterface(multicastInterface));
  }

  send(bytes: Buffer): void {
    this.lastSend = new Promise((resolve) => {
      this.socket.send(bytes, this.address.port, this.address.host, (error) => {
        this.problem = error?.message ?? null;
        resolve();
      });
    });
  }

  /** Lets the last datagram out first. */
  async close(): Promise<void> {
    if (this.problem === null)
      await Promise.race([this.lastSend, new Promise((resolve) => setTimeout(resolve, 200).unref())]);
    this.socket.close();
  }
}
