// Finds headers and control signals by correlation. Each tone may have any level and phase, and the noise any level.
import { complex, rotate, type Baseband, type Complex } from '../../dsp/baseband.ts';
import { measureTones, SYMBOL_TICKS, TICK_RATE_HZ, type Bank } from './tones.ts';

/** One tone's part of a pattern: a value of size 1 or 0 for each symbol. */
export interface Lane extends Complex {
  delayTicks: number;
}

export interface Pattern<Key> {
  key: Key;
  lanes: Lane[];
}

export interface PatternSet<Key> {
  bank: Bank;
  /** For each lane. */
  bins: number[];
  patterns: Pattern<Key>[];
  /** Whether every symbol is on, so that a quick look at the steps can rule a place out. */
  isKeyedByPhase: boolean;
}

/** Where to look: so far to each side of a time and a frequency. */
export interface Area {
  tick: number;
  reachTicks: number;
  offsetHz: number;
  spreadHz: number;
  /** How much of a pattern must have been heard, if that is more than a few symbols. */
  leastShare?: number;
}

export interface Match<Key> {
  key: Key;
  /** The logarithm of the odds against noise, which gives each lane 1 on average. */
  odds: number;
  tick: number;
  offsetHz: number;
}

const STEP_TICKS = 5;
const STEPS_PER_SYMBOL = SYMBOL_TICKS / STEP_TICKS;
/** A tone's filter serves for this much, at a loss of half a decibel at its edges. */
const FILTER_SPAN_HZ = 40;
/** Frequencies are tried this many turns apart, over the length of a pattern. */
const TURNS_APART = 0.35;
const FEWEST_SYMBOLS = 6;
/** A pattern explains no more than this, so that a clean signal gives a finite figure. */
const MOST_SHARE = 0.99;
/** In a wide search, the steps must agree this well. A signal at −10 dB gives 0.53, and noise 0.2. */
const LEAST_AGREEMENT = 0.33;
const WIDE_FREQUENCIES = 6;

/** One lane with the pattern taken off: a steady tone, if the pattern is there. */
class Stripped {
  energy = 0;
  weight = 0;
  stepsRe = 0;
  stepsIm = 0;
  private readonly re = new Float64Array(32);
  private readonly im = new Float64Array(32);

  take({ re, im }: Complex, first: number, step: number, lane: Complex, count: number): void {
    let [energy, weight, stepsRe, stepsIm, lastRe, lastIm] = [0, 0, 0, 0, 0, 0];
    for (let symbol = 0, at = first; symbol < count; symbol++, at += step) {
      const nowRe = re[at]! * lane.re[symbol]! + im[at]! * lane.im[symbol]!;
      const nowIm = im[at]! * lane.re[symbol]! - re[at]! * lane.im[symbol]!;
      energy += re[at]! * re[at]! + im[at]! * im[at]!;
      weight += lane.re[symbol]! * lane.re[symbol]! + lane.im[symbol]! * lane.im[symbol]!;
      stepsRe += nowRe * lastRe + nowIm * lastIm;
      stepsIm += nowIm * lastRe - nowRe * lastIm;
      this.re[symbol] = lastRe = nowRe;
      this.im[symbol] = lastIm = nowIm;
    }
    this.energy = energy;
    this.weight = weight;
    this.stepsRe = stepsRe;
    this.stepsIm = stepsIm;
  }

  /** The share of the energy that a tone turning like that leaves unexplained. */
  rest(turns: Complex, count: number): number {
    let re = 0;
    let im = 0;
    for (let symbol = 0; symbol < count; symbol++) {
      re += this.re[symbol]! * turns.re[symbol]! - this.im[symbol]! * turns.im[symbol]!;
      im += this.re[symbol]! * turns.im[symbol]! + this.im[symbol]! * turns.re[symbol]!;
    }
    return 1 - Math.min(MOST_SHARE, (re * re + im * im) / (this.weight * this.energy) || 0);
  }
}

function turnsFor(hz: number, count: number): Complex & { hz: number } {
  const turns = complex(count);
  turns.re.fill(1);
  rotate(turns, (-hz * SYMBOL_TICKS) / TICK_RATE_HZ);
  return { ...turns, hz };
}

/** Offsets `step` apart, from 0 out to about `spread` on each side. */
export function around(spread: number, step: number): number[] {
  const half = Math.round(spread / step);
  return Array.from({ length: 2 * half + 1 }, (_, index) => (index - half) * step);
}

/** For a tone that has been measured a symbol apart. */
export function laneOdds(tone: Complex, lane: Complex): number {
  const [stripped, count] = [new Stripped(), lane.re.length];
  stripped.take(tone, 0, 1, lane, count);
  return -(count - 1) * Math.log(stripped.rest(turnsFor(0, count), count));
}

function agreement([first, second]: Stripped[]): number {
  const [re, im] = [first!.stepsRe + second!.stepsRe, first!.stepsIm + second!.stepsIm];
  return Math.sqrt(re * re + im * im) / (first!.energy + second!.energy);
}

/** The best place for each pattern, the likeliest first. One whose end has not been heard yet is judged on the rest. */
export function findPatterns<Key>(baseband: Baseband, set: PatternSet<Key>, area: Area): Match<Key>[] {
  const { bank, bins, patterns } = set;
  const length = patterns[0]!.lanes[0]!.re.length;
  const fineHz = (TURNS_APART * TICK_RATE_HZ) / (length * SYMBOL_TICKS);
  const fines = around(Math.min(area.spreadHz, FILTER_SPAN_HZ / 2), fineHz).map((hz) => turnsFor(hz, length));
  const isGated = set.isKeyedByPhase && fines.length > WIDE_FREQUENCIES;
  const fewest = Math.max(FEWEST_SYMBOLS, (area.leastShare ?? 0) * length);
  const reach = Math.round(area.reachTicks / STEP_TICKS);
  const first = Math.round(area.tick) - reach * STEP_TICKS;
  const stretch = { tick: first, stepTicks: STEP_TICKS, count: 2 * reach + STEPS_PER_SYMBOL * length };
  const matches = patterns.map(({ key }) => ({ key, odds: 0, tick: area.tick, offsetHz: area.offsetHz }));
  const stripped = bins.map(() => new Stripped());
  for (const coarseHz of around(Math.max(0, area.spreadHz - 1), FILTER_SPAN_HZ)) {
    const tones = measureTones(baseband, bank, bins, { ...stretch, offsetHz: area.offsetHz + coarseHz });
    for (let step = 0; step <= 2 * reach; step++) {
      const tick = first + step * STEP_TICKS;
      const count = Math.min(length, 1 + Math.floor((baseband.length - bank.trailTicks - tick) / SYMBOL_TICKS));
      if (count < fewest) break;
      for (let index = 0; index < patterns.length; index++) {
        for (let lane = 0; lane < bins.length; lane++) {
          const own = patterns[index]!.lanes[lane]!;
          stripped[lane]!.take(tones[lane]!, step + own.delayTicks / STEP_TICKS, STEPS_PER_SYMBOL, own, count);
        }
        if (isGated && !(agreement(stripped) > LEAST_AGREEMENT)) continue;
        for (const turns of fines) {
          const odds = -(count - 1) * Math.log(stripped[0]!.rest(turns, count) * stripped[1]!.rest(turns, count));
          if (odds > matches[index]!.odds)
            Object.assign(matches[index]!, { odds, tick, offsetHz: area.offsetHz + coarseHz + turns.hz });
        }
      }
    }
  }
  return matches.toSorted((a, b) => b.odds - a.odds);
}
