// How long a scan stays on one channel.

/** For the next message of a broadcast, or the answer to a call. */
const HANG_MS = 8000;
/** The receiver runs behind the audio, and a DSC call opens with two seconds of dots: its phasing is read this late. */
const RECOGNISING_MS = 7000;
/** A NAVTEX station's slot. After it the other channels get a turn, even from a signal that never ends. */
const LONGEST_STAY_MS = 600_000;

export class Visit {
  readonly dialHz: number;
  leaveMs: number;
  private readonly arrivedMs: number;
  private readonly dwellMs: number;

  constructor(dialHz: number, nowMs: number, dwellSeconds: number) {
    this.dialHz = dialHz;
    this.arrivedMs = nowMs;
    this.dwellMs = 1000 * dwellSeconds;
    this.leaveMs = nowMs + this.dwellMs;
  }

  /** There is a signal, which may yet prove to be a call. Interference can hold the scan only so long. */
  linger(nowMs: number): void {
    this.leaveMs = Math.max(this.leaveMs, Math.min(nowMs, this.arrivedMs + this.dwellMs) + RECOGNISING_MS);
  }

  /** Something is coming in. */
  stay(nowMs: number): void {
    this.leaveMs = Math.max(this.leaveMs, Math.min(nowMs + HANG_MS, this.arrivedMs + LONGEST_STAY_MS));
  }
}
