// The practice band's coast station: a whole second modem, behind a channel that the operator can make better or worse.
import { LINK_MODE_FACTS, type LinkMode } from '../../../src-shared/link.ts';
import { ownName, type Settings } from '../../../src-shared/settings.ts';
import { powerWhileOn } from '../../dsp/channel.ts';
import type { Random } from '../../dsp/random.ts';
import { SAMPLE_RATE_HZ } from '../../dsp/sample-rate.ts';
import { Air, Timeline } from '../../modes/link/air.ts';
import type { LinkEvent } from '../../modes/link/modem.ts';
import { LinkStream } from '../../modes/link/stream.ts';
import { Terminal } from '../../modes/link/trial.ts';
import { Conversation } from '../link/conversation.ts';
import { isPracticeMailDial, type CoastMail } from './coast-mail.ts';
import { greet } from './coast-operator.ts';

const SAMPLES_PER_MS = SAMPLE_RATE_HZ / 1000;
const LEVEL_RMS = 0.08;
const LEAD_MS = 10;
const PATH = { pathDelayMs: 15, offsetHz: 11 };
/** An operator who only listens is called after this long. */
const PATIENCE_SAMPLES = 8 * SAMPLE_RATE_HZ;

export class CoastStation {
  private readonly settings: () => Settings;
  private readonly random: Random;
  private readonly mail: CoastMail;
  private readonly ours = new Timeline();
  private originMs = 0;
  private lastBurst = { startMs: NaN, atSample: 0 };
  private hasSpoken = false;
  private air: { key: string; up: Air; down: Air } | null = null;
  private running: { mode: LinkMode; terminal: Terminal } | null = null;
  private stream: LinkStream | null = null;
  private snrDb = 0;

  constructor(settings: () => Settings, random: Random, mail: CoastMail) {
    this.mail = mail;
    this.settings = settings;
    this.random = random;
  }

  hearUs(samples: Float32Array, startMs: number): void {
    if (startMs !== this.lastBurst.startMs) this.lastBurst = { startMs, atSample: this.sampleAt(startMs) };
    this.hasSpoken = true;
    this.ours.add({
      atSample: this.lastBurst.atSample,
      samples,
      rms: Math.sqrt(powerWhileOn(samples, SAMPLE_RATE_HZ)) || 1,
    });
  }

  loseUs(atMs: number): void {
    this.ours.cut(this.sampleAt(atMs));
  }

  generate(block: Float32Array, startMs: number): void {
    const { up, down } = this.currentAir();
    const terminal = this.currentTerminal();
    const { position } = this.ours;
    this.originMs = startMs - position / SAMPLES_PER_MS;
    const heard = down.carry(terminal.timeline.play(block.length));
    terminal.hear(up.carry(this.ours.play(block.length)));
    const scale = LEVEL_RMS / Math.hypot(1, down.noiseRms);
    heard.forEach((sample, index) => (block[index] = this.ours.isOn(position + index) ? 0 : scale * sample));
  }

  private sampleAt(atMs: number): number {
    return Math.round((atMs - this.originMs) * SAMPLES_PER_MS);
  }

  private currentAir(): { up: Air; down: Air } {
    const { practiceChannel: channel, practiceSnrDb: snrDb } = this.settings();
    const key = `${channel} ${snrDb}`;
    const open = (sign: number): Air =>
      new Air({ ...PATH, offsetHz: sign * PATH.offsetHz, channel, snrDb }, this.random.between(0, 2 ** 31));
    if (this.air?.key !== key) this.air = { key, up: open(-1), down: open(1) };
    return this.air;
  }

  private currentTerminal(): Terminal {
    const settings = this.settings();
    const { linkMode: mode, ofdmExtension } = settings;
    const { identity } = LINK_MODE_FACTS[mode];
    const calls =
      !this.hasSpoken &&
      this.ours.position > PATIENCE_SAMPLES &&
      !isPracticeMailDial(settings) &&
      identity.isValid(ownName(settings, identity));
    if (this.running?.mode === mode && this.running.terminal.error === undefined && !calls)
      return this.running.terminal;
    const to = calls ? ownName(settings, identity) : null;
    const terminal = new Terminal({ mode, me: identity.practiceCoast, to, leadMs: LEAD_MS, ofdmExtension });
    terminal.onEvent = (event): void => this.handle(terminal, event);
    this.hasSpoken ||= calls;
    this.stream = null;
    this.running = { mode, terminal };
    return terminal;
  }

  private handle({ modem }: Terminal, event: LinkEvent): void {
    if (event.type === 'quality') this.snrDb = event.quality.snrDb;
    if (event.type !== 'up') {
      this.stream?.handle(event);
      return;
    }
    this.stream = new LinkStream(event.peer, event.mode, (command) => modem.command(command));
    if (isPracticeMailDial(this.settings())) this.mail.answer(this.stream, this.settings());
    else greet(new Conversation(this.stream), () => this.snrDb);
  }
}
