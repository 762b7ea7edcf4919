// Tells from the band whether the computer's clock is right.
import { WATERFALL_DB_PER_STEP, WATERFALL_FLOOR_DB } from '../../src-shared/station-state.ts';

const KEPT_DTS = 60;
const LEAST_DTS = 8;
const WARNING_SECONDS = 1;
/** A row holds signals if this many of its bins are 12 dB above the noise. */
const LOUD_BYTE = (12 - WATERFALL_FLOOR_DB) / WATERFALL_DB_PER_STEP;
const LOUD_BINS = 8;
/** A minute of waterfall rows. */
const UNDECODED_ROWS = 240;

export class ClockWatch {
  private dts: number[] = [];
  private loudRows = 0;

  get medianDtSeconds(): number | null {
    return this.dts.length < LEAST_DTS ? null : this.dts.toSorted((a, b) => a - b)[this.dts.length >> 1]!;
  }

  /** There have been signals for a minute, and no decode. */
  get isUndecoded(): boolean {
    return this.loudRows >= UNDECODED_ROWS;
  }

  get warning(): string | null {
    const dt = this.medianDtSeconds ?? 0;
    if (this.isUndecoded) {
      return 'There are signals, but nothing decodes. Check the mode and the clock, which must be right to about a second.';
    }
    if (Math.abs(dt) <= WARNING_SECONDS) return null;
    return `The clock seems ${Math.abs(dt).toFixed(1)} s ${dt > 0 ? 'fast' : 'slow'}, judging by the stations heard.`;
  }

  noteDecode(dtSeconds: number): void {
    this.dts = [...this.dts.slice(1 - KEPT_DTS), dtSeconds];
    this.loudRows = 0;
  }

  noteRow(bins: string): void {
    if (Buffer.from(bins, 'base64').filter((byte) => byte >= LOUD_BYTE).length >= LOUD_BINS) this.loudRows++;
  }

  reset(): void {
    this.dts = [];
    this.loudRows = 0;
  }
}
