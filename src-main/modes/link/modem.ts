// What every ARQ mode is to the station. A modem serves one link. Its time is the count of the samples it has heard.
import type { LinkMode, LinkQuality, OfdmExtension, PactorEqualizer } from '../../../src-shared/link.ts';

export interface ModemOptions {
  mode: LinkMode;
  me: string;
  /** The station to call, or null to wait for a call. */
  to: string | null;
  /** How far beyond the newest sample heard the output can no longer be changed. */
  leadMs: number;
  ofdmExtension: OfdmExtension;
  pactorEqualizer?: PactorEqualizer;
  pactorLongPath?: boolean;
  /** It only reads other stations' links. */
  isMonitor?: boolean;
  /** It waits for a call to any of these, in place of `mode` and `me`. A mute one only tells of them. */
  watch?: { names: { mode: LinkMode; me: string }[]; isMute: boolean };
}

export type ModemCommand =
  | { type: 'write'; bytes: Uint8Array }
  /** The reader is behind, so new data is to be refused. */
  | { type: 'hold'; isHeld: boolean }
  /** Give the turn away once all that is written has gone. */
  | { type: 'handOver' }
  | { type: 'takeOver' }
  /** End the link once all that is written has been acknowledged. */
  | { type: 'end' };

export interface Burst {
  /** A later burst with the same start replaces this one: it is the same but for an ending that was still silent. */
  atSample: number;
  /** Full scale is 1. */
  samples: Float32Array;
  rms: number;
}

export type LinkEvent =
  | { type: 'up'; peer: string; mode: LinkMode }
  /** Only from a watch, before its first burst. */
  | { type: 'called'; mode: LinkMode }
  | { type: 'data'; bytes: Uint8Array }
  /** Totals of the bytes written: those that the modem has begun to send, and those that have arrived. */
  | { type: 'progress'; takenBytes: number; acknowledgedBytes: number; repeats: number }
  | { type: 'turn'; isSending: boolean }
  | { type: 'speed'; text: string }
  | { type: 'quality'; quality: LinkQuality }
  | { type: 'overheard'; overheard: Overheard }
  /** The last event. With no error, all that this station wrote has arrived. */
  | { type: 'down'; error: string | null };

export type ModemEvent = LinkEvent | ({ type: 'burst' } & Burst);

export interface Modem {
  hear(samples: Float32Array): void;
  command(command: ModemCommand): void;
}

export type OpenModem = (options: ModemOptions, emit: (event: ModemEvent) => void) => Modem;

/** Something that a third station has heard of a link. */
export interface Overheard {
  seconds: number;
  kind: 'call' | 'data' | 'control' | 'gap';
  /** 0 for the station that called, or that was heard first; 1 for the other. */
  station: 0 | 1;
  text: string;
  bytes?: Uint8Array;
}

/** A piece of a modem's life, written from top to bottom. It yields to wait for more audio. */
export type Routine<Result = void> = Generator<void, Result, void>;

/** Runs them side by side, in the order given, until one of them ends. */
export function* together(...routines: Routine[]): Routine {
  while (!routines.some((routine) => routine.next().done)) yield;
}
