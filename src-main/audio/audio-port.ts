// The one way audio enters and leaves the station. Samples are at 12 000 a second, and times on the monotonic clock.
import type { EventEmitter } from 'node:events';

/** Ends the one problem that mends itself. */
export const STILL_OPENING = 'is still opening';

export interface AudioEvents {
  samples: [samples: Float32Array, startMs: number];
  /** `inputProblem` or `outputProblem` has changed. */
  change: [];
}

export interface AudioPort extends EventEmitter<AudioEvents> {
  /** Why nothing is being heard, or nothing can be sent; null when all is well. */
  readonly inputProblem: string | null;
  readonly outputProblem: string | null;
  /** From the time of the newest sample given to the earliest time that `play` can still reach. */
  readonly roundTripMs: number;
  /** An ARQ link needs a short round trip, and pays for it with less room for stalls. */
  setLinking(isLinking: boolean): void;
  /** Replaces whatever is playing. Samples whose time has passed are left out, so the rest keep theirs. */
  play(samples: Float32Array, startMs: number): void;
  silence(): void;
  /** Where another process plays the audio: it falls silent at that time, unless given a later one. */
  permitUntil?(atMs: number): void;
  /** From 0 to 1, applied at once. */
  setGain(gain: number): void;
  close(): void;
}
