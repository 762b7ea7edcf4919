// Chooses the speed level that carries the most, from the SNR of each tone and moment and from how packets have fared.
import { fromDb, toDb } from '../../../dsp/statistics.ts';
import type { Hearing } from '../arq/rules.ts';
import { formatOf, payloadBytes } from '../packet.ts';
import { LEVELS, TOP_LEVEL } from './protocol.ts';

/** By level: the SNR of a symbol at which half of all packets are read, measured in white noise. */
const NEEDED_DB = [-0.7, 0.1, 0.5, 2.8, 5.6, 7.6];
/** By level: how much weak symbols count against strong ones. A weaker code suffers more from them. */
const SOFTNESS = [1.5, 1.5, 1.5, 3, 3.5, 4];
const MARGIN_GAIN = 0.3;
/** The error of a measure from one sample, which is held against a rise. */
const DOUBT_DB = 5;
const LEAST_SPREAD_DB = 0.6;
/** How far one surprising outcome moves a level's threshold, and how much of that is kept at each packet. */
const BIAS_GAIN_DB = 0.6;
const BIAS_KEPT = 0.98;
const MOST_BIAS_DB = 6;
/** Copies that are too weak to track their own phase add less than their power. */
const COPY_WORTH = 0.6;
const MOST_COPIES = 8;
/** A level that had to be left is thought to need this much more, for a while. */
const FALL_BIAS_DB = 1;
/** A change must promise this much, as each costs a little. */
const RISE_FACTOR = 1.03;
const FALL_FACTOR = 1.1;
/** Whatever the measures say. */
const MOST_MISSES = 4;

/** Close to the normal distribution. */
const chanceOver = (deviations: number): number => 1 / (1 + Math.exp(-1.7 * deviations));

/** Above what that level needs, if the same power were sent on its tones. */
function marginDb(snrs: Float32Array, heardLevel: number, level: number): number {
  const share = LEVELS[heardLevel - 1]!.tones.length / LEVELS[level - 1]!.tones.length;
  const softness = SOFTNESS[level - 1]!;
  let total = 0;
  for (const snr of snrs) total += Math.exp((-share * snr) / softness);
  return toDb(Math.max(fromDb(-20), -softness * Math.log(Math.max(1e-9, total / snrs.length)))) - NEEDED_DB[level - 1]!;
}

export class LevelChooser {
  /** Running means, for the level in use and its neighbours. */
  private marginsDb = new Map<number, number>();
  private readonly biasesDb = new Float64Array(TOP_LEVEL + 1);
  private variance = 0;

  note(level: number, { snrs, packet, copies }: Hearing, isFirstTry: boolean): void {
    const near = [level - 1, level, level + 1].filter((each) => each >= 1 && each <= TOP_LEVEL);
    const margin = marginDb(snrs, level, level);
    const surprise = margin - (this.marginsDb.get(level) ?? margin);
    this.variance += MARGIN_GAIN * (Math.min(3, Math.abs(surprise)) ** 2 - this.variance);
    this.marginsDb = new Map(
      near.map((each) => {
        const now = marginDb(snrs, level, each) - (each > level ? DOUBT_DB / Math.sqrt(snrs.length) : 0);
        const before = this.marginsDb.get(each) ?? now;
        return [each, before + MARGIN_GAIN * (now - before)];
      }),
    );
    this.biasesDb.forEach((bias, each) => (this.biasesDb[each] = BIAS_KEPT * bias));
    if (!isFirstTry || copies > 1) return;
    const foreseen = chanceOver((margin - this.biasesDb[level]!) / LEAST_SPREAD_DB);
    const bias = this.biasesDb[level]! + BIAS_GAIN_DB * (foreseen - Number(packet !== null));
    this.biasesDb[level] = Math.max(-MOST_BIAS_DB, Math.min(MOST_BIAS_DB, bias));
  }

  shouldRise(level: number): boolean {
    return level < TOP_LEVEL && this.yieldOf(level + 1) > RISE_FACTOR * this.yieldOf(level);
  }

  shouldFall(level: number, misses: number): boolean {
    return level > 1 && (misses >= MOST_MISSES || this.yieldOf(level - 1) > FALL_FACTOR * this.yieldOf(level));
  }

  noteFall(level: number): void {
    this.biasesDb[level] = Math.min(MOST_BIAS_DB, this.biasesDb[level]! + FALL_BIAS_DB);
  }

  /** Bytes a cycle, where copies add their power. */
  private yieldOf(level: number): number {
    const margin = (this.marginsDb.get(level) ?? NaN) - this.biasesDb[level]!;
    const spread = Math.hypot(LEAST_SPREAD_DB, Math.sqrt(this.variance));
    let cycles = 1;
    for (let copies = 1; copies < MOST_COPIES; copies++)
      cycles += chanceOver(-(margin + COPY_WORTH * toDb(copies)) / spread);
    return payloadBytes(formatOf(3, level, true)) / cycles;
  }
}
