// One try at an errand: each coast station that it is for, by the internet first and then by its best channels.
import type { Duplex } from 'node:stream';
import { parseAddress } from '../../../src-shared/address.ts';
import { formatKhz } from '../../../src-shared/bands.ts';
import { messageOf } from '../../../src-shared/errors.ts';
import type { MailState } from '../../../src-shared/mail/mailbox.ts';
import { dial } from '../../mail/tcp.ts';
import { BY_TCP, byRadio, type Medium } from '../../mail/transfer/channel.ts';
import type { KeyedCoast } from '../../store/mail/coasts.ts';
import { isPracticeCoast } from '../practice/coast-mail.ts';
import { callSignIn, type Errand } from './errands.ts';
import type { DeskHost } from '../desk.ts';
import type { RadioCaller } from './radio-caller.ts';

const CHANNELS_PER_COAST = 4;

export interface RoundOptions {
  coasts: KeyedCoast[];
  /** Why the radio may not be used, or null. */
  radioRefusal(): string | null;
  /** No time is spent listening for beacons. */
  isHurried: boolean;
  signal: AbortSignal;
  tell(phase: MailState['phase'], text: string): void;
}

export class Round {
  private readonly host: DeskHost;
  private readonly radio: RadioCaller;
  private readonly errand: Errand;
  private readonly options: RoundOptions;
  private readonly visited = new Set<KeyedCoast>();
  private readonly failures = new Map<KeyedCoast, string>();

  constructor(host: DeskHost, radio: RadioCaller, errand: Errand, options: RoundOptions) {
    this.host = host;
    this.radio = radio;
    this.errand = errand;
    this.options = options;
  }

  /** Returns why a station that it is still for was not reached, or null. Rejects if it is stopped. */
  async run(): Promise<string | null> {
    const { coasts, signal } = this.options;
    callSignIn(this.host.settings());
    for (const coast of coasts) {
      const address = parseAddress(coast.address);
      if (address !== null && this.isDue(coast))
        await this.visit(coast, 'by internet', BY_TCP, () => dial(address, signal));
    }
    const bestChance = (coast: KeyedCoast): number => this.radio.ranked(coast)[0]?.chance ?? 0;
    for (const coast of coasts.toSorted((a, b) => bestChance(b) - bestChance(a)))
      if (this.isDue(coast) && coast.channels.length > 0) await this.byRadio(coast);
    const missed = coasts.filter((coast) => this.isDue(coast));
    return (
      missed
        .map((coast) => this.failures.get(coast))
        .filter(Boolean)
        .join('. ') || null
    );
  }

  private isDue(coast: KeyedCoast): boolean {
    return !this.visited.has(coast) && this.errand.isFor(coast);
  }

  private whyNotByRadio(coast: KeyedCoast): string | null {
    const { service, rigDriver } = this.host.settings();
    if (this.host.hardware().source !== 'air' && !isPracticeCoast(coast)) return 'the station is not on the air';
    if (this.radio.ranked(coast).length > 0) return this.options.radioRefusal();
    return `it has no channel in the ${service} bands${rigDriver === 'none' ? ' on the dial that the radio is set to' : ''}`;
  }

  private async byRadio(coast: KeyedCoast): Promise<void> {
    const { radio, options } = this;
    const refusal = this.whyNotByRadio(coast);
    if (refusal !== null) {
      const earlier = this.failures.get(coast);
      this.failures.set(
        coast,
        `${earlier === undefined ? `${coast.call} is not called` : `${earlier}; nor`} by radio: ${refusal}`,
      );
      return;
    }
    const medium = byRadio(this.host.settings().service);
    if (radio.aleChannels(coast).length > 0)
      await this.visit(coast, 'by ALE', medium, () => radio.callByAle(coast, options.signal));
    else if (coast.protocol === 'sparks' && !options.isHurried)
      await radio.survey(coast, options.signal, (text) => options.tell('listening', text));
    for (const { channel } of radio.ranked(coast).slice(0, CHANNELS_PER_COAST)) {
      if (this.isDue(coast))
        await this.visit(coast, `on ${formatKhz(channel.dialHz)}`, medium, () =>
          radio.call(coast, channel, options.signal),
        );
    }
  }

  private async visit(coast: KeyedCoast, way: string, medium: Medium, open: () => Promise<Duplex>): Promise<void> {
    const { options } = this;
    const name = coast.name || coast.call;
    let stream: Duplex | undefined;
    const cut = (): void => void stream?.destroy();
    options.signal.addEventListener('abort', cut);
    try {
      options.tell('calling', `Calling ${name} ${way}`);
      stream = await open();
      options.signal.throwIfAborted();
      options.tell('exchanging', `Linked to ${name} ${way}`);
      await this.errand.run(stream, medium, coast);
      this.visited.add(coast);
    } catch (error) {
      this.radio.check(options.signal);
      this.failures.set(coast, `${name} ${way}: ${messageOf(error) || 'it cannot be reached'}`);
    } finally {
      options.signal.removeEventListener('abort', cut);
      cut();
      // The link desk hears of it a moment later.
      if (stream?.closed === false) await new Promise((resolve) => stream!.once('close', resolve));
      await new Promise((resolve) => setImmediate(resolve));
    }
  }
}
