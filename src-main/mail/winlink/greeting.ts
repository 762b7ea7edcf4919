// The start of a B2F session: who is who, and the secure login. The called station speaks first.
import { createHash, randomInt } from 'node:crypto';
import manifest from '../../../package.json' with { type: 'json' };
import { InputError } from '../../../src-shared/errors.ts';
import { B2fError, complaintIn, quoted, type Wire } from './wire.ts';

export interface Identity {
  myCall: string;
  /** Whom we call, or who has called. Without it, the first call that the other station collects mail for. */
  theirCall?: string;
  grid?: string;
  /** The calling station's: we respond with it when we call, and ask for it when we answer. */
  password?: string;
}

export interface Peer {
  call: string;
  /**
   * In FBB's protocol the turn passes after every block of proposals. With older Pats it stays with the proposer if
   * none was accepted, and each station would wait for the other.
   */
  keepsFruitlessTurn: boolean;
}

/** Seen in 0.13.1, and gone from Pat's later source. The release that changed it is not known: 0.17 is a guess. */
const OLDER_PAT = /^\[Pat-v?0\.(?:\d|1[0-6])\./;
/** B2 compression, FBB forwarding, hierarchical addresses, message IDs, bulletin IDs. */
const SID = `[Sparks-${manifest.version}-B2FHM$]`;
const SALT = Buffer.from(
  '4dc565cebef95dc833f35ded475eef8a446c46b9e189d910337ac130c2c3c6af' +
    'aca946543d3e68ba72343da84281c0d0bbf9e8c12971292df0101de4d0e43d14',
  'hex',
);

const eightDigits = (value: number): string => String(value % 1e8).padStart(8, '0');

export function loginResponse(challenge: string, password: string): string {
  const digest = createHash('md5').update(challenge).update(password).update(SALT).digest();
  return eightDigits(digest.readUInt32LE(0) & 0x3fffffff);
}

/** In upper case. Whatever passes is safe in a line of the protocol. */
export function checkedCall(call: string): string {
  if (!/^[a-z\d][a-z\d/-]{0,19}$/i.test(call)) throw new InputError(`${quoted(call)} is not a Winlink call`);
  return call.toUpperCase();
}

function signature({ myCall, grid = '' }: Identity, theirCall = 'ALL'): string {
  return `; ${theirCall} DE ${myCall}${/^[a-z\d]{4,10}$/i.test(grid) ? ` (${grid})` : ''}`;
}

/** What a line such as `;PQ: 1234` gives. */
const field = (lines: string[], name: string): string | undefined =>
  lines
    .find((line) => line.startsWith(`;${name}:`))
    ?.slice(name.length + 2)
    .trim();

function peerOf(lines: string[], { theirCall }: Identity): Peer {
  const sid = lines.map((line) => line.trim()).findLast((line) => /^\[.*\]$/.test(line) && line.includes('-'));
  if (!sid?.slice(sid.lastIndexOf('-')).includes('B2')) throw new B2fError('B2F is needed, and was not offered');
  const call = theirCall ?? field(lines, 'FW')?.split(/[ |]/)[0];
  if (call === undefined) throw new B2fError('No call was given');
  return { call: checkedCall(call), keepsFruitlessTurn: OLDER_PAT.test(sid) };
}

async function readUntil(wire: Wire, isLast: (line: string) => boolean): Promise<string[]> {
  const lines: string[] = [];
  try {
    for await (const line of wire.lines()) {
      lines.push(line);
      if (isLast(line)) break;
    }
  } catch (error) {
    // Stars in a greeting are only decoration, unless they are its last words.
    const last = lines.at(-1);
    throw last?.startsWith('***') ? complaintIn(last) : error;
  }
  return lines;
}

/** The first turn is then ours. */
export async function greetAsCaller(wire: Wire, identity: Identity): Promise<Peer> {
  const { myCall, password = '' } = identity;
  const lines = await readUntil(wire, (line) => line.trimEnd().endsWith('>'));
  const peer = peerOf(lines, identity);
  const challenge = field(lines, 'PQ');
  if (challenge !== undefined && password === '')
    throw new InputError(`${peer.call} asks for the Winlink password of ${myCall}, and none is set`);
  const response = challenge === undefined ? [] : [`;PR: ${loginResponse(challenge, password)}`];
  wire.say(`;FW: ${myCall}`, SID, ...response, signature(identity, peer.call));
  return peer;
}

/** The first turn is then theirs. */
export async function greetAsAnswerer(wire: Wire, identity: Identity): Promise<Peer> {
  const { myCall, password = '' } = identity;
  const challenge = eightDigits(randomInt(1e8));
  const question = password === '' ? [] : [`;PQ: ${challenge}`];
  wire.say(`;FW: ${myCall}`, SID, ...question, `${signature(identity, identity.theirCall)}>`);
  // The caller's greeting has no end but its first command.
  const lines = await readUntil(wire, (line) => /^F[A-Z>](?:\s|$)/.test(line));
  wire.unread(lines.at(-1) ?? '');
  const peer = peerOf(lines, identity);
  if (password !== '' && field(lines, 'PR') !== loginResponse(challenge, password))
    throw new B2fError(`Secure login failed for ${peer.call}`);
  return peer;
}
