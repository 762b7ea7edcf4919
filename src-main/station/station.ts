// The station: wires the parts together, drives them from one timer, and tells its hosts what happens.
import { EventEmitter } from 'node:events';
import type { Command, Snapshot, StationEvent } from '../../src-shared/api.ts';
import { messageOf } from '../../src-shared/errors.ts';
import type { Settings } from '../../src-shared/settings.ts';
import type { Pulse, StationState } from '../../src-shared/station-state.ts';
import { DAY_MS } from '../../src-shared/time.ts';
import type { ControllerService } from '../modes/ale/controller-thread.ts';
import type { DecodeService } from '../modes/ftx/decode-job.ts';
import { DecoderPool } from '../modes/ftx/decoder-pool.ts';
import type { ModemService } from '../modes/link/modem-thread.ts';
import type { EarService } from '../modes/watch/ear.ts';
import { checkRadio } from '../rig/radio.ts';
import { ownDatabase, type Database } from '../store/database.ts';
import { Activity } from './activity.ts';
import { AleDesk } from './ale/ale-desk.ts';
import { Clock } from './clock.ts';
import { carryOut } from './commands.ts';
import type { Desk, DeskHost } from './desk.ts';
import { FtxDesk } from './ftx-desk.ts';
import { Hardware, hardwareSignature, tuningOf, type HardwareOptions } from './hardware.ts';
import { LevelMeter } from './level-meter.ts';
import { LinkDesk } from './link/link-desk.ts';
import { LogDesk } from './log/log-desk.ts';
import { Recorder } from './log/recorder.ts';
import { Senders } from './log/senders.ts';
import { MailDesk } from './mail/mail-desk.ts';
import { OtherPrograms } from './other-programs.ts';
import { listProblems, warningOf } from './problems.ts';
import { SettingsKeeper } from './settings-keeper.ts';
import type { StationParts } from './station-parts.ts';
import { SttDesk } from './stt/stt-desk.ts';
import { WatchDesk } from './watch/watch-desk.ts';
import { Waterfall } from './waterfall.ts';

export interface StationOptions extends HardwareOptions {
  dataDir: string;
  /** In place of the decoder threads. */
  decode?: DecodeService;
  /** In place of the modem's thread. */
  modems?: ModemService;
  /** In place of the watch's thread. */
  ears?: EarService;
  /** In place of ALE's thread. */
  aleControllers?: ControllerService;
}

const TICK_MS = 25;
const TICKS_PER_PULSE = 8;
const TICKS_PER_FLUSH = 40;
/** A QSO cannot outlive a change to any of these. */
const QSO_KEYS = ['mode', 'dialHz', 'txDialHz', 'myCall', 'activity'] as const;
const LINK_KEYS = ['linkMode', 'dialHz', 'txDialHz', 'myCall', 'shipCall', 'mySelcal', 'service'] as const;

export class Station extends EventEmitter<{ event: [StationEvent] }> implements StationParts {
  hardware: Hardware;
  readonly database: Database;
  readonly clock: Clock;
  readonly desk: FtxDesk;
  readonly aleDesk: AleDesk;
  readonly linkDesk: LinkDesk;
  readonly logDesk: LogDesk;
  readonly mailDesk: MailDesk;
  readonly sttDesk: SttDesk;
  readonly watchDesk: WatchDesk;
  readonly settingsKeeper: SettingsKeeper;
  readonly activity = new Activity((event) => this.emit('event', event));
  private readonly desks: Desk[];
  private readonly options: StationOptions;
  private readonly store: ReturnType<typeof ownDatabase>;
  private readonly recorder: Recorder;
  private readonly pools = { live: this.openPool(), aside: this.openPool() };
  private readonly others = new OtherPrograms(this);
  private readonly waterfall = new Waterfall();
  private readonly meter = new LevelMeter();
  private readonly timer: NodeJS.Timeout;
  private pulse: Pulse;
  private isMonitoring = true;
  private ticks = 0;
  private publishedState = '';
  private swapping: Promise<void> = Promise.resolve();
  private closing: Promise<void> | null = null;

  constructor(options: StationOptions) {
    super();
    this.options = options;
    this.store = ownDatabase(options.dataDir);
    this.database = this.store.database;
    this.settingsKeeper = new SettingsKeeper(this.database);
    this.clock = new Clock(this.settings.clockCorrectionMs);
    this.pulse = { utcMs: this.clock.nowMs(), ...this.meter.read() };
    this.logDesk = new LogDesk(this.database, options.dataDir, (event) => this.emit('event', event));
    this.recorder = new Recorder(this.database, this.logDesk);
    this.desk = new FtxDesk({
      clock: this.clock,
      activity: this.activity,
      recorder: this.recorder,
      senders: new Senders(this.logDesk),
      dataDir: options.dataDir,
      decodeLive: options.decode ?? this.pools.live.decode,
      decodeAside: options.decode ?? this.pools.aside.decode,
      settings: () => this.settings,
      hardware: () => this.hardware,
      adjust: (change) => this.adjust(change),
      notify: (text) => this.notify(text),
      radioUser: () => this.radioUser,
    });
    const shared = this.hostOfDesks();
    this.linkDesk = new LinkDesk(
      {
        ...shared,
        takeCall: (stream) => this.mailDesk.takeCall(stream),
        onCalled: (mode, isAnswered) => this.watchDesk.noteCall(mode, isAnswered),
      },
      options.modems,
    );
    this.hardware = this.openHardware();
    const host = { ...shared, links: this.linkDesk };
    this.aleDesk = new AleDesk(host, options.aleControllers);
    this.sttDesk = new SttDesk(host);
    this.mailDesk = new MailDesk(host);
    this.watchDesk = new WatchDesk(host, options.ears);
    // The link desk comes last, to act on what the others have asked of it.
    this.desks = [this.mailDesk, this.aleDesk, this.sttDesk, this.watchDesk, this.linkDesk];
    this.on('event', (event) => this.others.tell(event));
    this.others.open();
    this.timer = setInterval(() => this.tick(), TICK_MS);
  }

  get settings(): Settings {
    return this.settingsKeeper.settings;
  }

  private get radioUser(): string | null {
    if (this.aleDesk.dial !== null) return 'ALE';
    if (this.linkDesk.isOn) return this.mailDesk.radio.hasRadio ? 'Mail' : this.settings.keepsWatch ? 'Watch' : 'Link';
    return this.sttDesk.isOn ? 'STT' : null;
  }

  get state(): StationState {
    const { desk } = this;
    const { source, radio, guard } = this.hardware;
    return {
      source,
      isMonitoring: this.isMonitoring,
      isDecoding: desk.receiver.isDecoding,
      sending: guard.current && { kind: guard.current.kind, text: guard.current.text },
      confirmation: (radio.rig.problem === null && this.aleDesk.dial?.confirmation) || radio.rig.confirmation,
      refusal: desk.refusal,
      qso: desk.transmitter.qso,
      ale: this.aleDesk.state,
      link: this.linkDesk.state,
      mail: this.mailDesk.state,
      stt: this.sttDesk.state,
      watch: this.watchDesk.state,
      firstFreshLineId: desk.firstFreshLineId,
      medianDtSeconds: desk.clockWatch.medianDtSeconds,
      pending: this.logDesk.pending,
      importProgress: this.logDesk.importProgress,
      highlights: this.others.highlights,
      ...this.settingsKeeper.profiles,
      problems: listProblems(
        this.hardware,
        [
          this.recorder.problem,
          ...[this.logDesk.warning, ...this.others.warnings].map(warningOf),
          ...this.desks.flatMap(({ problems }) => problems),
        ],
        desk.clockWatch,
      ),
    };
  }

  snapshot(): Snapshot {
    const { lines, trace, waterfall } = this.activity;
    return {
      settings: this.settings,
      state: this.state,
      pulse: { ...this.pulse, utcMs: this.clock.nowMs() },
      lines,
      trace,
      waterfall,
      linkQuality: this.linkDesk.quality,
    };
  }

  /** Rejects with an `InputError` for what cannot be done. */
  async execute(command: Command): Promise<unknown> {
    const wasEnabled = this.desk.transmitter.qso.isEnabled;
    try {
      return await carryOut(this, command);
    } finally {
      // A QSO needs the answers too.
      if (!wasEnabled && this.desk.transmitter.qso.isEnabled) this.isMonitoring = true;
      this.publishState();
    }
  }

  /** Stored first: settings that could not be saved are not taken up. */
  async changeSettings(change: Partial<Settings>, keeping?: 'until-exit'): Promise<void> {
    const before = this.settings;
    const settings = { ...before, ...change };
    checkRadio(settings, tuningOf(settings));
    if (keeping === undefined) this.settingsKeeper.save(change);
    else this.settingsKeeper.hold(change);
    if (change.practice === false) this.options.isPractice = false;
    await this.takeUp(before);
  }

  async useProfile(name: string): Promise<void> {
    const before = this.settings;
    this.settingsKeeper.useProfile(name);
    await this.takeUp(before);
  }

  private async takeUp(before: Settings): Promise<void> {
    const { settings } = this;
    const needsNewHardware = hardwareSignature(settings, this.options) !== this.hardware.signature;
    if (needsNewHardware) this.haltLinks('the sound card or radio was changed');
    else if (LINK_KEYS.some((key) => settings[key] !== before[key]))
      this.linkDesk.leave('the dial, mode or station was changed');
    if (needsNewHardware || QSO_KEYS.some((key) => settings[key] !== before[key])) {
      this.desk.leave('the dial, mode or station was changed');
    }
    this.emit('event', { type: 'settings', settings });
    if (settings.clockCorrectionMs !== before.clockCorrectionMs) {
      this.clock.correctionMs = settings.clockCorrectionMs;
      this.desk.realign();
    }
    if (needsNewHardware) await (this.swapping = this.swapping.then(() => this.swapHardware()));
    else this.hardware.apply(settings, before);
    if (this.closing === null) await this.mailDesk.apply();
  }

  /** Unkeys, and leaves nothing that would key again. */
  halt(reason: string): void {
    this.desk.halt(reason);
    this.haltLinks(reason);
    this.sttDesk.halt();
  }

  /** Only mail that needs no screen goes on. */
  loseScreen(): void {
    const reason = 'no screen is connected';
    this.aleDesk.loseOperator(reason);
    if (!this.mailDesk.runsUnattended) this.halt(reason);
    else if (this.mailDesk.radio.hasRadio) this.linkDesk.listen(false);
    else {
      this.desk.halt(reason);
      this.linkDesk.halt(reason);
      this.sttDesk.halt();
    }
  }

  private haltLinks(reason: string): void {
    this.mailDesk.courier.stop(reason);
    this.aleDesk.halt(reason);
    this.linkDesk.halt(reason);
  }

  monitor(isOn: boolean): void {
    this.isMonitoring = isOn;
  }

  /** For the operator's eyes at once, and for the trace. */
  notify(text: string): void {
    this.activity.addTrace({ utcMs: this.clock.nowMs(), text });
    this.emit('event', { type: 'notice', text });
  }

  /** Unkeys first. */
  close(): Promise<void> {
    this.closing ??= this.shutDown();
    return this.closing;
  }

  private async shutDown(): Promise<void> {
    clearInterval(this.timer);
    this.desk.leave('the station is closing');
    const desksClosed = Promise.all(this.desks.map((desk) => desk.close()));
    await this.swapping;
    await Promise.all([desksClosed, this.hardware.close(), this.pools.live.close(), this.pools.aside.close()]);
    this.recorder.flush();
    this.logDesk.close();
    await this.others.close();
    this.store.close();
  }

  private openPool(): DecoderPool {
    return new DecoderPool(1, () => this.hardware.guard.abort('a decoder thread stopped'));
  }

  private hostOfDesks(): Omit<DeskHost, 'links'> {
    return {
      clock: this.clock,
      database: this.database,
      ale: () => this.aleDesk,
      settings: () => this.settings,
      hardware: () => this.hardware,
      changeSettings: (change, keeping) => this.changeSettings(change, keeping),
      fix: () => this.mailDesk.navigator.fix,
      radioUser: () => this.radioUser,
      onSwitch: (use) => this.desk.leave(`the radio is used for ${use}`),
      choosesPractice: () => this.options.isPractice === true || this.settings.practice,
      isWorking: () => this.desk.transmitter.qso.isEnabled,
      emit: (event) => this.emit('event', event),
      notify: (text) => this.notify(text),
    };
  }

  /** For what has already happened: the QSO matters more than whether this can be saved. */
  private adjust(change: Partial<Settings>): void {
    const before = this.settings;
    try {
      this.settingsKeeper.save(change);
    } catch (error) {
      this.settingsKeeper.hold(change);
      this.notify(`The settings could not be saved: ${messageOf(error)}`);
    }
    void this.takeUp(before);
  }

  /** The radio's own knob has been turned, or it has rounded what it was told. */
  private followRadio(): void {
    const { tuning, confirmation } = this.hardware.radio.rig;
    const { rxHz, txHz } = tuningOf(this.settings);
    if (tuning !== null && this.aleDesk.dial?.explains(tuning) === true) return;
    if (tuning === null || confirmation !== 'read-back' || (tuning.rxHz === rxHz && tuning.txHz === txHz)) return;
    this.adjust({ dialHz: tuning.rxHz, txDialHz: tuning.txHz === tuning.rxHz ? null : tuning.txHz });
  }

  private async swapHardware(): Promise<void> {
    await this.hardware.close();
    if (this.closing !== null) return;
    this.linkDesk.halt('the sound card or radio was changed');
    this.hardware = this.openHardware();
    this.linkDesk.reopen();
    this.desk.leave('the sound card or radio was changed');
  }

  private openHardware(): Hardware {
    const decode = this.options.decode ?? this.pools.aside.decode;
    const hardware = new Hardware(() => this.settings, this.options, this.clock, decode);
    hardware.audio.on('samples', (samples, startMs) => this.hear(samples, startMs));
    hardware.audio.on('change', () => {
      if (hardware.source === 'air' && (hardware.audio.inputProblem ?? hardware.audio.outputProblem) !== null) {
        this.desk.transmitter.handle({ type: 'halt', reason: 'the sound card is lost' });
      }
    });
    hardware.radio.rig.on('change', () => hardware === this.hardware && !hardware.isClosed && this.followRadio());
    hardware.guard.on('fault', (reason) => {
      this.halt(reason);
      this.notify(`Transmission stopped: ${reason}`);
    });
    return hardware;
  }

  private hear(samples: Float32Array, startMs: number): void {
    this.meter.push(samples);
    for (const desk of this.desks) desk.hear(samples, startMs);
    if (!this.isMonitoring || this.radioUser !== null) return;
    // Some radios pass their own signal back while they transmit.
    const isSending = this.hardware.guard.current !== null;
    this.desk.receiver.push(isSending ? new Float32Array(samples.length) : samples, startMs);
    for (const bins of this.waterfall.push(samples)) {
      this.activity.addRow({ utcMs: Math.round(this.clock.toUtcMs(startMs)), bins: isSending ? '' : bins });
      if (!isSending) this.desk.clockWatch.noteRow(bins);
    }
  }

  private tick(): void {
    const stepMs = this.clock.follow();
    if (stepMs !== 0) {
      // Most often the computer has been asleep, and what it was sending is out of date.
      this.hardware.guard.abort("the computer's clock jumped");
      this.desk.realign();
      const correction = this.clock.correctionMs === 0 ? '' : ' Your own clock correction still applies; check it.';
      this.notify(
        `The computer's clock jumped by ${(stepMs / 1000).toFixed(1)} s, so this slot is skipped.${correction}`,
      );
    }
    for (const desk of this.desks) desk.tick();
    if (this.radioUser === null) {
      this.desk.receiver.tick();
      this.desk.transmitter.tick();
    }
    if (++this.ticks % TICKS_PER_PULSE === 0) {
      this.pulse = {
        utcMs: this.clock.nowMs(),
        ...this.meter.read(),
        aleHz: this.aleDesk.dial?.channelHz ?? undefined,
      };
      this.emit('event', { type: 'pulse', pulse: this.pulse });
    }
    if (this.ticks % TICKS_PER_FLUSH === 0) {
      const { historyDays } = this.settings;
      this.recorder.flush(historyDays === 0 ? undefined : this.clock.nowMs() - historyDays * DAY_MS);
      this.logDesk.noticeOutsideChanges();
      for (const desk of this.desks) desk.flush();
    }
    this.publishState();
  }

  private publishState(): void {
    const { state } = this;
    const json = JSON.stringify(state);
    if (json === this.publishedState) return;
    this.publishedState = json;
    this.emit('event', { type: 'state', state });
  }
}
