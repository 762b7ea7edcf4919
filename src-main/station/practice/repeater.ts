// The practice band's FM repeater: STT under a murmur of speech. It hears us through the real receiver, and answers.
import { gridCentre, isGrid } from '../../../src-shared/grid.ts';
import type { Settings } from '../../../src-shared/settings.ts';
import { BandPass } from '../../dsp/filters.ts';
import type { Random } from '../../dsp/random.ts';
import { SAMPLE_RATE_HZ } from '../../dsp/sample-rate.ts';
import { fromDb } from '../../dsp/statistics.ts';
import { encodePacket } from '../../modes/stt/commands/packet.ts';
import { LEVEL_DB } from '../../modes/stt/framing.ts';
import { modulate, SPEECH_HZ } from '../../modes/stt/modulator.ts';
import { readStt } from '../../modes/stt/receiver.ts';
import { RepeaterScript, type Passage } from './repeater-script.ts';

const SPEECH_RMS = 0.1;
const SIGNAL_RMS = SPEECH_RMS * Math.sqrt(fromDb(LEVEL_DB));
const NOISE_RMS = 0.004;
const SYLLABLES_HZ = 3.7;
/** Berlin, where STT comes from. */
const DEFAULT_GRID = 'JO62';
const OUR_DBM = -87;

export class Repeater {
  private readonly settings: () => Settings;
  private readonly random: Random;
  private readonly script: RepeaterScript;
  private readonly passages: Generator<Passage, never>;
  private readonly voice = new BandPass(...SPEECH_HZ, SAMPLE_RATE_HZ);
  private answers: Passage[] = [];
  private playing: { samples: Float32Array; at: number; isSpoken: boolean } | null = null;
  private ours: { samples: Float32Array; startMs: number } | null = null;

  constructor(settings: () => Settings, random: Random, nowMs: () => number) {
    const { myGrid } = settings();
    this.settings = settings;
    this.random = random;
    this.script = new RepeaterScript(gridCentre(isGrid(myGrid) ? myGrid : DEFAULT_GRID), random, nowMs);
    this.passages = this.script.passages();
  }

  hearUs(samples: Float32Array, startMs: number): void {
    this.ours = { samples, startMs };
    this.playing = null;
  }

  /** Answers as much as it has heard by now. */
  loseUs(atMs: number): void {
    if (this.ours === null) return;
    const length = Math.max(0, ((atMs - this.ours.startMs) * SAMPLE_RATE_HZ) / 1000);
    const heard = readStt(this.ours.samples.subarray(0, length)).map(({ command }) => command);
    this.ours = null;
    const call = heard.find((command) => command.name === 'QRZ');
    if (call === undefined) return;
    const place = heard.find((command) => command.name === 'QTH')?.place ?? null;
    const position = place !== null && 'locator' in place ? gridCentre(place.locator) : place;
    const hadMessage = heard.some(({ name }) => name === 'QTC');
    this.answers = [
      this.script.answer(call.from, hadMessage),
      this.script.relay(call.from, call.to, OUR_DBM, position, null),
    ];
  }

  generate(block: Float32Array): void {
    const playing = this.ours === null ? (this.playing ??= this.nextPassage()) : null;
    if (playing?.isSpoken === true) this.murmur(block, playing.at);
    this.voice.apply(block);
    for (let index = 0; index < block.length; index++)
      block[index]! += NOISE_RMS * this.random.gaussian() + (playing?.samples[playing.at++] ?? 0);
    if (playing !== null && playing.at >= playing.samples.length) this.playing = null;
  }

  private murmur(block: Float32Array, from: number): void {
    for (let index = 0; index < block.length; index++) {
      const syllable = Math.sin((Math.PI * SYLLABLES_HZ * (from + index)) / SAMPLE_RATE_HZ);
      // The envelope and the filter each take half of the power.
      block[index] = 2 * SPEECH_RMS * syllable * this.random.gaussian();
    }
  }

  private nextPassage(): NonNullable<Repeater['playing']> {
    const { commands, isSpoken } = this.answers.shift() ?? this.passages.next().value;
    return { samples: modulate(commands.map(encodePacket), this.settings().sttSpeed, SIGNAL_RMS), at: 0, isSpoken };
  }
}
