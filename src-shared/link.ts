// Links between two stations: the modes, and what the Link screen is told.
import { isCallsign, isMaritimeCall } from './callsign.ts';
import type { Source } from './station-state.ts';
import { identityLetters, TELEX_IDENTITY_FORM } from './telex.ts';

export const LINK_MODES = ['ofdm', 'ofdm-short', 'pactor3', 'pactor1', 'sitor-a'] as const;
export type LinkMode = (typeof LINK_MODES)[number];

/** Each reads all of its family's framings and speeds. */
export const MONITOR_MODES = ['ofdm', 'pactor', 'sitor-a'] as const;
export type MonitorMode = (typeof MONITOR_MODES)[number];

/** What is sent one way, to whoever listens. `navtex` reads all that `sitor-b` does. */
export const BROADCAST_MODES = ['navtex', 'sitor-b', 'dsc'] as const;
export type BroadcastMode = (typeof BROADCAST_MODES)[number];

/** How stations are called, and the setting that holds our own name of that kind. */
export const IDENTITIES = {
  selcal: {
    title: 'SELCAL',
    setting: 'mySelcal',
    form: 'nine digits, such as an MMSI',
    isValid: (text: string): boolean => /^\d{9}$/.test(text),
    /** No administration has the digits 999. */
    practiceCoast: '009990001',
  },
  call: {
    title: 'call sign',
    setting: 'myCall',
    form: 'up to 8 letters, digits and slashes',
    isValid: (text: string): boolean => text.length <= 8 && (isCallsign(text) || isMaritimeCall(text)),
    practiceCoast: 'C0AST',
  },
  telex: {
    title: 'SELCAL',
    setting: 'mySelcal',
    form: TELEX_IDENTITY_FORM,
    isValid: (text: string): boolean => identityLetters(text) !== null,
    practiceCoast: '009990001',
  },
} as const;
export type Identity = (typeof IDENTITIES)[keyof typeof IDENTITIES];

export interface LinkModeFacts {
  title: string;
  identity: Identity;
  canMonitor?: true;
  /** It carries only the telex alphabet, and checks it weakly: it is not for files or mail. */
  isTextOnly?: true;
}

export const LINK_MODE_FACTS: Record<LinkMode, LinkModeFacts> = {
  ofdm: { title: 'OFDM', identity: IDENTITIES.selcal },
  'ofdm-short': { title: 'OFDM, short cycle', identity: IDENTITIES.selcal },
  pactor3: { title: 'PACTOR-III', identity: IDENTITIES.call, canMonitor: true },
  pactor1: { title: 'PACTOR-I', identity: IDENTITIES.call, canMonitor: true },
  'sitor-a': { title: 'Telex (SITOR A)', identity: IDENTITIES.telex, canMonitor: true, isTextOnly: true },
};

/** OFDM's cyclic extension P, in samples of 0.375 ms. */
export const OFDM_EXTENSIONS = [4, 8, 16] as const;
export type OfdmExtension = (typeof OFDM_EXTENSIONS)[number];

/** PACTOR-III's transmit equalizer: off, moderate and strong. */
export const PACTOR_EQUALIZERS = [0, 1, 2] as const;
export type PactorEqualizer = (typeof PACTOR_EQUALIZERS)[number];

/** White noise, and the channels of ITU-R F.520. */
export const CHANNEL_NAMES = ['awgn', 'good', 'moderate', 'poor'] as const;
export type ChannelName = (typeof CHANNEL_NAMES)[number];
export const CHANNELS: Record<ChannelName, { delayMs: number; dopplerHz: number }> = {
  awgn: { delayMs: 0, dopplerHz: 0 },
  good: { delayMs: 0.5, dopplerHz: 0.1 },
  moderate: { delayMs: 1, dopplerHz: 0.5 },
  poor: { delayMs: 2, dopplerHz: 1 },
};

/** How the other station's last burst was heard. */
export interface LinkQuality {
  /** In 3 kHz. Echoes that the modem cannot absorb count as noise. */
  snrDb: number;
  offsetHz: number;
  /** `success` is the share of the carrier's recent blocks that got through, where the mode knows it. */
  carriers: { hz: number; snrDb: number; success: number | null }[];
  /** Phase steps as x, y, x, y, ..., with a mean radius of 1. */
  constellation: number[];
}

export const MAX_LINK_FILE_BYTES = 10_000_000;

/** A line of chat, or a file. */
export interface LinkEntry {
  id: number;
  utcMs: number;
  direction: 'rx' | 'tx';
  kind: 'text' | 'file';
  /** The line, or the file's name. */
  text: string;
  /** Of a file, and of what has been kept of a received one. */
  bytes: number;
  keptBytes: number;
  /** `done` is acknowledged, or received and checked. */
  status: 'open' | 'done' | 'failed';
}

export interface LinkRecord {
  id: number;
  source: Source;
  mode: LinkMode;
  peer: string;
  dialHz: number;
  txDialHz: number | null;
  isCaller: boolean;
  startMs: number;
  endMs: number | null;
  sentBytes: number;
  receivedBytes: number;
  /** Null if it ended in good order, or is still up. */
  error: string | null;
}

export interface LinkTransfer {
  direction: 'rx' | 'tx';
  name: string;
  bytes: number;
  doneBytes: number;
  secondsLeft: number | null;
}

/** A piece of another station's link. `station` is 0 for the one that called, or was heard first. */
export interface OverheardText {
  utcMs: number;
  kind: 'call' | 'data' | 'control' | 'gap';
  station: 0 | 1;
  text: string;
}

/** What came off the air must not drive a terminal. */
export const printable = (text: string): string => text.replaceAll(/\r\n?/g, '\n').replaceAll(/[^\P{Cc}\n\t]/gu, '·');

export interface LinkState {
  /** `checking` listens to the channel before a call. */
  phase: 'off' | 'monitoring' | 'listening' | 'checking' | 'calling' | 'linked' | 'closing';
  /** Whether calls are answered, now or once this link is over. */
  isAnswering: boolean;
  /** Null while too little has been heard to tell. */
  isBusy: boolean | null;
  peer: string;
  /** The record of the link in hand, or of the last. */
  linkId: number | null;
  isSending: boolean;
  /** Over the last half minute, both ways. */
  bitsPerSecond: number;
  /** The mode's own words for how fast it is running. */
  speed: string;
  /** Blocks or packets that had to be sent again. */
  repeats: number;
  transfers: LinkTransfer[];
  /** Why the last call or link failed. */
  failure: { text: string; wasBusy: boolean } | null;
}
