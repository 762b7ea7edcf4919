// The station's STT: listens while it is switched on, and sends one over at the operator's word.
import { InputError } from '../../../src-shared/errors.ts';
import type { Problem } from '../../../src-shared/station-state.ts';
import type { KeptMessage, SttDeskCommand, SttState, Talker } from '../../../src-shared/stt-desk.ts';
import { describeStt } from '../../../src-shared/stt-words.ts';
import type { SttCommand } from '../../../src-shared/stt.ts';
import { DAY_MS } from '../../../src-shared/time.ts';
import { monotonicMs } from '../../dsp/monotonic.ts';
import { fromDb } from '../../dsp/statistics.ts';
import { encodePacket } from '../../modes/stt/commands/packet.ts';
import { LEVEL_DB } from '../../modes/stt/framing.ts';
import { airSeconds, modulate } from '../../modes/stt/modulator.ts';
import { SttReceiver, type HeardPacket } from '../../modes/stt/receiver.ts';
import { inSlices } from '../../store/slices.ts';
import { SttStore } from '../../store/stt.ts';
import type { Desk, DeskHost } from '../desk.ts';
import type { Hardware } from '../hardware.ts';
import { PracticeBand } from '../practice/practice-band.ts';
import type { Transmission } from '../transmit-guard.ts';
import { WriteQueue } from '../write-queue.ts';
import { messageIn, nextTalker, readingsIn, stationChanges } from './news.ts';
import { announcement, callTo, FM_BAND, sendingRefusal, sttCall } from './overs.ts';

interface Listening {
  hardware: Hardware;
  dialHz: number;
  receiver: SttReceiver;
  talker: Talker | null;
  heardMs: number;
}

interface Over {
  hardware: Hardware;
  transmission: Transmission;
  endMs: number;
  message: Omit<KeptMessage, 'id' | 'status'> | null;
}

/** For the transmitter to come up, and a repeater's squelch to open. */
const LEAD_MS = 400;
/** 26 dB below a tone at the drive that is set, which stands for the speech. */
const SENT_RMS = Math.sqrt(fromDb(LEVEL_DB) / 2);
/** The longest frame, and the 3 s after which a signal counts as lost. */
const TALKER_KEPT_MS = 11_500;

export class SttDesk implements Desk {
  readonly log = new WriteQueue("STT's messages and telemetry", () => this.revision++);
  private revision = 0;
  private readonly host: DeskHost;
  private listening: Listening | null = null;
  private over: Over | null = null;

  constructor(host: DeskHost) {
    this.host = host;
  }

  get isOn(): boolean {
    return this.listening !== null;
  }

  get state(): SttState {
    const { isOn, host } = this;
    const refusal = isOn ? sendingRefusal(host.settings(), host.hardware()) : 'STT is switched off';
    return { isOn, talker: this.listening?.talker ?? null, refusal, revision: this.revision };
  }

  get problems(): (Problem | null)[] {
    return [this.log.problem];
  }

  carryOut(command: SttDeskCommand): unknown {
    const settings = this.host.settings();
    const nowMs = Math.round(this.host.clock.nowMs());
    const store = this.storeFor(this.host.hardware());
    switch (command.type) {
      case 'sttSwitch':
        return this.switchTo(command.isOn);
      case 'sttAnnounce':
        return this.send(announcement(settings, command.to, this.host.fix()), null);
      case 'sttSay': {
        const message = { utcMs: nowMs - (nowMs % 1000), from: null, to: command.to || null, text: command.text };
        const commands: SttCommand[] = [callTo(settings, command.to), { name: 'QTC', message }];
        return this.send(commands, { ...message, from: sttCall(settings) });
      }
      case 'sttRead':
        return store.read();
      default:
        return inSlices(store.readings(command.call, nowMs - 60_000 * command.minutes, nowMs));
    }
  }

  hear(samples: Float32Array): void {
    const { listening } = this;
    if (listening === null) return;
    // Some radios pass their own signal back while they transmit.
    const isSending = listening.hardware.guard.current !== null;
    for (const heard of listening.receiver.push(isSending ? new Float32Array(samples.length) : samples)) {
      listening.talker = nextTalker(listening.talker, heard);
      listening.heardMs = monotonicMs();
      this.keep(heard, listening);
    }
  }

  tick(): void {
    const { listening, over, host } = this;
    if (over !== null && over.hardware.guard.current !== over.transmission) this.halt();
    if (listening === null) return;
    const use = this.otherUse;
    if (use !== null) {
      this.switchTo(false);
      host.notify(`STT is switched off: ${use}`);
    } else if (listening.hardware !== host.hardware() || listening.dialHz !== host.settings().dialHz) this.listen(true);
    else if (monotonicMs() > listening.heardMs + TALKER_KEPT_MS) listening.talker = null;
  }

  /** Ends our over. The receiver goes on. */
  halt(): void {
    const { over } = this;
    if (over === null) return;
    const { hardware, transmission, endMs, message } = over;
    this.over = null;
    if (hardware.guard.current === transmission) hardware.guard.halt();
    const status = monotonicMs() >= endMs ? 'sent' : 'broken off';
    if (message !== null) this.log.write(() => this.storeFor(hardware).addMessage({ ...message, status }));
  }

  flush(): void {
    this.log.flush();
  }

  close(): Promise<void> {
    this.switchTo(false);
    this.flush();
    return Promise.resolve();
  }

  /** STT gives way to any other screen that takes the radio. */
  private get otherUse(): string | null {
    const user = this.host.radioUser();
    return user === null || user === 'STT' ? null : `the radio is in use on the ${user} screen`;
  }

  private switchTo(isOn: boolean): void {
    if (isOn === this.isOn) return;
    const use = this.otherUse;
    if (isOn && use !== null) throw new InputError(`Cannot switch STT on: ${use}`);
    this.listen(isOn);
    this.host.onSwitch('STT');
  }

  /** Afresh: nothing that was being heard or sent carries over. */
  private listen(isOn: boolean): void {
    const hardware = this.host.hardware();
    const { dialHz } = this.host.settings();
    this.halt();
    this.listening = isOn ? { hardware, dialHz, receiver: new SttReceiver(), talker: null, heardMs: 0 } : null;
    if (hardware.audio instanceof PracticeBand) hardware.audio.setRepeater(isOn);
  }

  private send(commands: SttCommand[], message: Over['message']): void {
    const { refusal } = this.state;
    const hardware = this.host.hardware();
    const { sttSpeed, keyDownLimitSeconds } = this.host.settings();
    if (refusal !== null) throw new InputError(`Cannot transmit: ${refusal}`);
    if (hardware.guard.current !== null) throw new InputError('Wait until this transmission has ended');
    const packets = commands.map(encodePacket);
    const lastsMs = LEAD_MS + 1000 * airSeconds(packets, sttSpeed);
    if (lastsMs > 1000 * (keyDownLimitSeconds - 1))
      throw new InputError(`That would run into the key-down limit of ${keyDownLimitSeconds} s`);
    this.halt();
    const samples = modulate(packets, sttSpeed, SENT_RMS);
    const nowMs = monotonicMs();
    const text = describeStt(commands[0]!);
    const transmission: Transmission = { kind: 'stt', text, samples, shiftHz: 0, startMs: nowMs + LEAD_MS, ...FM_BAND };
    hardware.guard.send(transmission);
    this.over = { hardware, transmission, endMs: nowMs + lastsMs, message };
  }

  private keep(heard: HeardPacket, { hardware, dialHz }: Listening): void {
    const { host } = this;
    const { command, station, packet } = heard;
    const store = this.storeFor(hardware);
    const utcMs = Math.round(host.clock.nowMs());
    const message = messageIn(heard);
    let isNew = false;
    const keep = host.database.transaction(() => {
      const { historyDays } = host.settings();
      store.addPacket(utcMs, dialHz, station, packet, describeStt(command));
      for (const change of stationChanges(heard)) store.changeStation(change, utcMs);
      if (station !== null)
        for (const [name, value] of readingsIn(heard)) store.addReading(station, utcMs, name, value);
      if (historyDays > 0) store.forgetBefore(utcMs - historyDays * DAY_MS);
      isNew = message !== null && store.addMessage(message);
    });
    this.log.write(keep);
    if (message?.to === sttCall(host.settings()) && (isNew || this.log.problem !== null))
      host.emit({
        type: 'notice',
        text: `STT message from ${message.from ?? 'an unknown station'}: ${message.text}`,
        isNews: true,
      });
  }

  private storeFor({ source }: Hardware): SttStore {
    return new SttStore(this.host.database, source);
  }
}
