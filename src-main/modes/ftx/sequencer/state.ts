import type { Exchange, Parity, TxStep } from '../../../../src-shared/ftx.ts';
import type { Settings } from '../../../../src-shared/settings.ts';

// prettier-ignore
export type SequencerSettings = Pick<Settings,
  | 'mode' | 'myCall' | 'myGrid' | 'closing' | 'answerFirstCaller' | 'maxRepeats' | 'watchdogMinutes' | 'txOffsetHz'
  | 'holdTxOffset' | 'activity' | 'contestExchange' | 'contestSerial'
>;

/** A message as the sequencer sees it. */
export interface Heard {
  exchanges: Exchange[];
  slotMs: number;
  offsetHz: number;
  snrDb: number;
  isDoubtful: boolean;
  sender?: { isDupe: boolean } | null;
}

/** The QSO in hand. */
export interface Contact {
  call: string;
  grid: string;
  /** What we hear them at; it stays as it is once sent. */
  reportDb: number;
  /** A report, or a contest's exchange, as it went out and as it came in. */
  sent: string | null;
  received: string | null;
  /** They have sent an ordinary report, and so get one back even during a contest. */
  isOutsideContest: boolean;
  /** Where they gave us their report. */
  offsetHz: number;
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
  /** The operator has halted, or left, and has not been back since. */
  isHalted: boolean;
}

export type OperatorEvent =
  | { type: 'answer'; heard: Heard }
  | { type: 'callCq' }
  | { type: 'setDx'; call: string; grid: string }
  | { type: 'selectStep'; step: TxStep }
  | { type: 'setText'; step: 5 | 6; text: string }
  | { type: 'setParity'; parity: Parity }
  | { type: 'enableTx'; isOn: boolean }
  | { type: 'present' };

export type SequencerEvent =
  | OperatorEvent
  /** From another program, which may or may not have a person behind it. */
  | { type: 'remote'; event: OperatorEvent }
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
  offsetHz: number;
}

export type Action =
  | { type: 'trace'; text: string }
  /** Transmission has stopped by itself, which the operator should hear of. */
  | { type: 'stopped'; text: string }
  | { type: 'moveTo'; offsetHz: number; movesTx: boolean }
  | { type: 'log'; contact: Contact };

export function newContact(call: string, grid = ''): Contact {
  // −15 is what WSJT-X offers for a station that has not been heard.
  return {
    call,
    grid,
    reportDb: -15,
    sent: null,
    received: null,
    isOutsideContest: false,
    offsetHz: 0,
    startMs: null,
    isLogged: false,
  };
}

export const IDLE: SequencerState = {
  isEnabled: false,
  parity: 'even',
  step: 6,
  repeats: 0,
  contact: newContact(''),
  closings: [],
  texts: {},
  lastOperatorMs: -Infinity,
  isHalted: false,
};
