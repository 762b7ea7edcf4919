// One attempt to give a letter to one SMTP server.
import { isAscii } from 'node:buffer';
import SMTPConnection from 'nodemailer/lib/smtp-connection';
import type { Letter } from '../message/letter.ts';
import { oneLine } from '../message/parse.ts';

export interface Delivery {
  address: string;
  outcome: 'delivered' | 'later' | 'failed';
  reason: string;
}

export interface NextHop extends SMTPConnection.Options {
  credentials?: { user: string; pass: string };
}

const CONNECT_MS = 30_000;
/** RFC 5321 §4.5.3.2.6: giving up sooner on the last reply makes duplicates. */
const REPLY_MS = 600_000;
/** RFC 4954 §6. */
const SIGN_IN_FIRST = 530;

/** Only a refusal of the letter is final. A refused greeting or password is for the gateway's keeper to mend. */
function judge(address: string, { code, responseCode, response, message }: SMTPConnection.SMTPError): Delivery {
  const isAboutLetter = code === 'EENVELOPE' || code === 'EMESSAGE';
  // Without a reply it was the server's greeting that ruled the letter out, by its size.
  const isFinal = responseCode === undefined || (responseCode >= 500 && responseCode !== SIGN_IN_FIRST);
  return { address, outcome: isAboutLetter && isFinal ? 'failed' : 'later', reason: oneLine(response ?? message) };
}

export function handOver({ from, to, raw }: Letter, hop: NextHop, signal?: AbortSignal): Promise<Delivery[]> {
  const connection = new SMTPConnection({ connectionTimeout: CONNECT_MS, socketTimeout: REPLY_MS, ...hop });
  return new Promise((resolve) => {
    function finish(refusals: SMTPConnection.SMTPError[] = [], others: (address: string) => Delivery): void {
      signal?.removeEventListener('abort', abort);
      const refused = new Map(refusals.map((refusal) => [refusal.recipient, refusal]));
      resolve(to.map((address) => (refused.has(address) ? judge(address, refused.get(address)!) : others(address))));
    }
    function fail(error: SMTPConnection.SMTPError): void {
      finish(error.rejectedErrors, (address) => judge(address, error));
      connection.close();
    }
    const abort = (): void => fail(new Error('The attempt was stopped'));
    function send(): void {
      connection.send({ from, to, size: raw.length, use8BitMime: !isAscii(raw) }, raw, (error, sent) => {
        if (error) {
          fail(error);
          return;
        }
        finish(sent.rejectedErrors, (address) => ({ address, outcome: 'delivered', reason: oneLine(sent.response) }));
        connection.quit();
      });
    }

    signal?.addEventListener('abort', abort);
    connection.on('error', fail);
    connection.connect((error) => {
      if (error) fail(error);
      else if (hop.credentials === undefined) send();
      else connection.login(hop.credentials, (refusal) => (refusal ? fail(refusal) : send()));
    });
    if (signal?.aborted === true) abort();
  });
}
