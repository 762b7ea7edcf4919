// Winlink's "telnet": two prompts before the B2F greeting, on plain TCP with no option negotiation.
import type { Duplex } from 'node:stream';
import { ByteReader } from '../byte-reader.ts';
import { checkedCall } from './greeting.ts';
import { quoted } from './wire.ts';

/** The same for every user. The account's own password never crosses the wire. */
const TELNET_PASSWORD = 'CMSTelnet';
const MAX_LINE_BYTES = 1000;
const MAX_BANNER_LINES = 100;

async function awaitPrompt(reader: ByteReader, prompt: string): Promise<void> {
  let line = '';
  for (let count = 0; count < MAX_BANNER_LINES; count++) {
    line = await reader.readLine(MAX_LINE_BYTES);
    if (line.trim().toLowerCase().startsWith(prompt)) return;
  }
  throw new Error(`The other end does not ask for a ${prompt} as Winlink does, but says ${quoted(line)}`);
}

/** Spread the result into the options of `exchangeB2f`. */
export async function logInByTelnet(socket: Duplex, myCall: string): Promise<{ reader: ByteReader }> {
  const reader = new ByteReader(socket);
  const call = checkedCall(myCall);
  // Pat throws away what comes before its prompt.
  await awaitPrompt(reader, 'callsign');
  socket.write(`${call}\r`);
  await awaitPrompt(reader, 'password');
  socket.write(`${TELNET_PASSWORD}\r`);
  return { reader };
}

/** Spread the result into the options of `exchangeB2f`. The call is only a claim, until the secure login proves it. */
export async function answerTelnet(socket: Duplex): Promise<{ reader: ByteReader; theirCall: string }> {
  const reader = new ByteReader(socket);
  socket.write('Callsign :\r');
  const theirCall = checkedCall((await reader.readLine(MAX_LINE_BYTES)).trim());
  socket.write('Password :\r');
  await reader.readLine(MAX_LINE_BYTES);
  return { reader, theirCall };
}
