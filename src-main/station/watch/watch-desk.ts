// The standing watch: broadcasts and DSC on a thread of its own, and calls in every ARQ mode through the link desk.
import { within } from '../../../src-shared/errors.ts';
import { LINK_MODE_FACTS, type LinkMode } from '../../../src-shared/link.ts';
import type { Problem, Source } from '../../../src-shared/station-state.ts';
import { identityLetters } from '../../../src-shared/telex.ts';
import type { WatchCommand, WatchState } from '../../../src-shared/watch.ts';
import { monotonicMs } from '../../dsp/monotonic.ts';
import type { Listener } from '../../modes/listener-thread.ts';
import { inBatches } from '../../modes/watch/batching.ts';
import { earThread, type EarCommand, type EarEvent, type EarService } from '../../modes/watch/ear.ts';
import type { Desk, DeskHost } from '../desk.ts';
import { warningOf } from '../problems.ts';
import { sendBroadcast } from './broadcasting.ts';
import { Scanner } from './scanner.ts';
import { WatchLog } from './watch-log.ts';

const SHOWN_CHARACTERS = 400;
const SAME_CALL_MS = 60_000;
const RESTART_MS = 2000;
/** For the message in hand to be given out. */
const CLOSING_MS = 1000;

export class WatchDesk implements Desk {
  readonly log: WatchLog;
  private readonly host: DeskHost;
  private readonly ears: EarService;
  private readonly scanner: Scanner;
  /** A null dial is one that has been told to stop. */
  private ear: {
    listener: Listener<EarCommand>;
    signature: string;
    dialHz: number | null;
    ended: PromiseWithResolvers<void>;
  } | null = null;
  private isOn = false;
  private restartMs = 0;
  private isReading = false;
  private incoming = '';
  private lastCall = { text: '', atMs: -Infinity };

  constructor(host: DeskHost, ears: EarService = earThread()) {
    this.host = host;
    this.ears = ears;
    this.log = new WatchLog(host);
    this.scanner = new Scanner(host);
  }

  get state(): WatchState {
    const { isOn, isReading, incoming } = this;
    return { isOn, isScanning: this.isScanning, isReading, incoming, alarms: this.log.alarms };
  }

  get problems(): (Problem | null)[] {
    const isToScan = this.isOn && this.host.settings().scansWatch;
    return [this.log.queue.problem, warningOf(isToScan ? this.scanner.refusal : null)];
  }

  hear(samples: Float32Array): void {
    const isSending = this.host.hardware().guard.current !== null;
    this.follow();
    // Some radios pass their own signal back while they transmit.
    this.ear?.listener.hear(isSending ? new Float32Array(samples.length) : samples);
  }

  tick(): void {
    const { links } = this.host;
    const { keepsWatch } = this.host.settings();
    if (keepsWatch !== this.isOn) this.log.note('watch', keepsWatch ? 'Watch begun' : 'Watch ended');
    this.isOn = keepsWatch;
    links.keepWatch(keepsWatch);
    this.follow();
    if (this.isReading || links.isEngaged || links.isBeingCalled) this.scanner.stay();
    if (!this.isScanning || links.isHeld) this.scanner.pause();
    else if (!links.isEngaged && this.host.hardware().guard.current === null) this.scanner.tick();
  }

  noteCall(mode: LinkMode, isAnswered: boolean): void {
    const text = `A station calls us in ${LINK_MODE_FACTS[mode].title.replace(/-I+$/, '')}${isAnswered ? '' : ', and is not answered'}`;
    const isRepeat = text === this.lastCall.text && monotonicMs() < this.lastCall.atMs + SAME_CALL_MS;
    this.scanner.stay();
    if (isRepeat) return;
    this.lastCall = { text, atMs: monotonicMs() };
    this.log.note('call', text);
    this.host.notify(text);
  }

  carryOut(command: WatchCommand): unknown {
    const { host, log } = this;
    const isPractice = host.hardware().source !== 'air';
    switch (command.type) {
      case 'watchListBroadcasts':
        return log.store
          .broadcasts(isPractice, command.limit)
          .filter(({ identity }) => command.isUnfiltered === true || log.isShown(identity));
      case 'watchMarkRead':
        return log.queue.write(() => log.store.markRead(command.id));
      case 'watchListCalls':
        return log.store.calls(isPractice, command.limit);
      case 'watchAcknowledge':
        return log.acknowledge(command.kind, command.id);
      case 'watchReadLog':
        return log.store.log(isPractice, command.dayMs);
      default:
        return log.note('sent', sendBroadcast(host, command));
    }
  }

  flush(): void {
    this.log.queue.flush();
  }

  async close(): Promise<void> {
    const { ear, isOn } = this;
    this.isOn = false;
    this.follow();
    if (ear !== null) await within(CLOSING_MS, '', ear.ended.promise).catch(() => {});
    if (isOn) this.log.note('watch', 'Watch ended: the station was closed');
    await this.ears.close();
    this.flush();
  }

  private get isScanning(): boolean {
    return this.isOn && this.host.settings().scansWatch && this.scanner.refusal === null;
  }

  /** Keeps the ear on the dial in use. For a new name or source it is ended, and then opened anew. */
  private follow(): void {
    const { ear, host } = this;
    const { dialHz, mySelcal } = host.settings();
    const { source } = host.hardware();
    const signature = `${mySelcal} ${source}`;
    if (ear !== null) {
      const wanted = this.isOn && ear.dialHz !== null && ear.signature === signature ? dialHz : null;
      if (wanted === ear.dialHz) return;
      ear.dialHz = wanted;
      ear.listener.command({ dialHz: wanted });
    } else if (this.isOn && monotonicMs() >= this.restartMs) {
      const identities = identityLetters(mySelcal) === null ? [] : [mySelcal];
      const listener = inBatches(this.ears.open({ dialHz, identities }, (event) => this.handle(event, source)));
      this.ear = { listener, signature, dialHz, ended: Promise.withResolvers() };
    }
  }

  private handle(event: EarEvent, source: Source): void {
    switch (event.type) {
      case 'dsc':
        return this.log.keepCall(event.call, { source, dialHz: event.dialHz });
      case 'broadcast':
        this.incoming = '';
        return this.log.keepBroadcast(event.broadcast, { source, dialHz: event.dialHz });
      case 'progress':
        this.incoming = event.text.slice(-SHOWN_CHARACTERS);
        return undefined;
      case 'signal':
        return event.dialHz === this.ear?.dialHz ? this.scanner.linger() : undefined;
      case 'reading':
        [this.isReading, this.incoming] = [event.isReading, event.isReading ? this.incoming : ''];
        return undefined;
      default:
        return this.loseEar(event.error);
    }
  }

  private loseEar(error: string | null): void {
    const { ear } = this;
    [this.ear, this.isReading, this.incoming] = [null, false, ''];
    ear?.ended.resolve();
    if (ear === null || error === null || !this.isOn) return;
    this.host.hardware().guard.abort(`the watch's ${error}`);
    this.restartMs = monotonicMs() + RESTART_MS;
    this.log.note('watch', `Watch interrupted: its ${error}`);
    this.host.notify(`The watch's ${error}. It is started again.`);
  }
}
