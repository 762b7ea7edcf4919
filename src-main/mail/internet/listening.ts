// What the mail servers have in common: a port, and how a handler's error is told to the client.
import { once } from 'node:events';
import type { Server, Socket } from 'node:net';
import { InputError, messageOf } from '../../../src-shared/errors.ts';
import { oneLine } from '../message/parse.ts';

export interface Endpoint {
  host: string;
  /** 0 for any that is free. */
  port: number;
}

export interface MailServer {
  port: number;
  /** Hangs up on every client. What was not yet answered, they will send again. */
  close(): Promise<void>;
}

export const MAX_CLIENTS = 100;
/** A reply line has 512 bytes (RFC 5321 §4.5.3.1.5, RFC 1939 §3). */
const LONGEST_REFUSAL = 160;

/** Only an `InputError` is meant for the client's eyes. */
export function refusalFor(error: unknown): { isPermanent: boolean; text: string } {
  return error instanceof InputError
    ? { isPermanent: true, text: oneLine(error.message).slice(0, LONGEST_REFUSAL) }
    : { isPermanent: false, text: 'That cannot be done now. Try again later' };
}

export async function listen(server: Server, { host, port }: Endpoint): Promise<MailServer> {
  const sockets = new Set<Socket>();
  server.on('connection', (socket) => {
    sockets.add(socket);
    socket.on('close', () => sockets.delete(socket));
  });
  // A connection that cannot be accepted is the client's to try again.
  server.on('error', () => {});
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    throw new InputError(`Cannot serve mail on ${host}:${port}: ${messageOf(error)}`);
  }
  const address = server.address();
  return {
    port: typeof address === 'object' && address !== null ? address.port : port,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        for (const socket of sockets) socket.destroy();
      }),
  };
}
