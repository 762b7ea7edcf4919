// Joins one controller to the radio: tunes for it, hands its frames to the transmit guard, and has its doings written down.
import type { AleActivity, AleCallStatus } from '../../../src-shared/ale-desk.ts';
import type { AleSettings } from '../../../src-shared/ale.ts';
import { InputError, messageOf } from '../../../src-shared/errors.ts';
import { STILL_OPENING } from '../../audio/audio-port.ts';
import { monotonicMs } from '../../dsp/monotonic.ts';
import type { ControllerEvent, ControllerService } from '../../modes/ale/controller-thread.ts';
import type { AleAction, AleCommand, AleLink, CallRequest } from '../../modes/ale/protocol/state.ts';
import { ALE_BAND, renderWords, WORD_MS } from '../../modes/ale/waveform.ts';
import type { Listener } from '../../modes/listener-thread.ts';
import type { DeskHost } from '../desk.ts';
import type { Hardware } from '../hardware.ts';
import { PracticeBand } from '../practice/practice-band.ts';
import type { Transmission } from '../transmit-guard.ts';
import { AleDial } from './ale-dial.ts';
import type { AleLog, FinishCall } from './ale-log.ts';
import { lengthRefusal } from './ale-rules.ts';

/** For the transmitter to come up. */
const LEAD_MS = 150;
/** For a sound card that is opening again after a data mode. */
const OPENING_MS = 5000;

type Transmit = Extract<AleAction, { type: 'transmit' }>;

export class AleLine {
  readonly hardware: Hardware;
  readonly dial: AleDial;
  settings: AleSettings;
  activity: AleActivity = 'scanning';
  link: AleLink | null = null;
  /** Why it cannot go on. */
  failure: string | null = null;
  private readonly host: DeskHost;
  private readonly log: AleLog;
  private readonly service: ControllerService;
  private readonly calls = new Map<number, { finish: FinishCall; onOutcome?: (status: AleCallStatus) => void }>();
  private controller: Listener<AleCommand> | null = null;
  private tuning: { channelHz: number; arrivedMs: number | null } | null = null;
  private due: (Transmit & { untilMs: number }) | null = null;
  private sending: { transmission: Transmission; endMs: number } | null = null;
  /** Where the call in hand last went out. */
  private sentOnHz: number | null = null;
  private nextId = 1;
  private readonly complaints = new Set<string>();

  constructor(host: DeskHost, log: AleLog, service: ControllerService, settings: AleSettings) {
    this.host = host;
    this.log = log;
    this.service = service;
    this.settings = settings;
    this.hardware = host.hardware();
    this.dial = new AleDial(host);
    this.open();
    const { audio } = this.hardware;
    if (audio instanceof PracticeBand)
      audio.setAle({ dialHz: () => this.dial.channelHz, settings: () => this.settings, isIdle: () => this.isIdle });
  }

  get isIdle(): boolean {
    return this.activity === 'scanning' && this.calls.size === 0 && this.sending === null;
  }

  get waitingCalls(): number {
    return this.calls.size;
  }

  command(command: AleCommand): void {
    if (command.type === 'configure') this.settings = command.settings;
    this.controller?.command(command);
  }

  call(request: Omit<CallRequest, 'id'>, onOutcome?: (status: AleCallStatus) => void): void {
    const id = this.nextId++;
    this.complaints.clear();
    this.calls.set(id, { finish: this.log.beginCall(this.hardware.source, this.settings.address, request), onOutcome });
    this.command({ type: 'call', id, ...request });
  }

  hear(samples: Float32Array, startMs: number): void {
    const { tuning } = this;
    this.tick();
    if (tuning !== null && startMs >= (tuning.arrivedMs ?? Infinity)) this.finishTuning(true);
    // Some radios pass their own signal back while they transmit.
    this.controller?.hear(this.hardware.guard.current === null ? samples : new Float32Array(samples.length));
  }

  tick(): void {
    const { tuning, due, sending, hardware } = this;
    if (tuning !== null && this.dial.isThere) tuning.arrivedMs ??= monotonicMs();
    else if (tuning !== null && hardware.radio.rig.problem !== null) this.finishTuning(false);
    if (due !== null) this.send(due);
    if (sending === null || hardware.guard.current === sending.transmission) return;
    this.sending = null;
    this.command({ type: 'sent', isDone: monotonicMs() >= sending.endMs });
  }

  /** Drops the link without a word, and scans again. */
  restart(reason: string): void {
    this.abandon(reason);
    this.open();
  }

  close(reason: string): void {
    const { audio } = this.hardware;
    this.abandon(reason);
    this.dial.release();
    if (audio instanceof PracticeBand) audio.setAle(null);
  }

  private open(): void {
    const [nowMs, qualities] = [this.host.clock.nowMs(), this.log.storeFor(this.hardware.source).qualities()];
    const start = { settings: this.settings, nowMs, qualities, seed: Math.round(nowMs) % 2 ** 31 };
    const controller: Listener<AleCommand> = this.service.open(start, (event) => {
      if (this.controller === controller) this.handle(event);
    });
    this.controller = controller;
  }

  /** Unkeys before anything is written down. */
  private abandon(reason: string): void {
    const { link } = this;
    this.unkey();
    this.controller = this.tuning = this.due = this.sending = this.link = null;
    this.activity = 'scanning';
    for (const id of this.calls.keys()) this.finishCall(id, 'cancelled');
    if (link !== null) this.log.endLink(this.hardware.source, link, reason);
  }

  private handle(event: ControllerEvent): void {
    if (event.type === 'tune') this.tune(event.channelHz);
    else if (event.type === 'transmit') this.send({ ...event, untilMs: monotonicMs() + OPENING_MS });
    else if (event.type === 'stopSending') this.stopSending();
    else if (event.type === 'outcome') this.finishCall(event.id, event.outcome);
    else if (event.type === 'activity') this.activity = event.activity;
    else if (event.type === 'failed') this.failure = `its ${event.error}`;
    else if (event.type === 'linked') this.link = event.link;
    else if (event.type === 'unlinked') this.link = null;
    this.log.keep(this.hardware.source, event);
  }

  private tune(channelHz: number): void {
    // The desk is about to stop this line, and the operator's dial must stand.
    if (this.dial.wasMoved) return;
    this.tuning = { channelHz, arrivedMs: null };
    try {
      this.dial.go(channelHz);
    } catch (error) {
      this.complain(`ALE skips a channel: ${messageOf(error)}`);
      this.finishTuning(false);
    }
  }

  private finishTuning(isDone: boolean): void {
    const { tuning } = this;
    this.tuning = null;
    if (tuning !== null) this.command({ type: 'tuned', channelHz: tuning.channelHz, isDone });
  }

  private refusal({ channelHz, words }: Transmit): string | null {
    const { dial, hardware, host } = this;
    if (hardware.guard.current !== null || host.links.isEngaged) return 'the radio is in use';
    if (dial.channelHz !== channelHz || dial.wasMoved) return 'the dial has moved';
    return hardware.guard.refusal(ALE_BAND) ?? lengthRefusal(words.length, host.settings());
  }

  private send(due: Transmit & { untilMs: number }): void {
    const { frame, words, channelHz } = due;
    const refusal = this.refusal(due);
    this.due = refusal?.endsWith(STILL_OPENING) === true && monotonicMs() < due.untilMs ? due : null;
    if (this.due !== null) return;
    try {
      if (refusal !== null) throw new InputError(refusal);
      const samples = renderWords(words);
      const text = frame.to.length === 0 ? 'ALE sound' : `ALE to ${frame.to.join(', ')}`;
      const startMs = monotonicMs() + LEAD_MS;
      const transmission: Transmission = { kind: 'ale', text, samples, shiftHz: 0, startMs, ...ALE_BAND };
      this.hardware.guard.send(transmission);
      this.sending = { transmission, endMs: startMs + words.length * WORD_MS };
      if (this.calls.size > 0) this.sentOnHz = channelHz;
    } catch (error) {
      this.complain(`ALE cannot transmit: ${messageOf(error)}`);
      this.command({ type: 'sent', isDone: false });
    }
  }

  private stopSending(): void {
    const { due } = this;
    this.due = null;
    this.unkey();
    if (due !== null) this.command({ type: 'sent', isDone: false });
  }

  private unkey(): void {
    const { guard } = this.hardware;
    if (guard.current === this.sending?.transmission) guard.halt();
  }

  private finishCall(id: number, status: AleCallStatus): void {
    const call = this.calls.get(id);
    this.calls.delete(id);
    call?.finish(status, status === 'unanswered' ? null : this.sentOnHz);
    this.sentOnHz = null;
    call?.onOutcome?.(status);
  }

  /** Once, since a scan comes back to the same fault every few seconds. */
  private complain(text: string): void {
    if (!this.complaints.has(text)) this.host.notify(text);
    this.complaints.add(text);
  }
}
