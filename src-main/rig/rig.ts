// The one interface to a radio, and the one to its key line.
import { EventEmitter } from 'node:events';
import type { Confirmation } from '../../src-shared/station-state.ts';

export const RADIO_MODES = ['usb', 'telex', 'am', 'cw'] as const;
export type RadioMode = (typeof RADIO_MODES)[number];

/** Dial frequencies. */
export interface Tuning {
  rxHz: number;
  txHz: number;
  mode: RadioMode;
}

export interface Changing {
  on(event: 'change', listener: () => void): unknown;
}

export interface Rig extends Changing {
  /** Where the radio is known to be. Null from when it is told to move until it has, and while it is out of reach. */
  readonly tuning: Tuning | null;
  /** What that knowledge rests on. */
  readonly confirmation: Confirmation;
  readonly problem: string | null;
  /** Throws an `InputError` at once for what this radio cannot be told. It is told again after a lost connection. */
  tune(tuning: Tuning): void;
  /** For a radio that has a scan table: these dials, in upper sideband, are then reached by their entries. */
  loadScanTable?(dialsHz: number[]): void;
}

export interface Ptt extends Changing {
  readonly problem: string | null;
  /** How long `set` may take, where that is longer than for a key line. */
  readonly timeoutMs?: number;
  /** `shiftHz` moves the transmitter's dial until the unkey. */
  set(isKeyed: boolean, shiftHz?: number): Promise<void>;
}

/** No radio control: the operator says where the dial is. */
export class ManualRig extends EventEmitter<{ change: [] }> implements Rig {
  tuning: Tuning | null = null;
  readonly confirmation = 'typed';
  readonly problem = null;

  tune(tuning: Tuning): void {
    this.tuning = tuning;
    this.emit('change');
  }
}

/** The audio itself keys the radio, if there is one. */
export class Vox extends EventEmitter<{ change: [] }> implements Ptt {
  readonly problem = null;

  async set(): Promise<void> {}
}
