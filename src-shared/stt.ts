// STT's commands as records (coding document, chapters 3 and 4). Null clears what was sent before; bytes are in hex.
import type { Position } from './grid.ts';

export const STT_SPEEDS = ['normal', 'fast'] as const;
export type SttSpeed = (typeof STT_SPEEDS)[number];

/** The target of a call to nobody in particular. */
export const EVERYONE = 'CQCQCQ';

/** A number is in dBm. */
export type Strength = number | 'no value' | 'no antenna' | 'reserved';
export type Place = { locator: string } | Position;

export const LINK_STATES = ['off', 'pilot', 'busy', 'master', 'acknowledge', 'switch-off', 'priority'] as const;
export const RELAYED_KINDS = ['INFO', 'QTC', 'QST', 'DATA'] as const;
/** By bits 13 and 12 of the word for free RAM. */
export const STATISTICS_KINDS = ['daily', 'user 1', 'total', 'user 2'] as const;

export const COUNTERS = [
  'opened by 1 tone',
  'opened by 2 tones',
  'opened by 3 tones',
  'opened by 6 tones',
  'opened by STT',
  'opened by RelaisLink',
  'opened by EchoLink',
  'QRX announcements',
  'signal reports',
  'tone count errors',
  'extended hang times',
  'flutter cut-offs',
];

/** From bit 0 up. The other bits are reserved. */
export const REPEATER_FLAGS = ['STT only', 'RelaisLink', 'EchoLink', 'clock good', 'local mode'];
export const SQUELCH_FLAGS = ['DL7HD type', 'automatic zero', 'median filter', 'flutter check', 'threshold control'];

export const REPEATER_STATES: Readonly<Record<number, string>> = {
  0x00: 'idle',
  0x40: 'opening with CW ident',
  0x41: 'normal announcement',
  0x42: 'announcement with 141 Hz tone',
  0x43: 'RelaisLink announcement',
  0x44: 'RelaisLink opening declined',
  0x45: 'announcement 5',
  0x46: 'announcement 6',
  0x47: 'QRX announcement',
  0x48: 'starting an announcement',
  0x49: 'waiting for the state timer',
  0x4a: 'waiting for an announcement to end',
  0x4b: 'starting the CW keyer',
  0x4c: 'going into operation',
  0x4d: 'announcement ends or changes',
  0x80: 'squelch open, audio present',
  0x81: 'squelch open, no audio',
  0x82: 'squelch closed',
  0x83: 'city transmitter unkeyed, waiting',
  0x84: 'squelch closed, CW running',
  0x85: 'in use by EchoLink',
  0x86: 'in use by the repeater link',
  0x87: 'hang time over, CW still running',
  0x88: 'end of operation',
  0x89: 'in use by telephone control',
  0x8a: 'starting the CW ident',
  0xfc: 'access locked',
  0xfd: 'selective call with 141 Hz tone',
  0xfe: 'test mode',
  0xff: 'state reporting off',
};

/** A block ends after any of its values, so each needs those before it. */
export interface Telemetry {
  userBits: number;
  level: { strength: Strength } | { analog: 1 | 2 | 3; value: number };
  state?: number;
  /** Bits as in `REPEATER_FLAGS` and `SQUELCH_FLAGS`. */
  flags?: number;
  squelch?: number;
  zeroOffsetMv?: number;
  thresholdDbm?: number;
  flutterPerSecond?: number;
}
export type TelemetryBlock = Telemetry | { userHex: string };

export interface Statistics {
  kind: (typeof STATISTICS_KINDS)[number];
  utcMs: number;
  resetStatus: number;
  restarts: number;
  pttSeconds: number;
  freeRam: number;
  /** SETUP1 to SETUP6, in the daily statistics only. */
  setup: number[];
  /** As in `COUNTERS`. Empty in a user's statistics. */
  counters: number[];
  /** Whatever follows that has no published layout. */
  restHex: string;
}

export interface SttMessage {
  utcMs: number;
  /** Null for the call of the last QRZ. */
  from: string | null;
  /** Null for everyone: a QST. */
  to: string | null;
  text: string;
}

/** A user as the repeater hears them. Each part that is absent is null. */
export interface Relayed {
  from: string;
  to: string;
  report: { kind: (typeof RELAYED_KINDS)[number]; userBits: number; strength: Strength } | null;
  position: Position | null;
  /** INFO has text, QTC and QST a time too, and DATA bytes. */
  content: { text: string; utcMs?: number } | { hex: string } | null;
}

export type SttCommand =
  | { name: 'QRZ'; from: string; to: string }
  | { name: 'MODE'; version: number; update: number }
  | { name: 'QRG'; frequencyKhz: number | null }
  | { name: 'QTH'; place: Place | null }
  | { name: 'QTE'; bearing: { degrees: number; strength: Strength } | null }
  | { name: 'QTR'; utcMs: number | null }
  | { name: 'QTC'; message: SttMessage | null }
  | { name: 'INFO'; text: string | null }
  | ({ name: 'STAT' } & Statistics)
  | { name: 'DATA'; sequence: { bytes: number; value: number } | null; hex: string }
  | { name: 'TELE'; blocks: TelemetryBlock[] }
  | { name: 'QAM'; groups: string[] }
  | ({ name: 'QSP' } & Relayed)
  | { name: 'LINK'; state: (typeof LINK_STATES)[number] }
  | { name: 'QRU'; seedHex: string };

/** A packet that is reported and not interpreted. `BLOCKED` follows a MODE of another version. */
export interface Unread {
  name: 'RESERVED' | 'INVALID' | 'BLOCKED';
  reason: string;
  hex: string;
}
