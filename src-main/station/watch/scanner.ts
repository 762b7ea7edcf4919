// Steps the radio through the watch's channels, and stays while anything is coming in.
import { messageOf } from '../../../src-shared/errors.ts';
import type { Settings } from '../../../src-shared/settings.ts';
import { monotonicMs } from '../../dsp/monotonic.ts';
import type { DeskHost } from '../desk-host.ts';

/** For the next message of a broadcast, or the answer to a call. */
const HANG_MS = 8000;
/** A NAVTEX station's slot. After it the other channels get a turn, even from a signal that never ends. */
const LONGEST_STAY_MS = 600_000;

export class Scanner {
  private readonly host: DeskHost;
  private arrivedMs = -Infinity;
  private leaveMs = 0;
  /** Where it has put the dial. */
  private dialHz: number | null = null;

  constructor(host: DeskHost) {
    this.host = host;
  }

  /** Why it cannot scan, although it is asked to. */
  get refusal(): string | null {
    const hasControl = this.host.settings().rigDriver !== 'none' || this.host.hardware().source === 'practice';
    if (!hasControl) return 'Scanning needs radio control; choose one in Settings.';
    return this.dials.length < 2 ? 'Scanning needs two channels or more.' : null;
  }

  /** It begins with the next channel when it is ticked again. */
  pause(): void {
    this.dialHz = null;
  }

  stay(): void {
    this.leaveMs = Math.max(this.leaveMs, Math.min(monotonicMs() + HANG_MS, this.arrivedMs + LONGEST_STAY_MS));
  }

  tick(): void {
    const { host, dials } = this;
    const { dialHz, watchDwellSeconds, usesScanTable } = host.settings();
    if (this.dialHz !== null && this.dialHz !== dialHz)
      return this.stop('The dial was moved, so the watch stays there');
    if (this.dialHz !== null && monotonicMs() < this.leaveMs) return undefined;
    const next =
      this.dialHz === null && dials.includes(dialHz) ? dialHz : dials[(dials.indexOf(dialHz) + 1) % dials.length]!;
    [this.dialHz, this.arrivedMs, this.leaveMs] = [next, monotonicMs(), monotonicMs() + 1000 * watchDwellSeconds];
    return this.tune({ dialHz: next, txDialHz: null }, usesScanTable ? dials : []);
  }

  private get dials(): number[] {
    return [
      ...new Set(this.host.settings().watchChannels.flatMap(({ dialHz, isScanned }) => (isScanned ? [dialHz] : []))),
    ];
  }

  private tune(change: Partial<Settings>, table: number[]): void {
    const work = async (): Promise<void> => {
      this.host.hardware().radio.rig.loadScanTable?.(table);
      await this.host.changeSettings(change, 'until-exit');
    };
    work().catch((error: unknown) => this.stop(`Scanning has stopped: ${messageOf(error)}`));
  }

  private stop(notice: string): void {
    const { host } = this;
    this.pause();
    host.notify(notice);
    void host
      .changeSettings({ scansWatch: false })
      .catch(() => host.changeSettings({ scansWatch: false }, 'until-exit'));
  }
}
