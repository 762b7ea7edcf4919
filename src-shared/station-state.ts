// What the station tells its screens.
import type { Exchange, FtxMode, Parity, TxStep } from './ftx.ts';

/** Where the audio comes from: the sound card, the practice band, or a recording. */
export type Source = 'air' | 'practice' | 'file';

/** One message, heard or sent. */
export interface Line {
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
  exchanges: Exchange[];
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
}

/** How far the station can trust the dial that it shows. */
export type Confirmation = 'sent' | 'typed' | 'none';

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
  sending: { kind: 'message' | 'tune' | 'test'; text: string } | null;
  confirmation: Confirmation;
  /** Why a transmission would be refused as things stand. */
  refusal: string | null;
  qso: QsoState;
  /** Lines with a lower id were heard on another dial, mode or source, and cannot be answered. */
  firstFreshLineId: number;
  medianDtSeconds: number | null;
  problems: Problem[];
}

/** Sent a few times a second. */
export interface Pulse {
  utcMs: number;
  /** The input's level below full scale; null when no audio is coming in. */
  levelDb: number | null;
  isClipping: boolean;
}
