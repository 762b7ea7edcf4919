// Steps the radio through the watch's channels, and stays while anything is coming in.
import { messageOf } from '../../../src-shared/errors.ts';
import type { Settings } from '../../../src-shared/settings.ts';
import { monotonicMs } from '../../dsp/monotonic.ts';
import type { DeskHost } from '../desk.ts';
import { Visit } from './visit.ts';

export class Scanner {
  private readonly host: DeskHost;
  private visit: Visit | null = null;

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
    this.visit = null;
  }

  linger(): void {
    this.visit?.linger(monotonicMs());
  }

  stay(): void {
    this.visit?.stay(monotonicMs());
  }

  tick(): void {
    const { host, dials, visit } = this;
    const { dialHz, watchDwellSeconds, usesScanTable } = host.settings();
    if (visit !== null && visit.dialHz !== dialHz) return this.stop('The dial was moved, so the watch stays there');
    if (visit !== null && monotonicMs() < visit.leaveMs) return undefined;
    const next = visit === null && dials.includes(dialHz) ? dialHz : dials[(dials.indexOf(dialHz) + 1) % dials.length]!;
    this.visit = new Visit(next, monotonicMs(), watchDwellSeconds);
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
