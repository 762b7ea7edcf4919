// An SMTP server that takes letters within our limits, and says "accepted" only when they have been kept.
import { SMTPServer, type SMTPServerDataStream, type SMTPServerOptions, type SMTPServerSession } from 'smtp-server';
import { InputError } from '../../../src-shared/errors.ts';
import { isAddress } from '../../../src-shared/mail/addresses.ts';
import { MAX_MAIL_BYTES, MAX_RECIPIENTS, TOO_LARGE } from '../../../src-shared/mail/limits.ts';
import type { Letter } from '../message/letter.ts';
import { listen, MAX_CLIENTS, refusalFor, type Endpoint, type MailServer } from './listening.ts';

interface Service {
  options: SMTPServerOptions;
  /** Throws to refuse. */
  checkRecipient?: (address: string) => void;
  take: (letter: Letter, session: SMTPServerSession) => Promise<void>;
}

/** RFC 5321 §4.5.3.2.7. */
const IDLE_MS = 300_000;

async function answer(reply: (error?: Error) => void, work: () => void | Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    const { isPermanent, text } = refusalFor(error);
    reply(Object.assign(new Error(text), { responseCode: isPermanent ? 550 : 451 }));
    return;
  }
  reply();
}

function checkAddress(address: string): void {
  if (!isAddress(address)) throw new InputError(`${address} is not an address that can be used here`);
}

/** A bare CR or LF could end the message early at a server further on. */
async function readMessage(stream: SMTPServerDataStream): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of stream) if (!stream.sizeExceeded) chunks.push(chunk);
  const text = Buffer.concat(chunks).toString('latin1');
  const raw = Buffer.from(text.replaceAll(/\r(?!\n)|(?<!\r)\n/g, '\r\n'), 'latin1');
  if (stream.sizeExceeded || raw.length > MAX_MAIL_BYTES) throw new InputError(TOO_LARGE);
  return raw;
}

export function serveSmtp(endpoint: Endpoint, { options, checkRecipient, take }: Service): Promise<MailServer> {
  const smtp = new SMTPServer({
    ...options,
    // There is no certificate to offer: the key of the library's own is public.
    disabledCommands: ['STARTTLS', ...(options.disabledCommands ?? [])],
    disableReverseLookup: true,
    size: MAX_MAIL_BYTES,
    maxRecipients: MAX_RECIPIENTS,
    maxClients: MAX_CLIENTS,
    socketTimeout: IDLE_MS,
    onMailFrom: ({ address }, _session, reply) =>
      void answer(reply, () => {
        if (address !== '') checkAddress(address);
      }),
    onRcptTo: ({ address }, _session, reply) =>
      void answer(reply, () => {
        checkAddress(address);
        checkRecipient?.(address);
      }),
    onData: (stream, session, reply) =>
      void answer(reply, async () => {
        const { mailFrom, rcptTo } = session.envelope;
        const to = rcptTo.map(({ address }) => address);
        await take({ from: mailFrom ? mailFrom.address : '', to, raw: await readMessage(stream) }, session);
      }),
  });
  // A broken connection is the client's to try again.
  smtp.on('error', () => {});
  return listen(smtp.server, endpoint);
}
