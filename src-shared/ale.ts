// What the station and the page both know of 2G ALE (MIL-STD-188-141B, Appendix A).
import { InputError } from './errors.ts';

export const MOST_ADDRESS_CHARACTERS = 15;
/** A scanning call may last 50 s (Ts max). */
export const MOST_ALE_CHANNELS = 63;
export const MOST_AMD_CHARACTERS = 90;
/** Stands for each character that was lost. It is in neither of ALE's character sets (A.5.7.2). */
export const LOST = '~';
/** Addresses are kept without the `@` that fills their last word, except these special ones (A.5.2.4). */
export const ALL_CALL = '@?@';
export const ANY_CALL = '@@?';

/** How a signal was heard, in the units of the LQA word (A.5.4.2). Null is "not measured". */
export interface AleQuality {
  /** 0 to 30. */
  sinadDb: number | null;
  /** Bits a word whose three copies disagree, 0 to 30. */
  ber: number | null;
}

export type AleMessage =
  | { kind: 'amd'; text: string }
  /** `crc` is the check that came with it. */
  | { kind: 'dtm'; text: string; crc: number | null; isIntact: boolean }
  | ({ kind: 'lqa'; wantsReport: boolean; multipathMs: number | null } & AleQuality)
  /** A command that is not interpreted, with its data words. */
  | { kind: 'other'; words: (number | null)[] };

export interface AleFrame {
  /** Empty in a sound. */
  to: string[];
  /** The early identification, under FROM. */
  from: string | null;
  messages: AleMessage[];
  /** TIS invites a reply and TWAS does not. Null if the frame's end was not heard. */
  conclusion: { kind: 'TIS' | 'TWAS'; address: string } | null;
}

export type AleCallKind = 'individual' | 'net' | 'all' | 'any';

export interface AleNet {
  address: string;
  /** In the order of their slots, from slot 1. */
  members: string[];
}

export interface AleSettings {
  address: string;
  /** Dial frequencies, upper sideband. */
  channelsHz: number[];
  nets: AleNet[];
  /** Td: 500 or 200 in the standard. */
  dwellMs: number;
  /** How many channels the other stations scan, which sets the length of calls and sounds; null for as many as ours. */
  theirChannels: number | null;
  /** Twrt: from the end of a frame to the start of its reply. */
  replyWaitMs: number;
  /** Twa; null keeps an idle link. */
  idleMs: number | null;
  /** Tps; null for no sounding but on request. */
  soundEveryMs: number | null;
  /** The channels carry nothing but ALE, so a short listen for its tones is enough before sending. */
  isAleOnly: boolean;
  /** Without it the station only listens, until it is told to call or sound. */
  answersCalls: boolean;
  exchangesLqa: boolean;
}

export const DEFAULT_ALE_SETTINGS: AleSettings = {
  address: '',
  channelsHz: [],
  nets: [],
  dwellMs: 500,
  theirChannels: null,
  replyWaitMs: 1960,
  idleMs: 30_000,
  soundEveryMs: null,
  isAleOnly: false,
  answersCalls: true,
  exchangesLqa: true,
};

/** What is known of the path to one station on one channel. */
export interface AleLinkQuality {
  station: string;
  channelHz: number;
  atMs: number;
  /** How we hear it. */
  heard: AleQuality | null;
  /** How it says that it hears us. */
  reported: AleQuality | null;
  /** Calls that went unanswered since it was last heard. */
  failures: number;
}

export const isOwnAddress = (text: string): boolean => /^[A-Z0-9]{1,15}$/.test(text);

/** A station or a net, with `?` for any one character; or an AllCall or AnyCall. */
export function checkedAddress(text: string): string {
  const address = text.toUpperCase();
  if (/^([A-Z0-9?]{1,15}|@[A-Z0-9?]@|@@[A-Z0-9?]|@[A-Z0-9]{2})$/.test(address)) return address;
  throw new InputError(`"${text}" is no ALE address: it must be 1 to ${MOST_ADDRESS_CHARACTERS} letters and digits`);
}

export function checkedAmd(text: string): string {
  const stray = /[^ -_a-z]/u.exec(text)?.[0];
  if (stray !== undefined)
    throw new InputError(`AMD cannot carry ${JSON.stringify(stray)}: it has ASCII from space to _ only`);
  if (text.trim() === '' || text.length > MOST_AMD_CHARACTERS)
    throw new InputError(`an AMD message has 1 to ${MOST_AMD_CHARACTERS} characters, not all spaces`);
  return text.toUpperCase();
}

export function checkSettings({ address, channelsHz, nets, theirChannels }: AleSettings): void {
  const addresses = [address, ...nets.flatMap((net) => [net.address, ...net.members])];
  const bad = addresses.find((text) => !isOwnAddress(text));
  if (bad !== undefined)
    throw new InputError(`"${bad}" is no ALE address: it must be 1 to ${MOST_ADDRESS_CHARACTERS} capitals and digits`);
  if (nets.some((net) => net.address === address)) throw new InputError(`a net cannot have this station's address`);
  if (channelsHz.length === 0 || Math.max(channelsHz.length, theirChannels ?? 0) > MOST_ALE_CHANNELS)
    throw new InputError(`a scan list has 1 to ${MOST_ALE_CHANNELS} channels`);
  if (new Set(channelsHz).size < channelsHz.length) throw new InputError('a channel is in the scan list twice');
}

export const hexWord = (word: number): string => word.toString(16).toUpperCase().padStart(6, '0');
