// The one place where the monotonic clock, and so the sample count, is tied to UTC.
import { monotonicMs } from '../dsp/monotonic.ts';

/** A difference larger than this is a step, and less is drift, which is followed gently. */
const STEP_MS = 300;
const SLEW = 0.02;

export class Clock {
  /** The operator's own correction, added to the computer's time. */
  correctionMs: number;
  private offsetMs = Date.now() - monotonicMs();

  constructor(correctionMs: number) {
    this.correctionMs = correctionMs;
  }

  nowMs(): number {
    return this.toUtcMs(monotonicMs());
  }

  toUtcMs(atMonotonicMs: number): number {
    return atMonotonicMs + this.offsetMs + this.correctionMs;
  }

  toMonotonicMs(utcMs: number): number {
    return utcMs - this.offsetMs - this.correctionMs;
  }

  /** Follows the computer's clock. Returns how far that has been stepped since the last call, or 0. */
  follow(): number {
    const errorMs = Date.now() - monotonicMs() - this.offsetMs;
    const isStep = Math.abs(errorMs) > STEP_MS;
    this.offsetMs += isStep ? errorMs : SLEW * errorMs;
    return isStep ? errorMs : 0;
  }
}
