// A ship and a gateway prove to each other that they hold the ship's key: Noise NNpsk0, with the hello as prologue.
import { randomBytes } from 'node:crypto';
import type { Duplex } from 'node:stream';
import Noise from 'noise-handshake';
import { ByteReader } from '../byte-reader.ts';
import { Channel, handOver, lengthBytes, write, type Medium } from './channel.ts';
import { counted, Cursor, decodeItems, encodeItem, TransferError, type Item } from './items.ts';

const MAGIC = Buffer.from('SM');
const VERSION = 1;
const NOISE_BYTES = 48;
const KEY_BYTES = 32;
const LONGEST_HELLO_BYTES = 8000;
const [ENCRYPTED, BRIDGE, URGENT] = [1, 2, 4];

/** The answer's first byte is 0, or one more than a place here. */
const REFUSALS = [
  'The gateway speaks another version of the mail transfer',
  'The gateway does not know this call sign with this key',
  'The gateway and this station are set to different services (amateur and maritime)',
  'The gateway allows no bridge on this link',
] as const;
const [OTHER_VERSION, UNKNOWN_SHIP, OTHER_SERVICE, NO_BRIDGE] = [1, 2, 3, 4];

export interface Hello {
  call: string;
  purpose: 'mail' | 'bridge';
  /** The ship's mail is to go before the gateway's. */
  isUrgent: boolean;
  /** Signed but readable, and open to replay: only what asks and changes nothing. */
  items: Item[];
}

export const newKey = (): string => randomBytes(KEY_BYTES).toString('hex');

function beginNoise(isShip: boolean, key: string, prologue: Buffer): Noise {
  const noise = new Noise('NNpsk0', isShip, null, { psk: Buffer.from(key, 'hex') });
  noise.initialise(prologue);
  return noise;
}

function isGenuine(noise: Noise, message: Buffer): boolean {
  try {
    noise.recv(message);
    return true;
  } catch {
    return false;
  }
}

export async function callGateway(stream: Duplex, medium: Medium, key: string, hello: Hello): Promise<Channel> {
  const reader = new ByteReader(stream);
  const flags = ENCRYPTED * +medium.isEncrypted + BRIDGE * +(hello.purpose === 'bridge') + URGENT * +hello.isUrgent;
  const body = Buffer.concat([Buffer.of(flags), counted(Buffer.from(hello.call)), ...hello.items.map(encodeItem)]);
  const prologue = Buffer.concat([MAGIC, Buffer.of(VERSION), lengthBytes(body.length), body]);
  const noise = beginNoise(true, key, prologue);
  await write(stream, Buffer.concat([prologue, noise.send()]));
  handOver(stream);
  const status = (await reader.read(1))[0]!;
  if (status !== 0) throw new TransferError(REFUSALS[status - 1] ?? 'The other station is not a Sparks gateway');
  if (!isGenuine(noise, await reader.read(NOISE_BYTES))) throw new TransferError('The gateway does not hold this key');
  return new Channel(stream, reader, noise, medium);
}

export interface Door {
  keyOf(call: string): string | undefined;
  allowsBridge: boolean;
}

/** The hello may be a replay. Only a record from the channel proves that the ship is there. */
export async function answerShip(
  stream: Duplex,
  medium: Medium,
  door: Door,
): Promise<{ channel: Channel; hello: Hello }> {
  const reader = new ByteReader(stream);
  const refuse = async (status: number, detail = ''): Promise<never> => {
    stream.end(Buffer.of(status));
    await reader.discardRest();
    throw new TransferError(`${REFUSALS[status - 1]}${detail}`);
  };
  const start = await reader.read(MAGIC.length + 3);
  const length = start.readUInt16BE(MAGIC.length + 1);
  if (!start.subarray(0, MAGIC.length).equals(MAGIC)) throw new TransferError('The caller is not a Sparks station');
  if (start[MAGIC.length] !== VERSION || length > LONGEST_HELLO_BYTES) return refuse(OTHER_VERSION);
  const body = await reader.read(length);
  const cursor = new Cursor(body);
  const [flags, callBytes] = [cursor.take(1)[0]!, cursor.counted()];
  const call = callBytes.toString();
  const key = door.keyOf(call);
  const noise = beginNoise(false, key ?? newKey(), Buffer.concat([start, body]));
  if (!isGenuine(noise, await reader.read(NOISE_BYTES))) return refuse(UNKNOWN_SHIP, key ? ` (${call})` : '');
  if (Boolean(flags & ENCRYPTED) !== medium.isEncrypted) return refuse(OTHER_SERVICE);
  if (flags & BRIDGE && !door.allowsBridge) return refuse(NO_BRIDGE);
  const items = decodeItems(body.subarray(1 + counted(callBytes).length));
  await write(stream, Buffer.concat([Buffer.of(0), noise.send()]));
  return {
    channel: new Channel(stream, reader, noise, medium),
    hello: { call, purpose: flags & BRIDGE ? 'bridge' : 'mail', isUrgent: Boolean(flags & URGENT), items },
  };
}
