const WINDOW_MS = 30_000;
/** Longer than any mode's cycle with a repeat or two. */
const IDLE_MS = 12_000;

/** The rate at which a total has grown lately. Bytes come a burst at a time, so it is taken between bursts. */
export class Throughput {
  /** When it last grew. */
  lastMs: number;
  private points: { atMs: number; bytes: number }[] = [];
  private bytes = 0;

  constructor(nowMs: number) {
    this.lastMs = nowMs;
  }

  note(bytes: number, nowMs: number): void {
    if (bytes === this.bytes) return;
    const recent = nowMs > this.lastMs + IDLE_MS ? [] : this.points.filter(({ atMs }) => atMs > nowMs - WINDOW_MS);
    this.points = [...recent, { atMs: nowMs, bytes }];
    [this.bytes, this.lastMs] = [bytes, nowMs];
  }

  bitsPerSecond(nowMs: number): number {
    const [first] = this.points;
    if (first === undefined || this.lastMs < first.atMs + 2000 || nowMs > this.lastMs + IDLE_MS) return 0;
    return Math.round((8000 * (this.bytes - first.bytes)) / (this.lastMs - first.atMs));
  }
}
