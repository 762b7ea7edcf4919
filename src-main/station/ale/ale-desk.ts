// ALE in the station: who may start it, what it may send, and when it gives the radio to someone else.
import { isDeepStrictEqual } from 'node:util';
import type { AleCallStatus, AleDeskCommand, AleDeskState } from '../../../src-shared/ale-desk.ts';
import { checkedAddress, checkedAmd, type AleSettings } from '../../../src-shared/ale.ts';
import { formatKhz } from '../../../src-shared/bands.ts';
import { InputError, messageOf } from '../../../src-shared/errors.ts';
import type { Settings } from '../../../src-shared/settings.ts';
import type { Problem } from '../../../src-shared/station-state.ts';
import { controllerThread, type ControllerService } from '../../modes/ale/controller-thread.ts';
import type { CallRequest } from '../../modes/ale/protocol/state.ts';
import type { Desk, DeskHost } from '../desk.ts';
import type { AleDial } from './ale-dial.ts';
import { AleLine } from './ale-line.ts';
import { AleLog, nameOf } from './ale-log.ts';
import { channelRefusal, checkSendable, controllerSettings, ownAddress, scanList } from './ale-rules.ts';
import { HandOver } from './hand-over.ts';

const MOST_CALLS = 20;
const FAILURES: Partial<Record<AleCallStatus, string>> = {
  unanswered: 'no answer on any channel',
  busy: 'the channels are busy',
  rejected: 'the call was turned down',
  refused: 'the call could not be sent',
};
const SILENT = { isAnswering: false, isSounding: false };

export class AleDesk implements Desk {
  readonly log: AleLog;
  private readonly host: DeskHost;
  private readonly service: ControllerService;
  /** What the operator has allowed; null while ALE is off. */
  private allowed: typeof SILENT | null = null;
  private line: AleLine | null = null;
  private handOver: HandOver | null = null;
  /** The mail has the radio, and any line is its search for a channel. */
  private isAside = false;
  private search: { found: PromiseWithResolvers<number>; isAnswered: boolean } | null = null;
  private configuredFor: Settings | null = null;

  constructor(host: DeskHost, service: ControllerService = controllerThread()) {
    this.host = host;
    this.service = service;
    this.log = new AleLog(host);
  }

  /** Null unless ALE has the radio. */
  get dial(): AleDial | null {
    return this.line?.dial ?? null;
  }

  /** It is in a call, a sound or a link, and not merely scanning. */
  get isEngaged(): boolean {
    return this.line?.isIdle === false;
  }

  get state(): AleDeskState {
    const [settings, { source }] = [this.host.settings(), this.host.hardware()];
    const link = this.line?.link ?? null;
    return {
      phase: this.phase,
      ...(this.allowed ?? SILENT),
      address: ownAddress(settings, source),
      channels: scanList(settings, source).map((hz) => ({ hz, refusal: channelRefusal(settings, hz) })),
      link: link && { address: link.address, name: nameOf(link), channelHz: link.channelHz },
      revision: this.log.revision,
    };
  }

  get problems(): (Problem | null)[] {
    return [this.log.queue.problem];
  }

  carryOut(command: AleDeskCommand): unknown {
    switch (command.type) {
      case 'aleScan':
        if (command.isOn) this.allow({});
        else if (this.isAside) this.allowed = null;
        else this.halt('ALE was switched off');
        return undefined;
      case 'aleAnswer':
        return command.isOn || this.allowed !== null ? this.allow({ isAnswering: command.isOn }) : undefined;
      case 'aleSound':
        return this.sound(command.isOn);
      case 'aleCall':
        return this.call(command);
      case 'aleEnd':
        if (this.handOver?.isHeld === true) return this.host.links.end();
        return this.isAside ? undefined : this.line?.command({ type: 'end' });
      case 'aleHandOver':
        if (this.isAside || !this.line?.link) throw new InputError('There is no ALE link; call a station first');
        return (this.handOver ??= new HandOver(this.host.links, this.line)).call(command.to);
      default:
        return this.log.storeFor(this.host.hardware().source).read();
    }
  }

  /** For those who would use the dial of the settings, which is not where the radio is. */
  checkIsOff(): void {
    if (this.line !== null) throw new InputError('ALE has the radio: stop its scan first');
  }

  /** The scan stops while the mail has the radio, and goes on afterwards. */
  standAside(isAside: boolean): void {
    if (isAside !== this.isAside) this.closeLine('the mail has the radio');
    this.isAside = isAside;
  }

  /** For the mail: the channel on which that station has answered, and now waits for a data call. */
  async findChannel(to: string, channelsHz: number[], theirChannels: number, signal: AbortSignal): Promise<number> {
    const settings = this.wanted({ channelsHz, theirChannels, nets: [], answersCalls: false, soundEveryMs: null });
    if (to === settings.address) throw new InputError(`${to} is this station's own ALE address`);
    checkSendable({ to }, false, settings, this.host.settings());
    const search = { found: Promise.withResolvers<number>(), isAnswered: false };
    this.openLine(settings).call({ to }, (status) => {
      search.isAnswered = status === 'answered';
      if (status in FAILURES) search.found.reject(new Error(FAILURES[status]));
    });
    const stop = (): void => this.closeLine(messageOf(signal.reason));
    this.search = search;
    signal.addEventListener('abort', stop);
    try {
      return await search.found.promise;
    } finally {
      signal.removeEventListener('abort', stop);
      if (this.search === search) this.closeLine('the mail has its channel');
    }
  }

  hear(samples: Float32Array, startMs: number): void {
    this.line?.hear(samples, startMs);
  }

  tick(): void {
    try {
      if (this.line !== null) this.follow(this.line);
      else if (this.allowed !== null && !this.isAside) this.allow({});
    } catch (error) {
      this.halt(messageOf(error));
      this.host.notify(`ALE has stopped: ${messageOf(error)}`);
    }
  }

  /** Unkeys, puts the dial back, and forgets what was allowed. */
  halt(reason: string): void {
    this.allowed = null;
    this.closeLine(reason);
  }

  /** As `halt`, but a search for the mail's channel goes on. */
  loseOperator(reason: string): void {
    if (this.isAside) this.allowed = null;
    else this.halt(reason);
  }

  flush(): void {
    this.log.queue.flush();
  }

  async close(): Promise<void> {
    this.halt('the station was closed');
    this.flush();
    await this.service.close();
  }

  private get phase(): AleDeskState['phase'] {
    if (this.line !== null) return this.handOver?.isHeld === true ? 'data' : this.line.activity;
    return this.allowed === null ? 'off' : 'aside';
  }

  private wanted(change: Partial<AleSettings> = {}, allowed = this.allowed ?? SILENT): AleSettings {
    const settings = this.host.settings();
    return controllerSettings(settings, this.host.hardware().source, {
      answersCalls: allowed.isAnswering,
      soundEveryMs: allowed.isSounding ? 60_000 * settings.aleSoundMinutes : null,
      ...change,
    });
  }

  private checkRadioIsFree(): void {
    const { host } = this;
    if (this.isAside) throw new InputError('The mail has the radio');
    if (this.line !== null) return;
    if (host.settings().keepsWatch) throw new InputError('The watch has the radio: end it first');
    if (host.links.isOn) throw new InputError('The Link screen has the radio: stop it there first');
    if (host.isWorking() || host.hardware().guard.current !== null)
      throw new InputError('The radio is in use: finish that first, or press Halt');
  }

  /** Starts the scan if need be. */
  private allow(change: Partial<typeof SILENT>): void {
    const allowed = { ...SILENT, ...this.allowed, ...change };
    const settings = this.wanted({}, allowed);
    const isTakenBack = Object.values(change).includes(false);
    if (!isTakenBack) this.checkRadioIsFree();
    this.allowed = allowed;
    if (this.isAside) return;
    if (this.line === null) this.openLine(settings);
    else if (!isDeepStrictEqual(settings, this.line.settings)) this.line.command({ type: 'configure', settings });
  }

  private sound(isOn: boolean): void {
    if (isOn) checkSendable(null, false, this.wanted(), this.host.settings());
    if (isOn || this.allowed !== null) this.allow({ isSounding: isOn });
    if (isOn) this.line?.command({ type: 'sound' });
    else if (this.line?.activity === 'sounding' && this.line.waitingCalls === 0) this.line.command({ type: 'end' });
  }

  private call({ to: typed, amd, channelHz, isOneWay }: Omit<CallRequest, 'id'>): void {
    const settings = this.wanted();
    const link = this.line?.link ?? null;
    const to = typed === link?.address ? typed : checkedAddress(typed);
    const request = { to, amd: amd === undefined ? undefined : checkedAmd(amd), channelHz, isOneWay };
    this.checkRadioIsFree();
    if (to === settings.address) throw new InputError('That is your own ALE address');
    if (link !== null && to !== link.address) throw new InputError(`End the link with ${nameOf(link)} first`);
    if (this.handOver?.isHeld === true) throw new InputError('A data mode has the channel');
    if (channelHz !== undefined && !settings.channelsHz.includes(channelHz))
      throw new InputError(`${formatKhz(channelHz)} is not in the scan list`);
    if ((this.line?.waitingCalls ?? 0) >= MOST_CALLS) throw new InputError(`${MOST_CALLS} calls are waiting already`);
    checkSendable(request, link !== null, settings, this.host.settings());
    this.allow({});
    this.line?.call(request);
  }

  /** Throws why ALE has to stop. */
  private follow(line: AleLine): void {
    const { host, search } = this;
    if (line.failure !== null) throw new Error(line.failure);
    if (line.hardware !== host.hardware()) throw new Error('the sound card or radio was changed');
    if (line.dial.wasMoved) throw new Error('the dial was moved');
    line.tick();
    if (search !== null) {
      if (line.link !== null) search.found.resolve(line.link.channelHz);
      else if (search.isAnswered && line.isIdle) search.found.reject(new Error('the handshake was not finished'));
      return;
    }
    if (host.settings().keepsWatch) throw new Error('the watch has the radio');
    if (host.links.isOn && this.handOver === null) throw new Error('the Link screen has the radio');
    if (this.configuredFor !== host.settings()) this.allow({});
    this.configuredFor = host.settings();
    this.followLink(line);
  }

  private followLink(line: AleLine): void {
    const { handOver } = this;
    handOver?.tick();
    if (handOver?.isOver === true) line.restart('its data link has ended');
    if (line.link === null) this.takeBack('the ALE link has ended');
    else if (handOver === null && !line.link.isCaller) {
      this.handOver = new HandOver(this.host.links, line);
      this.handOver.listen();
    }
  }

  private takeBack(reason: string): void {
    const { handOver } = this;
    this.handOver = null;
    handOver?.close(reason);
  }

  private openLine(settings: AleSettings): AleLine {
    this.line = new AleLine(this.host, this.log, this.service, settings);
    this.host.onSwitch('ALE');
    return this.line;
  }

  private closeLine(reason: string): void {
    const { line, search } = this;
    if (line === null) return;
    this.takeBack(reason);
    this.line = this.search = null;
    line.close(reason);
    search?.found.reject(new Error(reason));
    this.host.onSwitch('ALE');
  }
}
