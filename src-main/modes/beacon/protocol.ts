// The beacon of an idle coast station. M.1798 §4.3 gives only "100-baud FSK" and what it tells: the rest is our own.
//
//   lead-in 8 | sync 32 | header 104 | header again 104 | one block of 88 for each ship with mail | Morse
import { InputError } from '../../../src-shared/errors.ts';
import { bitsOf, bytesOf, withCrc } from '../link/bytes.ts';

export interface Beacon {
  call: string;
  isFree: boolean;
  /** The calls or numbers of ships that have mail waiting. */
  trafficFor: string[];
}

export const BAUD = 100;
export const CENTRE_HZ = 1700;
/** A 0 is this far below the centre, and a 1 as far above. */
export const DEVIATION_HZ = 100;
/** From the end of one to the start of the next. */
export const BEACON_EVERY_MS = 20_000;
export const MAX_TRAFFIC = 30;
export const MAX_NAME_LENGTH = 12;

const LEAD_IN = bitsOf([0x55]);
/** The attached sync marker of CCSDS 131.0-B, for its low side lobes. */
export const SYNC = Uint8Array.from((0x1acffc1d).toString(2).padStart(32, '0'), Number);
const VERSION = 1;
const FREE_FLAG = 0x80;
/** A space fills a name out. */
const ALPHABET = ' ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789/-';
const CHARACTER_BITS = 6;
const NAME_BYTES = (MAX_NAME_LENGTH * CHARACTER_BITS) / 8;
export const ENTRY_BITS = 8 * (NAME_BYTES + 2);
export const HEADER_BITS = ENTRY_BITS + 16;

export const isBeaconName = (text: string): boolean => text.length <= MAX_NAME_LENGTH && /^[A-Z\d/-]+$/i.test(text);

function packName(name: string): Uint8Array {
  if (!isBeaconName(name)) {
    throw new InputError(`A beacon cannot send "${name}": a name is 1 to ${MAX_NAME_LENGTH} letters, digits, / or -`);
  }
  const codes = Array.from(name.toUpperCase().padEnd(MAX_NAME_LENGTH), (character) => ALPHABET.indexOf(character));
  return bytesOf(codes.flatMap((code) => [...bitsOf([code]).subarray(0, CHARACTER_BITS)]));
}

/** From the bits that begin with one; null if they hold none. */
export function unpackName(bits: Uint8Array): string | null {
  const characters = Array.from({ length: MAX_NAME_LENGTH }, (_, index) => {
    const [code] = bytesOf(bits.subarray(CHARACTER_BITS * index, CHARACTER_BITS * (index + 1)));
    return ALPHABET[code!] ?? '?';
  });
  const name = characters.join('').trimEnd();
  return isBeaconName(name) ? name : null;
}

export interface Header extends Omit<Beacon, 'trafficFor'> {
  trafficCount: number;
}

export function unpackHeader(bits: Uint8Array): Header | null {
  const call = unpackName(bits);
  const [flags = 0, trafficCount = 0] = bytesOf(bits).subarray(NAME_BYTES);
  if (call === null || (flags & ~FREE_FLAG) !== VERSION || trafficCount > MAX_TRAFFIC) return null;
  return { call, isFree: (flags & FREE_FLAG) !== 0, trafficCount };
}

export function beaconBits({ call, isFree, trafficFor }: Beacon): number[] {
  if (trafficFor.length > MAX_TRAFFIC) throw new InputError(`A beacon lists at most ${MAX_TRAFFIC} ships`);
  const header = bitsOf(withCrc([...packName(call), VERSION | (isFree ? FREE_FLAG : 0), trafficFor.length]));
  const entries = trafficFor.flatMap((name) => [...bitsOf(withCrc(packName(name)))]);
  return [...LEAD_IN, ...SYNC, ...header, ...header, ...entries];
}
