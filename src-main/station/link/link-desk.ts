// The station's links, for the Link screen and for the mail: listens, checks the channel, calls, and sees each link to its end.
import { InputError } from '../../../src-shared/errors.ts';
import { LINK_MODE_FACTS, type LinkMode, type LinkQuality, type LinkState } from '../../../src-shared/link.ts';
import { ownName } from '../../../src-shared/settings.ts';
import type { Problem } from '../../../src-shared/station-state.ts';
import { STILL_OPENING } from '../../audio/audio-port.ts';
import { monotonicMs } from '../../dsp/monotonic.ts';
import { BusyDetector } from '../../modes/link/busy.ts';
import { modemThread, type ModemService } from '../../modes/link/modem-thread.ts';
import type { LinkEvent } from '../../modes/link/modem.ts';
import { LinkError, LinkStream } from '../../modes/link/stream.ts';
import { LINK_REGISTRY } from '../../modes/registry.ts';
import type { Desk, DeskHost } from '../desk.ts';
import type { Conversation } from './conversation.ts';
import { LinkLog } from './link-log.ts';
import { LinkMonitor } from './link-monitor.ts';
import { ModemLine, type Task } from './modem-line.ts';
import { Session } from './session.ts';

export interface LinkHost extends Omit<DeskHost, 'links'> {
  /** Whoever returns true has the stream of a station that has called. Otherwise it is a chat. */
  takeCall(stream: LinkStream): boolean;
  /** The watch has heard a call to us. */
  onCalled(mode: LinkMode, isAnswered: boolean): void;
}

/** For the sound card to open again, and the radio to confirm its dial. */
const READY_WITHIN_MS = 15_000;
/** An idle link that has been asked to end, and has not, is cut off after this much more. */
const ENDING_MS = 90_000;
const NO_FIGURES = { isSending: false, repeats: 0, bitsPerSecond: 0, transfers: [] };

export class LinkDesk implements Desk {
  readonly log: LinkLog;
  readonly monitor: LinkMonitor;
  quality: LinkQuality | null = null;
  isOn = false;
  /** Another part of the station has the radio between calls. */
  isHeld = false;
  private readonly host: LinkHost;
  private readonly modems: ModemService;
  private readonly busy = new BusyDetector();
  private isAnswering = false;
  private isWatchKept = false;
  private claim: PromiseWithResolvers<LinkStream> | null = null;
  private attempt: { to: string; isForced: boolean; sinceMs: number; isCalling: boolean } | null = null;
  private line: ModemLine | null = null;
  private session: Session | null = null;
  private lastSession: Session | null = null;
  private speed = '';
  private failure: LinkState['failure'] = null;

  constructor(host: LinkHost, modems: ModemService = modemThread()) {
    this.host = host;
    this.modems = modems;
    this.monitor = new LinkMonitor(this.modems, (event) => this.handle(event));
    this.log = new LinkLog(host.database, () => host.emit({ type: 'linksChanged' }));
  }

  get state(): LinkState {
    const { session, attempt, isAnswering, speed, failure } = this;
    return {
      phase: this.phase,
      isAnswering,
      isBusy: this.isWatching ? this.busy.isBusy : null,
      peer: session?.record.peer ?? attempt?.to ?? '',
      linkId: this.lastSession?.record.id ?? null,
      speed,
      failure,
      ...(session?.figures ?? NO_FIGURES),
    };
  }

  get problems(): (Problem | null)[] {
    return [this.log.problem];
  }

  get conversation(): Conversation {
    if (this.session === null) throw new InputError('There is no link; call a station first');
    if (this.session.conversation === null) throw new InputError('This link is carrying mail');
    return this.session.conversation;
  }

  /** A call, a link or the monitor has the radio. */
  get isEngaged(): boolean {
    return this.attempt !== null || this.session !== null || this.monitor.isOn;
  }

  /** A call is being answered, and the link is not up yet. */
  get isBeingCalled(): boolean {
    return this.line?.hasSpoken === true && !this.isEngaged;
  }

  /** While idle, calls are heard in every mode. They are answered only if `listen` allows it. */
  keepWatch(isKept: boolean): void {
    if (isKept === this.isWatchKept) return;
    this.isWatchKept = isKept;
    if (!this.isEngaged) this.rest();
  }

  listen(isOn: boolean): void {
    if (isOn && !this.isWatchKept && (!this.isOn || this.monitor.isOn)) this.checkReady();
    if (isOn) this.monitor.stop();
    this.isAnswering = isOn;
    if (isOn) this.failure = null;
    if (this.attempt === null && this.session === null) this.rest();
  }

  overhear(isOn: boolean): void {
    const settings = this.host.settings();
    const { title, canMonitor } = LINK_MODE_FACTS[settings.linkMode];
    if (isOn === this.monitor.isOn) return;
    if (this.attempt !== null || this.session !== null) throw new InputError('End this link first');
    if (isOn && canMonitor !== true) throw new InputError(`${title} can be monitored only in a recording`);
    [this.isAnswering, this.failure] = [false, null];
    this.closeLine();
    if (isOn) this.monitor.start(settings, this.host.clock.nowMs());
    else this.monitor.stop();
    this.rest();
  }

  call(to: string, isForced: boolean): void {
    const { identity } = LINK_MODE_FACTS[this.host.settings().linkMode];
    if (this.attempt !== null || this.session !== null) throw new InputError('End this link first');
    if (!identity.isValid(to)) throw new InputError(`The other station's ${identity.title} takes ${identity.form}`);
    if (to === ownName(this.host.settings(), identity)) throw new InputError(`That is your own ${identity.title}`);
    this.checkReady();
    this.monitor.stop();
    this.failure = null;
    this.attempt = { to, isForced, sinceMs: monotonicMs(), isCalling: false };
    this.switchTo(true);
  }

  /** Keeps the radio listening between calls, and answers none. */
  hold(isHeld: boolean): void {
    this.isHeld = isHeld;
    if (!this.isEngaged) this.rest();
  }

  /** Calls on a channel that is free, for a stream that is the caller's own to end or destroy. */
  open(to: string): Promise<LinkStream> {
    if (this.isEngaged) return Promise.reject(new LinkError('the radio is in use'));
    this.failure = null;
    this.claim = Promise.withResolvers();
    this.attempt = { to, isForced: false, sinceMs: monotonicMs(), isCalling: false };
    this.switchTo(true);
    return this.claim.promise;
  }

  /** A call is given up at once; a link ends in good order. */
  end(): void {
    if (this.session === null) this.stop('the call was given up');
    else this.session.end();
  }

  /** Stops at once, and answers no more calls. */
  halt(reason: string): void {
    this.isAnswering = this.isHeld = false;
    this.monitor.stop();
    this.leave(reason);
  }

  /** The channel or our name has changed, so the link in hand is over. */
  leave(reason: string): void {
    if (LINK_MODE_FACTS[this.host.settings().linkMode].canMonitor !== true) this.monitor.stop();
    this.stop(reason);
    this.busy.reset();
  }

  /** A new sound card is told what the old one was. */
  reopen(): void {
    if (this.isOn) this.host.hardware().audio.setLinking(true);
  }

  hear(samples: Float32Array, startMs: number): void {
    if (this.host.hardware().guard.current !== null) this.busy.reset();
    else if (this.isWatching) this.busy.push(samples);
    this.line?.hear(samples, startMs);
    this.monitor.hear(samples);
  }

  tick(): void {
    if (!this.isOn || this.monitor.isOn) return;
    const { attempt, session, refusal } = this;
    const hasWaited = attempt !== null && monotonicMs() > attempt.sinceMs + READY_WITHIN_MS;
    if (refusal !== null && (session !== null || attempt?.isCalling === true || hasWaited))
      this.fail(`Cannot transmit: ${refusal}`);
    else if (session !== null) this.watchIdling(session);
    else if (attempt === null && this.isWatchKept && !this.isHeld)
      this.line ??= this.openLine({ isMute: !this.isAnswering });
    else if (refusal !== null) this.closeLine();
    else if (attempt === null) this.line ??= this.isHeld ? null : this.openLine({ to: null });
    else if (attempt.isCalling) return;
    else if (attempt.isForced || this.busy.isBusy === false) {
      this.closeLine();
      this.line = this.openLine({ to: attempt.to });
      attempt.isCalling = true;
    } else if (this.busy.isBusy === true) this.fail('the channel is busy', true);
  }

  flush(): void {
    this.log.flush();
  }

  async close(): Promise<void> {
    this.isWatchKept = false;
    this.halt('the station was closed');
    this.flush();
    await this.modems.close();
  }

  private get phase(): LinkState['phase'] {
    if (this.session !== null) return this.session.isEnding ? 'closing' : 'linked';
    if (this.attempt !== null) return this.attempt.isCalling ? 'calling' : 'checking';
    return this.monitor.isOn ? 'monitoring' : this.isOn ? 'listening' : 'off';
  }

  private get isWatching(): boolean {
    return this.phase === 'listening' || this.phase === 'checking';
  }

  private get refusal(): string | null {
    const settings = this.host.settings();
    const mode = this.session?.stream.mode ?? settings.linkMode;
    const { identity } = LINK_MODE_FACTS[mode];
    if (!identity.isValid(ownName(settings, identity))) return `enter your own ${identity.title}: ${identity.form}`;
    return this.host.hardware().guard.refusal(LINK_REGISTRY[mode].band);
  }

  private checkReady(): void {
    const { refusal } = this;
    // Between one link and the next the card opens again, which is waited for.
    if (refusal !== null && !refusal.endsWith(STILL_OPENING)) throw new InputError(`Cannot transmit: ${refusal}`);
  }

  private openLine(task: Task): ModemLine {
    const { host } = this;
    return new ModemLine(
      this.modems,
      host.hardware(),
      () => host.settings(),
      task,
      (event) => this.handle(event),
    );
  }

  private closeLine(): void {
    this.line?.close();
    this.line = null;
  }

  private handle(event: LinkEvent): void {
    if (event.type === 'up') this.begin(event.peer, event.mode);
    else if (event.type === 'called') this.host.onCalled(event.mode, this.isAnswering);
    else if (event.type === 'speed') this.speed = event.text;
    else if (event.type === 'quality') this.showQuality(event.quality);
    else if (event.type === 'overheard') this.host.emit({ type: 'linksChanged' });
    else if (this.session !== null) this.session.stream.handle(event);
    else if (event.type === 'down') this.fail(event.error ?? 'the link ended');
    if (event.type === 'down' && this.session !== null) this.line?.close();
  }

  private begin(peer: string, mode: LinkMode): void {
    const { host, attempt, claim } = this;
    const { modem } = this.line!;
    const { dialHz, txDialHz } = host.settings();
    const where = { source: host.hardware().source, dialHz, txDialHz, isCaller: attempt?.isCalling === true };
    const stream = new LinkStream(peer, mode, (command) => modem.command(command));
    const isChat = claim === null && !host.takeCall(stream);
    this.session = this.lastSession = new Session(stream, { ...where, isChat }, this.log, host.clock, (error) => {
      this.session = null;
      this.failure = error === null ? null : { text: error, wasBusy: false };
      this.rest();
    });
    this.attempt = this.failure = this.claim = null;
    claim?.resolve(stream);
  }

  private watchIdling(session: Session): void {
    const minutes = this.host.settings().linkIdleMinutes;
    if (session.idleMs > 60_000 * minutes + ENDING_MS) this.fail(`no data has got through for over ${minutes} min`);
    else if (session.idleMs > 60_000 * minutes && !session.isEnding) session.end();
  }

  /** Unkeys before anything is written down. */
  private stop(reason: string): void {
    this.closeLine();
    this.claim?.reject(new LinkError(reason));
    this.claim = null;
    if (this.session === null) this.rest();
    else this.session.close(reason);
  }

  private fail(text: string, wasBusy = false): void {
    this.monitor.stop();
    this.stop(text);
    this.failure = { text, wasBusy };
  }

  /** Back to listening or monitoring, or to nothing. */
  private rest(): void {
    this.closeLine();
    this.attempt = null;
    this.speed = '';
    if (this.quality !== null) this.showQuality(null);
    this.switchTo(this.isAnswering || this.isHeld || this.isWatchKept || this.monitor.isOn);
  }

  private switchTo(isOn: boolean): void {
    if (isOn === this.isOn) return;
    const hardware = this.host.hardware();
    this.isOn = isOn;
    this.busy.reset();
    this.host.onSwitch('links');
    if (!hardware.isClosed) hardware.audio.setLinking(isOn);
  }

  private showQuality(quality: LinkQuality | null): void {
    this.quality = quality;
    this.host.emit({ type: 'linkQuality', quality });
  }
}
