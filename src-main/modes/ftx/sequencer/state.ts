import type { Exchange, FtxMode, Parity, TxStep } from '../../../../src-shared/ftx.ts';

export interface SequencerSettings {
  mode: FtxMode;
  myCall: string;
  myGrid: string;
  closing: 'RR73' | 'RRR';
  answerFirstCaller: boolean;
  maxRepeats: number;
  watchdogMinutes: number;
  txOffsetHz: number;
  holdTxOffset: boolean;
}

/** A message as the sequencer sees it. */
export interface Heard {
  exchanges: Exchange[];
  slotMs: number;
  offsetHz: number;
  snrDb: number;
  isDoubtful: boolean;
}

/** The QSO in hand. */
export interface Contact {
  call: string;
  grid: string;
  /** What we hear them at; it stays as it is once sent. */
  reportDb: number;
  hasSentReport: boolean;
  receivedDb: number | null;
  startMs: number | null;
  isLogged: boolean;
}

/** A logged QSO whose last message the partner may have missed. */
export interface Closing {
  call: string;
  text: string;
  parity: Parity;
  repeatsLeft: number;
  untilMs: number;
  isAskedFor: boolean;
}

export interface SequencerState {
  isEnabled: boolean;
  parity: Parity;
  step: TxStep;
  /** How often that step has been sent. */
  repeats: number;
  contact: Contact;
  closings: Closing[];
  /** The operator's own words for Tx 5 and Tx 6. */
  texts: Partial<Record<TxStep, string>>;
  lastOperatorMs: number;
}

export type OperatorEvent =
  | { type: 'answer'; heard: Heard }
  | { type: 'callCq' }
  | { type: 'setDx'; call: string; grid: string }
  | { type: 'selectStep'; step: TxStep }
  | { type: 'setText'; step: 5 | 6; text: string }
  | { type: 'setParity'; parity: Parity }
  | { type: 'enableTx'; isOn: boolean };

export type SequencerEvent =
  | OperatorEvent
  | { type: 'heard'; heard: Heard }
  /** A slot of ours is about to begin: limits are applied here, before anything is keyed. */
  | { type: 'slot' }
  /** The transmitter has been keyed for what `nextMessage` gave. */
  | { type: 'sending'; message: NextMessage }
  | { type: 'halt'; reason: string }
  /** The dial, mode or source has changed, so the QSO cannot go on. */
  | { type: 'leave'; reason: string };

export interface NextMessage {
  text: string;
  parity: Parity;
  /** Null for the repeat of a closing message. */
  step: TxStep | null;
}

export type Action =
  | { type: 'trace'; text: string }
  /** Transmission has stopped by itself, which the operator should hear of. */
  | { type: 'stopped'; text: string }
  | { type: 'moveTo'; offsetHz: number; movesTx: boolean }
  | { type: 'log'; contact: Contact };

export function newContact(call: string, grid = ''): Contact {
  // −15 is what WSJT-X offers for a station that has not been heard.
  return { call, grid, reportDb: -15, hasSentReport: false, receivedDb: null, startMs: null, isLogged: false };
}

export const IDLE: SequencerState = {
  isEnabled: false,
  parity: 'even',
  step: 6,
  repeats: 0,
  contact: newContact(''),
  closings: [],
  texts: {},
  lastOperatorMs: 0,
};
