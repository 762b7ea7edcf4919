// Decides when mail is carried: at a user's word, at intervals, and again after a failure.
import type { Socket } from 'node:net';
import { messageOf } from '../../../src-shared/errors.ts';
import type { MailState } from '../../../src-shared/mail/mailbox.ts';
import { monotonicMs } from '../../dsp/monotonic.ts';
import type { Mailroom } from '../../mail/on-board/mailroom.ts';
import type { KeyedCoast } from '../../store/mail/coasts.ts';
import { BridgeErrand, hasWorkFor, MailErrand, type Errand } from './errands.ts';
import type { DeskHost } from '../desk.ts';
import type { Navigator } from './navigator.ts';
import { Overruled, type RadioCaller } from './radio-caller.ts';
import { Round } from './round.ts';

export interface CourierParts {
  room: Mailroom;
  radio: RadioCaller;
  navigator: Navigator;
  coasts(): KeyedCoast[];
  isAlerting(): boolean;
}

const RETRY_MS = { first: 60_000, longest: 1_800_000, alert: 20_000 };
export const NO_COAST = 'There is no coast station in the directory yet';

export class Courier {
  /** The radio is keyed only after someone has asked for mail to be carried, and not after a halt. */
  isArmed = false;
  private readonly host: DeskHost;
  private readonly parts: CourierParts;
  private readonly bridge: BridgeErrand;
  private status: Pick<MailState, 'phase' | 'text' | 'hasFailed'> = { phase: 'idle', text: '', hasFailed: false };
  private errand: MailErrand | null = null;
  private running: { stopper: AbortController; done: Promise<void> } | null = null;
  private dueMs: number | null = null;
  private isFetchDue = false;
  private checkedMs = monotonicMs();
  private failures = 0;

  constructor(host: DeskHost, parts: CourierParts) {
    this.host = host;
    this.parts = parts;
    this.bridge = new BridgeErrand(host);
  }

  get state(): Pick<MailState, 'phase' | 'text' | 'hasFailed' | 'progress' | 'nextTryMs'> {
    const { dueMs, status } = this;
    const nextTryMs =
      dueMs === null || !status.hasFailed ? null : 1000 * Math.round(this.host.clock.toUtcMs(dueMs) / 1000);
    return { ...status, progress: this.errand?.progress ?? null, nextTryMs };
  }

  /** Now, or when the round in hand is over. */
  ask({ isByUser = false, isFetching = false }): void {
    this.isArmed ||= isByUser;
    this.isFetchDue ||= isFetching;
    this.dueMs = monotonicMs();
    if (isByUser) this.failures = 0;
  }

  /** Whatever has the radio gives way. */
  hurry(): void {
    this.stop('a security alert goes first');
    this.host.links.leave('a security alert goes first');
    this.host.links.overhear(false);
    this.ask({ isByUser: true });
  }

  carry(socket: Socket, destination: string): void {
    this.bridge.add(socket, destination);
  }

  stop(reason: string): void {
    this.isArmed = this.isFetchDue = false;
    this.dueMs = null;
    this.running?.stopper.abort(new Error(reason));
    if (this.parts.radio.hasRadio) this.host.links.leave(reason);
  }

  tick(): void {
    const { mailCheckMinutes } = this.host.settings();
    if (mailCheckMinutes > 0 && monotonicMs() > this.checkedMs + 60_000 * mailCheckMinutes) {
      this.checkedMs = monotonicMs();
      this.ask({ isFetching: true });
    }
    const isMailDue = this.dueMs !== null && monotonicMs() >= this.dueMs;
    if (this.running !== null || !(isMailDue || this.bridge.isWaiting)) return;
    const stopper = new AbortController();
    const work = isMailDue
      ? this.carryMail(stopper.signal)
      : this.go(this.bridge, stopper.signal).then(() => this.bridge.turnAway());
    this.running = { stopper, done: work.finally(() => (this.running = null)) };
  }

  async close(): Promise<void> {
    this.stop('the station is closing');
    this.bridge.turnAway();
    await this.running?.done;
  }

  private get hasWork(): boolean {
    return this.parts.coasts().some((coast) => hasWorkFor(this.parts.room, coast));
  }

  private async carryMail(signal: AbortSignal): Promise<void> {
    const errand = new MailErrand(this.host, this.parts.room, this.parts.navigator);
    errand.isFetching = this.isFetchDue;
    [this.errand, this.dueMs, this.isFetchDue] = [errand, null, false];
    const isFinal = await this.go(errand, signal);
    this.failures = this.status.hasFailed ? this.failures + 1 : 0;
    if (isFinal || !this.hasWork) return;
    const backOffMs = Math.min(RETRY_MS.longest, RETRY_MS.first * 2 ** Math.max(0, this.failures - 1));
    this.dueMs ??= monotonicMs() + (this.parts.isAlerting() ? RETRY_MS.alert : backOffMs);
  }

  /** Returns whether someone has stopped it. */
  private async go(errand: Errand, signal: AbortSignal): Promise<boolean> {
    const { host, parts } = this;
    const coasts = parts.coasts();
    try {
      if (coasts.length > 0 && !coasts.some((coast) => errand.isFor(coast))) return false;
      const failure = await new Round(host, parts.radio, errand, {
        coasts,
        signal,
        isHurried: parts.isAlerting(),
        radioRefusal: () => this.radioRefusal(),
        tell: (phase, text) => (this.status = { phase, text, hasFailed: false }),
      }).run();
      const problem = coasts.length === 0 ? NO_COAST : failure;
      this.status = { phase: 'idle', text: problem ?? errand.outcome(), hasFailed: problem !== null };
      return false;
    } catch (error) {
      this.status = { phase: 'idle', text: `Stopped: ${messageOf(error)}`, hasFailed: true };
      if (error instanceof Overruled) this.isArmed = false;
      return signal.aborted || error instanceof Overruled;
    } finally {
      await parts.radio
        .release()
        .catch((error: unknown) => host.notify(`The dial could not be put back: ${messageOf(error)}`));
    }
  }

  private radioRefusal(): string | null {
    const { host } = this;
    if (!this.isArmed) return 'press Send and fetch to use the radio';
    if (this.parts.isAlerting()) return null;
    return host.isWorking() || host.links.isEngaged || host.ale().isEngaged ? 'the radio is in use' : null;
  }
}
