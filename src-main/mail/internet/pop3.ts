// Where the crew's own mail programs fetch their mail (RFC 1939, with RFC 2449's CAPA and RFC 3206's codes).
import { createServer, type Socket } from 'node:net';
import { ByteReader } from '../byte-reader.ts';
import { listen, MAX_CLIENTS, type Endpoint, type MailServer } from './listening.ts';
import { Pop3Session, type Maildrops } from './pop3-session.ts';
import { SignInQueue, type SignIn } from './sign-in.ts';

export interface Pop3Options extends Endpoint, Maildrops {
  signIn: SignIn;
}

/** RFC 1939 §3. */
const IDLE_MS = 600_000;
const LONGEST_COMMAND_BYTES = 2000;

async function converse(socket: Socket, session: Pop3Session): Promise<void> {
  const reader = new ByteReader(socket);
  // The next command waits for this reply to leave, so a client that never reads cannot fill our memory.
  const send = (reply: Buffer | string): Promise<unknown> => new Promise((resolve) => socket.write(reply, resolve));
  try {
    await send('+OK Sparks\r\n');
    while (!session.isOver) await send(await session.answer(await reader.readLine(LONGEST_COMMAND_BYTES)));
  } catch {
    // Without a QUIT nothing is deleted, so there is nothing to undo.
  }
  socket.destroySoon();
}

export function servePop3(options: Pop3Options): Promise<MailServer> {
  const signIns = new SignInQueue(options.signIn);
  const server = createServer({ allowHalfOpen: true, noDelay: true }, (socket) => {
    socket.on('error', () => socket.destroy());
    socket.setTimeout(IDLE_MS, () => socket.destroy());
    const signIn: SignIn = (name, password) => signIns.attempt(socket.remoteAddress ?? '', name, password);
    void converse(socket, new Pop3Session(signIn, options));
  });
  server.maxConnections = MAX_CLIENTS;
  return listen(server, options);
}
