// Where the ship is, by its NMEA source, which the grid and the clock can follow.
import type { Fix } from '../../../src-shared/fix.ts';
import { gridCentre, gridOf } from '../../../src-shared/grid.ts';
import type { Settings } from '../../../src-shared/settings.ts';
import { monotonicMs } from '../../dsp/monotonic.ts';
import { NmeaSource } from '../../interop/nmea-source.ts';
import type { DeskHost } from '../desk.ts';

const FRESH_MS = 60_000;
/** A sentence comes some tenths of a second after the time that it names, so the promptest of several counts. */
const CLOCK_FIXES = 10;
const CLOCK_TOLERANCE_MS = 700;
const LARGEST_CORRECTION_MS = 60_000;

export class Navigator {
  /** However old. */
  lastFix: Fix | null = null;
  private readonly host: DeskHost;
  private source: NmeaSource | null = null;
  private signature = '';
  private heardMs = -Infinity;
  private aheadMs: number[] = [];
  private sourceWarning: string | null = null;
  private clockWarning: string | null = null;

  constructor(host: DeskHost) {
    this.host = host;
  }

  get fix(): Fix | null {
    return monotonicMs() < this.heardMs + FRESH_MS ? this.lastFix : null;
  }

  get longitude(): number {
    const { myGrid } = this.host.settings();
    return this.lastFix?.longitude ?? (myGrid === '' ? 0 : gridCentre(myGrid).longitudeDeg);
  }

  get warning(): string | null {
    return this.sourceWarning ?? this.clockWarning;
  }

  apply({ nmeaAddress: address, nmeaBaud: baud }: Settings): void {
    if (this.signature === `${address} ${baud}`) return;
    this.signature = `${address} ${baud}`;
    void this.close();
    const onProblem = (text?: string): void =>
      void (this.sourceWarning = text === undefined ? null : `No position: ${text}`);
    if (address !== '') this.source = new NmeaSource({ address, baud, onFix: (fix) => this.take(fix), onProblem });
  }

  async close(): Promise<void> {
    const { source } = this;
    this.source = this.sourceWarning = this.clockWarning = null;
    await source?.close();
  }

  private take(fix: Fix): void {
    const { host } = this;
    [this.lastFix, this.heardMs] = [fix, monotonicMs()];
    this.aheadMs = [...this.aheadMs.slice(1 - CLOCK_FIXES), fix.atMs - Date.now()];
    const { followsGps, myGrid, clockCorrectionMs } = host.settings();
    this.clockWarning = null;
    // Neither may change under a contact.
    if (!followsGps || host.isWorking() || host.links.isOn) return;
    const grid = gridOf(fix.latitude, fix.longitude).toUpperCase();
    if (grid !== myGrid) host.changeSettings({ myGrid: grid }).catch(() => {});
    if (this.aheadMs.length < CLOCK_FIXES) return;
    const correctionMs = Math.max(...this.aheadMs);
    if (Math.abs(correctionMs) > LARGEST_CORRECTION_MS)
      this.clockWarning = `The computer's clock and the GPS differ by ${Math.round(Math.abs(correctionMs) / 60_000)} min. Set the clock.`;
    else if (Math.abs(correctionMs - clockCorrectionMs) > CLOCK_TOLERANCE_MS)
      host.changeSettings({ clockCorrectionMs: Math.round(correctionMs) }, 'until-exit').catch(() => {});
  }
}
