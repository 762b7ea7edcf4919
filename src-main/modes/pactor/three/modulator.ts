// From phase steps to sound. Every burst peaks at full scale, and its peaks are cut to its level's crest factor (§4.1.4).
import { rotate } from '../../../dsp/baseband.ts';
import { ComplexArray, Fft } from '../../../dsp/fft.ts';
import type { Kernels } from '../../../dsp/kernels.ts';
import { SAMPLE_RATE_HZ } from '../../../dsp/sample-rate.ts';
import { fromDb } from '../../../dsp/statistics.ts';
import { EQUALIZER_STEP_DB } from '../choices.ts';
import { SAMPLES_PER_TICK, SYMBOL_TICKS } from '../tones.ts';
import { withRise, type Sound } from '../track.ts';
import type { Carrier } from './bursts.ts';
import { TONE_COUNT, toneHz } from './protocol.ts';
import { binOf, MIDDLE_TONE, PERIOD_TICKS, pulseAt } from './pulse.ts';

/** A burst begins this long before its phase reference, and ends as long after its last symbol. */
export const SKIRT_TICKS = SYMBOL_TICKS;

/** The envelope is worked on at half the audio's rate. */
const PER_TICK = SAMPLES_PER_TICK / 2;
const RATE_HZ = SAMPLE_RATE_HZ / 2;
const [SYMBOL, PERIOD] = [PER_TICK * SYMBOL_TICKS, PER_TICK * PERIOD_TICKS];
const PULSE = pulseAt(SYMBOL);
const REACH = (PULSE.length - 1) / 2;
/** For a control signal, a short packet and a long one. */
const SIZES = [1536, 5760, 20_480];
/** §4.1.2. */
const BAND_HZ = [400, 2600] as const;
const CLIPPING_ROUNDS = 10;
/** The filter gives back part of what was cut, so more is cut than is needed. */
const OVERSHOOT = 1.8;

const COSINES = Float64Array.from({ length: PERIOD }, (_, at) => Math.cos((2 * Math.PI * at) / PERIOD));
const SINES = Float64Array.from({ length: PERIOD }, (_, at) => Math.sin((2 * Math.PI * at) / PERIOD));

interface Workspace {
  envelope: ComplexArray;
  fft: Fft;
  doubled: ComplexArray;
  doubledFft: Fft;
}

function meanPower({ re, im }: ComplexArray, from: number, end: number): number {
  let total = 0;
  for (let at = from; at < end; at++) total += re[at]! * re[at]! + im[at]! * im[at]!;
  return total / (end - from);
}

function clip({ re, im }: ComplexArray, mostPower: number): void {
  for (let at = 0; at < re.length; at++) {
    const power = re[at]! * re[at]! + im[at]! * im[at]!;
    const scale = (power > mostPower ? 1 + OVERSHOOT * (Math.sqrt(mostPower / power) - 1) : 1) / re.length;
    re[at]! *= scale;
    im[at]! *= scale;
  }
}

export class Modulator {
  private readonly workspaces: Workspace[];
  private readonly gains: number[];

  /** `equalizer` is 0, 1 or 2 (§4.1.8). */
  constructor(kernels: Kernels, equalizer: number) {
    this.workspaces = SIZES.map((size) => ({
      envelope: new ComplexArray(kernels, size),
      fft: new Fft(kernels, size),
      doubled: new ComplexArray(kernels, 2 * size),
      doubledFft: new Fft(kernels, 2 * size),
    }));
    const edge = (TONE_COUNT - 1) / 2;
    this.gains = Array.from({ length: TONE_COUNT }, (_, tone) =>
      Math.sqrt(fromDb(equalizer * EQUALIZER_STEP_DB * (tone / edge - 1) ** 4)),
    );
  }

  sound(carriers: Carrier[], crestDb: number, offsetHz: number): Sound {
    const span =
      SYMBOL * carriers[0]!.turns.length + PER_TICK * Math.max(...carriers.map(({ delayTicks }) => delayTicks));
    const { envelope, fft, doubled, doubledFft } = this.workspaces.find(
      (each) => each.envelope.length > span + 2 * REACH,
    )!;
    const size = envelope.length;
    const [lowBin, highBin] = BAND_HZ.map((hz) => Math.round(((hz - toneHz(MIDDLE_TONE)) * size) / RATE_HZ));
    envelope.both.fill(0);
    for (const group of Map.groupBy(carriers, ({ delayTicks }) => delayTicks).values())
      this.addSymbols(group, envelope);
    for (let round = 0; round < CLIPPING_ROUNDS; round++) {
      if (round > 0) fft.inverse(envelope);
      clip(envelope, fromDb(crestDb) * meanPower(envelope, REACH, REACH + span));
      fft.forward(envelope);
      for (const part of [envelope.re, envelope.im]) part.fill(0, highBin! + 1, size + lowBin!);
    }
    doubled.both.fill(0);
    for (const part of ['re', 'im'] as const) {
      doubled[part].set(envelope[part].subarray(0, size / 2));
      doubled[part].set(envelope[part].subarray(size / 2), 1.5 * size);
    }
    doubledFft.inverse(doubled);
    rotate(doubled, (toneHz(MIDDLE_TONE) + offsetHz) / SAMPLE_RATE_HZ);
    const [from, end] = [2 * REACH, 2 * (REACH + span)];
    let peak = 0;
    for (let at = from; at < end; at++) peak = Math.max(peak, doubled.re[at]! ** 2 + doubled.im[at]! ** 2);
    const skirt = SAMPLES_PER_TICK * SKIRT_TICKS;
    const scale = 1 / Math.sqrt(peak);
    const samples = doubled.re.slice(from - skirt, end + skirt);
    for (let at = 0; at < samples.length; at++) samples[at] = Math.max(-1, Math.min(1, scale * samples[at]!));
    // oxlint-disable-next-line unicorn/no-array-reverse -- in place, to give the end the same edge
    withRise(withRise(samples).reverse()).reverse();
    return { samples, rms: scale * Math.sqrt(meanPower(doubled, from, end) / 2) };
  }

  /** Of carriers that share a clock. Between two symbols their sum repeats, so one period of it serves the whole pulse. */
  private addSymbols(carriers: Carrier[], { re, im }: ComplexArray): void {
    // These starting phases keep the first peak low.
    const phases = carriers.map(({ tone }) => (-Math.PI * tone * (tone + 1)) / TONE_COUNT);
    const [sumRe, sumIm] = [new Float64Array(PERIOD), new Float64Array(PERIOD)];
    const { turns: firstTurns, delayTicks } = carriers[0]!;
    for (let symbol = 0; symbol <= firstTurns.length; symbol++) {
      sumRe.fill(0);
      sumIm.fill(0);
      carriers.forEach(({ tone, turns }, index) => {
        if (symbol > 0) phases[index]! += (Math.PI / 4) * (1 + 2 * turns[symbol - 1]!);
        const [x, y] = [this.gains[tone]! * Math.cos(phases[index]!), this.gains[tone]! * Math.sin(phases[index]!)];
        const bin = binOf(tone) + PERIOD;
        for (let at = 0, angle = 0; at < PERIOD; at++, angle = (angle + bin) % PERIOD) {
          sumRe[at]! += x * COSINES[angle]! - y * SINES[angle]!;
          sumIm[at]! += x * SINES[angle]! + y * COSINES[angle]!;
        }
      });
      const start = symbol * SYMBOL + PER_TICK * delayTicks;
      for (let tap = 0, at = start % PERIOD; tap < PULSE.length; tap++, at = at + 1 === PERIOD ? 0 : at + 1) {
        re[start + tap]! += PULSE[tap]! * sumRe[at]!;
        im[start + tap]! += PULSE[tap]! * sumIm[at]!;
      }
    }
  }
}
