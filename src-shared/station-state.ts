// What the station tells its screens.
import type { AleDeskState } from './ale-desk.ts';
import type { Exchange, FtxMode, Parity, TxStep } from './ftx.ts';
import type { Position } from './grid.ts';
import type { LinkState } from './link.ts';
import type { MailState } from './mail/mailbox.ts';
import type { LogbookName, LoggedQso } from './qso.ts';
import type { SttState } from './stt-desk.ts';
import type { WatchState } from './watch.ts';

/** Where the audio comes from: the sound card, the practice band, or a recording. */
export type Source = 'air' | 'practice' | 'file';

export const logbookFor = (source: Source): LogbookName => (source === 'practice' ? 'practice' : 'real');

export interface Whereabouts extends Position {
  /** The DXCC entity. */
  country: string;
  continent: string;
  cqZone: number;
  ituZone: number;
}

/** What working a station would add to the log, the rarest first. */
export const NOVELTIES = ['country', 'country-on-band', 'grid', 'grid-on-band', 'call', 'call-on-band'] as const;
export type Novelty = (typeof NOVELTIES)[number];

/** Who sent a message. */
export interface Sender {
  call: string;
  /** The last that it was heard to send. */
  grid: string | null;
  whereabouts: Whereabouts | null;
  /** On another continent than ours. */
  isDx: boolean;
  novelties: Novelty[];
  isWanted: boolean;
  /** Already worked on this band in the contest. */
  isDupe: boolean;
}

/** One message, heard or sent. */
export interface Line extends StoredLine {
  exchanges: Exchange[];
  sender: Sender | null;
}

/** What the history keeps of it. */
export interface StoredLine {
  id: number;
  direction: 'rx' | 'tx';
  source: Source;
  mode: FtxMode;
  slotMs: number;
  dialHz: number;
  offsetHz: number;
  snrDb: number;
  dtSeconds: number;
  text: string;
  aPriori: number;
  isDoubtful: boolean;
}

/** One decision of the sequencer or the transmit guard, in words. */
export interface TraceEntry {
  utcMs: number;
  text: string;
}

export const WATERFALL_HZ_PER_BIN = 12_000 / 4096;
/** A bin's byte is 0 at this level above the noise, and rises by 1 for each step. */
export const WATERFALL_FLOOR_DB = -10;
export const WATERFALL_DB_PER_STEP = 0.25;

/** As many as the station keeps for a page that opens, and a page shows. */
export const KEPT_LINES = 1500;
export const KEPT_TRACE_ENTRIES = 200;
export const KEPT_ROWS = 480;

export interface WaterfallRow {
  utcMs: number;
  /** One byte a bin, in base 64. Empty while we transmit. */
  bins: string;
}

export interface Problem {
  /** An alarm may mean a keyed radio or a lost contact. */
  level: 'alarm' | 'warning';
  text: string;
  /** The command that may mend it. */
  remedy?: 'correctClock';
}

/** How far the station can trust the dial that it shows. */
export type Confirmation = 'read-back' | 'sent' | 'typed' | 'none';

export interface QsoState {
  isEnabled: boolean;
  parity: Parity;
  step: TxStep;
  dxCall: string;
  dxGrid: string;
  /** Tx 1 to 6; empty where a call is missing. */
  messages: string[];
  /** What the next slot of ours will carry, if anything. */
  nextText: string | null;
}

export interface StationState {
  source: Source;
  isMonitoring: boolean;
  isDecoding: boolean;
  /** What is on the air now. */
  sending: { kind: 'message' | 'tune' | 'test' | 'link' | 'ale' | 'stt'; text: string } | null;
  confirmation: Confirmation;
  /** Why a transmission would be refused as things stand. */
  refusal: string | null;
  qso: QsoState;
  link: LinkState;
  mail: MailState;
  ale: AleDeskState;
  stt: SttState;
  watch: WatchState;
  /** Lines with a lower id were heard on another dial, mode or source, and cannot be answered. */
  firstFreshLineId: number;
  medianDtSeconds: number | null;
  /** The oldest contact that waits for the operator's word before it is logged. */
  pending: { logbook: LogbookName; qso: LoggedQso } | null;
  /** From 0 to 1, while a log is being imported. */
  importProgress: number | null;
  /** The colours that another program has asked for, by call. */
  highlights: Record<string, { background: string; color: string }>;
  profile: string;
  profiles: string[];
  problems: Problem[];
}

/** Sent a few times a second. */
export interface Pulse {
  /** The channel that ALE is on, while it has the radio. */
  aleHz?: number;
  utcMs: number;
  /** The input's level below full scale; null when no audio is coming in. */
  levelDb: number | null;
  isClipping: boolean;
}
