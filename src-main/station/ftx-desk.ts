// FT8 and FT4 on the air: joins the receiver, the sequencer, the lists and the log.
import { CONTESTS } from '../../src-shared/contests.ts';
import { InputError, messageOf } from '../../src-shared/errors.ts';
import { nearestOffsetHz } from '../../src-shared/ftx.ts';
import type { LogbookName } from '../../src-shared/qso.ts';
import type { Settings } from '../../src-shared/settings.ts';
import { logbookFor, type Line } from '../../src-shared/station-state.ts';
import type { DecodeService } from '../modes/ftx/decode-job.ts';
import { Listener, type HeardMessage } from '../modes/ftx/listener.ts';
import { decodeRecording, timeInName } from '../modes/ftx/recording.ts';
import type { Action, Contact, OperatorEvent } from '../modes/ftx/sequencer/state.ts';
import type { Activity } from './activity.ts';
import { findClearFrequency } from './clear-frequency.ts';
import { searchClockErrorMs } from './clock-search.ts';
import { ClockWatch } from './clock-watch.ts';
import type { Clock } from './clock.ts';
import { FtxReceiver } from './ftx-receiver.ts';
import { audioBandOf, FtxTransmitter } from './ftx-transmitter.ts';
import { tuningOf, type Hardware } from './hardware.ts';
import { qsoOf } from './log/contact-record.ts';
import type { Recorder } from './log/recorder.ts';
import type { Senders } from './log/senders.ts';
import { saveSlot } from './slot-files.ts';

export interface FtxHost {
  clock: Clock;
  activity: Activity;
  recorder: Recorder;
  senders: Senders;
  dataDir: string;
  /** Live slots have a thread to themselves, so that nothing else can make a reply late. */
  decodeLive: DecodeService;
  decodeAside: DecodeService;
  settings(): Settings;
  hardware(): Hardware;
  /** For settings that follow the QSO. */
  adjust(change: Partial<Pick<Settings, 'rxOffsetHz' | 'txOffsetHz' | 'contestSerial'>>): void;
  notify(text: string): void;
  /** The other screen that has the radio, if any. */
  radioUser(): string | null;
}

export class FtxDesk {
  readonly receiver: FtxReceiver;
  readonly transmitter: FtxTransmitter;
  readonly clockWatch = new ClockWatch();
  firstFreshLineId = 0;
  private freshFromMs = 0;
  private readonly host: FtxHost;

  constructor(host: FtxHost) {
    const { clock } = host;
    const settings = (): Settings => host.settings();
    this.host = host;
    this.transmitter = new FtxTransmitter({
      clock,
      settings,
      guard: () => host.hardware().guard,
      onAction: (action) => this.act(action),
      onSending: ({ text, exchanges }, slotMs, offsetHz) => {
        const measured = { snrDb: 0, dtSeconds: 0, aPriori: 0, isDoubtful: false };
        this.addLine({ text, exchanges, offsetHz, ...measured }, { slotMs, direction: 'tx' });
      },
    });
    this.receiver = new FtxReceiver({
      clock,
      settings,
      decode: host.decodeLive,
      qso: () => this.transmitter.knowledge,
      onMessage: (message, slotMs) => {
        const line = this.addLine(message, { slotMs, direction: 'rx' });
        this.clockWatch.noteDecode(line.dtSeconds);
        this.transmitter.handle({ type: 'heard', heard: line });
      },
      onSlotEnd: (slotMs, decodes) => this.keepAudio(slotMs, decodes),
      onFault: (error) => {
        this.halt('the decoder failed');
        host.notify(`${messageOf(error)}. Tx is off; decoding goes on with the next pass.`);
      },
    });
  }

  private get logbook(): LogbookName {
    return logbookFor(this.host.hardware().source);
  }

  get refusal(): string | null {
    const user = this.host.radioUser();
    if (user !== null) return `the radio is in use on the ${user} screen`;
    return this.host.hardware().guard.refusal(audioBandOf(this.host.settings()));
  }

  /** A command that would turn Tx on is refused at once if the guard would refuse the transmission. */
  operate(event: OperatorEvent, isRemote = false): void {
    const turnsOn = event.type === 'callCq' || (event.type === 'enableTx' && event.isOn);
    if (turnsOn && this.refusal !== null) throw new InputError(`Cannot transmit: ${this.refusal}`);
    this.transmitter.handle(isRemote ? { type: 'remote', event } : event);
  }

  answer(lineId: number, isRemote = false): void {
    const line = this.host.activity.lines.find(({ id }) => id === lineId);
    if (line?.direction === 'tx') throw new InputError('That is your own transmission');
    if (line?.source === 'file') throw new InputError('That message is from a recording, so it cannot be answered');
    if (line === undefined || line.id < this.firstFreshLineId) {
      throw new InputError('That message was heard before the band or mode was changed, so it cannot be answered');
    }
    this.operate({ type: 'answer', heard: line }, isRemote);
    const { refusal } = this;
    if (refusal === null) return;
    this.transmitter.handle({ type: 'halt', reason: refusal });
    throw new InputError(`Cannot transmit: ${refusal}`);
  }

  /** A link's bursts are not this desk's to end. */
  unkey(): void {
    const { guard } = this.host.hardware();
    if (guard.current?.kind !== 'link') guard.halt();
  }

  halt(reason: string): void {
    this.unkey();
    this.transmitter.handle({ type: 'halt', reason });
  }

  /** What was heard, and the QSO in hand, belong to the dial and mode that are being left. */
  leave(reason: string): void {
    this.unkey();
    this.transmitter.handle({ type: 'leave', reason });
    this.receiver.restart();
    this.clockWatch.reset();
    this.firstFreshLineId = this.host.activity.nextLineId;
    this.freshFromMs = this.host.clock.nowMs();
  }

  /** After the clock has moved, the slot in progress is no longer whole. */
  realign(): void {
    this.receiver.restart();
    this.transmitter.skipSlot();
    this.clockWatch.reset();
  }

  /** By how much the clock is fast, judging by the band. */
  async clockErrorMs(): Promise<number> {
    const { clock, decodeAside } = this.host;
    const { medianDtSeconds, isUndecoded } = this.clockWatch;
    if (medianDtSeconds !== null && !isUndecoded) return 1000 * medianDtSeconds;
    const errorMs = await searchClockErrorMs(decodeAside, this.host.settings().mode, clock.nowMs(), (utcMs) =>
      this.receiver.audioFrom(utcMs),
    );
    if (errorMs === null)
      throw new InputError('Nothing decodes at any time. Check the mode, listen for half a minute, and try again');
    return errorMs;
  }

  moveToClearFrequency(): { offsetHz: number } {
    const { host } = this;
    const rows = host.activity.waterfall.filter(({ utcMs }) => utcMs >= this.freshFromMs);
    const lines = host.activity.lines.filter(({ id }) => id >= this.firstFreshLineId);
    const offsetHz = findClearFrequency(rows, lines, this.transmitter.qso.parity, host.settings(), host.clock.nowMs());
    host.adjust({ txOffsetHz: offsetHz });
    return { offsetHz };
  }

  /** Returns the number of messages. */
  async openRecording(name: string, samples: Float32Array): Promise<number> {
    const { mode, depth, myCall } = this.host.settings();
    const startMs = timeInName(name) ?? 0;
    const options = { mode, depth, myCall, dxCall: '', listener: new Listener(), isSequence: true, startMs };
    const messages = await decodeRecording(this.host.decodeAside, samples, options);
    for (const { slotSeconds, ...message } of messages) {
      this.addLine(message, { slotMs: startMs + 1000 * slotSeconds, direction: 'rx', source: 'file', mode, dialHz: 0 });
    }
    return messages.length;
  }

  private addLine(message: HeardMessage, where: Pick<Line, 'slotMs' | 'direction'> & Partial<Line>): Line {
    const { host } = this;
    const { rxHz, txHz } = tuningOf(host.settings());
    const dialHz = where.direction === 'tx' ? txHz : rxHz;
    const sender =
      where.direction === 'tx' ? null : host.senders.describe(message.exchanges[0], this.logbook, host.settings());
    const line = host.activity.addLine({
      ...message,
      sender,
      source: host.hardware().source,
      mode: host.settings().mode,
      dialHz,
      ...where,
    });
    host.recorder.addLine(line);
    return line;
  }

  private act(action: Action): void {
    const { host } = this;
    if (action.type === 'log') {
      this.log(action.contact);
    } else if (action.type === 'moveTo') {
      const hz = nearestOffsetHz(action.offsetHz);
      host.adjust(action.movesTx ? { rxOffsetHz: hz, txOffsetHz: hz } : { rxOffsetHz: hz });
    } else if (action.type === 'stopped') {
      host.notify(action.text);
    } else {
      host.activity.addTrace({ utcMs: host.clock.nowMs(), text: action.text });
    }
  }

  private log(contact: Contact): void {
    const { host } = this;
    const settings = host.settings();
    const qso = qsoOf(contact, settings, host.clock.nowMs());
    // A contest leaves no time for a prompt.
    host.recorder.addContact(this.logbook, qso, settings.promptToLog && CONTESTS[settings.activity] === undefined);
    if (qso.extra.STX !== undefined) host.adjust({ contestSerial: settings.contestSerial + 1 });
  }

  private keepAudio(slotMs: number, decodes: number): void {
    const { host } = this;
    const { saveWavs } = host.settings();
    if (saveWavs === 'none' || (saveWavs === 'decoded' && decodes === 0)) return;
    const samples = this.receiver.audioFrom(slotMs);
    if (samples.length === 0) return;
    saveSlot(host.dataDir, host.hardware().source, slotMs, samples).catch((error: unknown) =>
      host.notify(`The slot's audio could not be saved: ${messageOf(error)}`),
    );
  }
}
