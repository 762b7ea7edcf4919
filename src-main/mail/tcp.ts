// Mail's TCP connections, none of which waits for ever.
import { once } from 'node:events';
import { connect, createServer, type Socket } from 'node:net';
import type { Address } from '../../src-shared/address.ts';
import { listen, type MailServer } from './internet/listening.ts';

const CONNECT_MS = 15_000;
/** A gateway with many ships at once may take a while to answer. */
const SILENCE_MS = 120_000;
const MOST_CONNECTIONS = 5000;

function watched(socket: Socket, limitMs: number): Socket {
  // Whoever uses it hears of an error by reading.
  socket.on('error', () => {});
  socket.on('timeout', () => socket.destroy(new Error('the other end does not answer')));
  return socket.setNoDelay().setTimeout(limitMs);
}

export async function dial(address: Address, signal?: AbortSignal): Promise<Socket> {
  const socket = watched(connect({ ...address, signal }), CONNECT_MS);
  await once(socket, 'connect');
  return socket.setTimeout(SILENCE_MS);
}

export function serveTcp(address: Address, answer: (socket: Socket) => void): Promise<MailServer> {
  const server = createServer((socket) => answer(watched(socket, SILENCE_MS)));
  server.maxConnections = MOST_CONNECTIONS;
  return listen(server, address);
}
