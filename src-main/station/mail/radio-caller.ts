// Reaches coast stations by radio: ranks their channels, listens for beacons, tunes, waits for quiet, and calls.
import { bandAt, formatKhz } from '../../../src-shared/bands.ts';
import { LINK_MODE_FACTS, IDENTITIES } from '../../../src-shared/link.ts';
import type { Coast, CoastChannel } from '../../../src-shared/mail/coasts.ts';
import { ownName, type Settings } from '../../../src-shared/settings.ts';
import { monotonicMs } from '../../dsp/monotonic.ts';
import { chanceOf } from '../../mail/on-board/channel-ranking.ts';
import { BeaconEar, type HeardBeacon } from '../../modes/beacon/ear.ts';
import { BEACON_EVERY_MS } from '../../modes/beacon/protocol.ts';
import type { LinkStream } from '../../modes/link/stream.ts';
import type { ChannelReport, Coasts } from '../../store/mail/coasts.ts';
import { PRACTICE_SHIP } from '../practice/coast-mail.ts';
import type { DeskHost } from '../desk.ts';
import type { Navigator } from './navigator.ts';

const POLL_MS = 100;
/** Outlasts a beacon with its Morse, and the four seconds that the channel then has to be quiet. */
const QUIET_WITHIN_MS = 25_000;
const SURVEY_MS = BEACON_EVERY_MS + 10_000;
const SURVEYED_CHANNELS = 3;
/** With this chance, listening further would take longer than it saves. */
const GOOD_CHANCE = 0.7;
const REPORT_EVERY_MS = 300_000;

/** The operator has taken the radio back. */
export class Overruled extends Error {}

export class RadioCaller {
  onTraffic: (coast: Coast) => void = () => {};
  private readonly host: DeskHost;
  private readonly coasts: Coasts;
  private readonly navigator: Navigator;
  /** What the operator had set, and what has been put in its place. */
  private borrowed: { theirs: Partial<Settings>; ours: Partial<Settings> } | null = null;
  private watched: { dialHz: number; ear: BeaconEar | null; reportedMs: number } | null = null;

  constructor(host: DeskHost, coasts: Coasts, navigator: Navigator) {
    this.host = host;
    this.coasts = coasts;
    this.navigator = navigator;
  }

  get hasRadio(): boolean {
    return this.borrowed !== null;
  }

  chances({ call, channels }: Coast): number[] {
    const reports = this.coasts.reports();
    return channels.map(({ dialHz }) =>
      chanceOf({ call, dialHz }, reports, this.host.clock.nowMs(), this.navigator.longitude),
    );
  }

  /** Those that can be used now, the best first. */
  ranked(coast: Coast): { channel: CoastChannel; chance: number }[] {
    const { service, rigDriver, dialHz, txDialHz } = this.host.settings();
    const canTune = rigDriver !== 'none' || this.host.hardware().source === 'practice';
    const chances = this.chances(coast);
    return coast.channels
      .map((channel, index) => ({ channel, chance: chances[index]! }))
      .filter(({ channel }) => bandAt(service, channel.txDialHz ?? channel.dialHz) !== undefined)
      .filter(({ channel }) => canTune || (channel.dialHz === dialHz && channel.txDialHz === txDialHz))
      .toSorted((a, b) => b.chance - a.chance);
  }

  /** Listens on the likeliest channels in turn, until one is known to be good. */
  async survey(coast: Coast, signal: AbortSignal, tell: (text: string) => void): Promise<void> {
    const ranked = this.ranked(coast);
    if (ranked.length < 2) return;
    for (const { channel } of ranked.slice(0, SURVEYED_CHANNELS)) {
      if (this.ranked(coast)[0]!.chance >= GOOD_CHANCE) return;
      tell(`Listening for the beacon of ${coast.call} on ${formatKhz(channel.dialHz)}`);
      await this.tune(channel);
      this.watched = null;
      if (!(await this.waitFor(() => (this.watched?.reportedMs ?? -1) >= 0, SURVEY_MS, signal)))
        this.report(coast, channel, 'failed');
    }
  }

  async call(coast: Coast, channel: CoastChannel, signal: AbortSignal): Promise<LinkStream> {
    const { links } = this.host;
    await this.tune(channel);
    await this.waitFor(() => links.state.isBusy === false, QUIET_WITHIN_MS, signal);
    try {
      const stream = await links.open(
        LINK_MODE_FACTS[channel.mode].identity === IDENTITIES.selcal ? coast.selcal : coast.call,
      );
      this.report(coast, channel, 'linked');
      return stream;
    } catch (error) {
      this.check(signal);
      this.report(coast, channel, links.state.failure?.wasBusy === true ? 'busy' : 'failed');
      throw error;
    }
  }

  /** Those on which it can be called by ALE now. */
  aleChannels(coast: Coast): CoastChannel[] {
    const usable = coast.aleAddress ? this.ranked(coast).map(({ channel }) => channel) : [];
    return usable.filter(({ txDialHz }) => txDialHz === null);
  }

  async callByAle(coast: Coast, signal: AbortSignal): Promise<LinkStream> {
    const channels = this.aleChannels(coast);
    const dialsOf = (list: CoastChannel[]): number[] => [...new Set(list.map(({ dialHz }) => dialHz))];
    const scanned = dialsOf(coast.channels.filter(({ txDialHz }) => txDialHz === null));
    await this.tune(channels[0]!);
    this.check(signal);
    const foundHz = await this.host.ale().findChannel(coast.aleAddress!, dialsOf(channels), scanned.length, signal);
    this.check(signal);
    return this.call(
      coast,
      channels.find(({ dialHz }) => dialHz === foundHz)!,
      signal,
    );
  }

  /** Throws if the radio is no longer ours. */
  check(signal: AbortSignal): void {
    signal.throwIfAborted();
    if (this.isOverruled) throw new Overruled('the dial or the mode was changed');
  }

  /** Puts the dial back, unless the operator has moved it. */
  async release(): Promise<void> {
    const { borrowed, host } = this;
    if (borrowed === null) return;
    const settings: Record<string, unknown> = host.settings();
    const ours: Record<string, unknown> = borrowed.ours;
    const hasMoved = ['dialHz', 'txDialHz'].some((key) => settings[key] !== ours[key]);
    const restored = Object.entries(borrowed.theirs).filter(
      ([key]) => settings[key] === ours[key] && !(hasMoved && key.endsWith('ialHz')),
    );
    this.borrowed = null;
    host.links.hold(false);
    host.ale().standAside(false);
    await host.changeSettings(Object.fromEntries(restored), 'until-exit');
  }

  /** Beacons are noted whenever the dial is on a channel of the directory. */
  hear(samples: Float32Array): void {
    const { dialHz } = this.host.settings();
    if (this.watched?.dialHz !== dialHz)
      this.watched = { dialHz, ear: this.coastsOn(dialHz).length > 0 ? new BeaconEar() : null, reportedMs: -Infinity };
    for (const beacon of this.watched.ear?.hear(samples) ?? []) this.noteBeacon(beacon, this.watched);
  }

  directoryChanged(): void {
    this.watched = null;
  }

  private get isOverruled(): boolean {
    const settings: Record<string, unknown> = this.host.settings();
    return Object.entries(this.borrowed?.ours ?? {}).some(([key, value]) => settings[key] !== value);
  }

  private coastsOn(dialHz: number): Coast[] {
    return this.coasts.list().filter(({ channels }) => channels.some((channel) => channel.dialHz === dialHz));
  }

  private noteBeacon(
    { call, isFree, trafficFor, snrDb }: HeardBeacon,
    watched: { dialHz: number; reportedMs: number },
  ): void {
    const coast = this.coastsOn(watched.dialHz).find((each) => each.call === call);
    if (coast === undefined || monotonicMs() < watched.reportedMs + REPORT_EVERY_MS) return;
    watched.reportedMs = monotonicMs();
    this.report(coast, watched, isFree ? 'beacon' : 'busy', snrDb);
    if (trafficFor.includes(ownName(this.host.settings()))) this.onTraffic(coast);
  }

  /** The mail matters more than whether this can be kept. */
  private report(
    { call }: Coast,
    { dialHz }: { dialHz: number },
    kind: ChannelReport['kind'],
    snrDb: number | null = null,
  ): void {
    try {
      if (this.host.hardware().source === 'air')
        this.coasts.report({ call, dialHz, kind, snrDb, utcMs: this.host.clock.nowMs() });
    } catch {
      // A full disk is reported by the log.
    }
  }

  private async tune({ dialHz, txDialHz, mode }: CoastChannel): Promise<void> {
    const { host } = this;
    host.ale().standAside(true);
    const settings = host.settings();
    const isNameless = host.hardware().source === 'practice' && settings.mySelcal === '';
    const ours = { dialHz, txDialHz, linkMode: mode, ...(isNameless && { mySelcal: PRACTICE_SHIP.selcal }) };
    const theirs = {
      dialHz: settings.dialHz,
      txDialHz: settings.txDialHz,
      linkMode: settings.linkMode,
      ...(isNameless && { mySelcal: '' }),
    };
    this.borrowed = { theirs: this.borrowed?.theirs ?? theirs, ours: { ...this.borrowed?.ours, ...ours } };
    await host.changeSettings(ours, 'until-exit');
    host.links.hold(true);
  }

  private async waitFor(isSo: () => boolean, limitMs: number, signal: AbortSignal): Promise<boolean> {
    for (const untilMs = monotonicMs() + limitMs; monotonicMs() < untilMs;) {
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
      this.check(signal);
      if (isSo()) return true;
    }
    return false;
  }
}
