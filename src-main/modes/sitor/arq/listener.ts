// Finds the blocks of other stations' mode A in one signal, and the control signals between them. A block is three
// valid words with a pause after them, at a place in the cycle where its neighbours are too.
import type { LinkQuality } from '../../../../src-shared/link.ts';
import { quantile } from '../../../dsp/statistics.ts';
import { SILENCE } from '../../fsk/odds.ts';
import type { FskReader } from '../../fsk/receiver.ts';
import { BIT_TICKS, CENTRE_HZ, levelsAt, swapped, TICK_RATE_HZ, type Levels } from '../../fsk/signal.ts';
import { STRETCH_TICKS, type Stretch } from '../../fsk/track.ts';
import type { Overheard } from '../../link/modem.ts';
import { bitsOfWords, CS1, CS2, WORD_BITS } from '../code.ts';
import { BLOCK_TICKS, BLOCK_WORDS, CYCLE_TICKS, WORD_TICKS, type Heard } from './blocks.ts';
import { bitStarts, lateness, softBurst, wordsIn } from './burst.ts';
import { qualityOf } from './cycle.ts';
import { Transcript } from './transcript.ts';

/** A cycle may be this much longer or shorter, as it is with a clock 1 % off. */
const DRIFTS = [0, -2, 2, -5, 5];
/** Blocks count as a link when so many stand in a row. */
const ROW = 3;
const REACH_TICKS = (ROW - 1) * (CYCLE_TICKS + 5) + CYCLE_TICKS + BLOCK_TICKS;
const KEPT_TICKS = 5000;
/** A clean block scores about 19, and noise about 5. */
const LEAST_SCORE = 8.5;
const PAUSE_WEIGHT = 1.5;
/** With a tone before or after it, a block can be valid one bit off too. It is taken to be where the last one was. */
const STEP_BONUS = 4;
/** Of the power in the pause to that in the block, in a row that is to show that there is a link. */
const MOST_PAUSE_SHARE = { atOnce: 0.45, later: 0.15 };
/** A wrong character harms a listener less than a missing one does. */
const MOST_RISK = 0.1;
/** A link that has not been heard for so long must show itself afresh. */
const PATIENCE_TICKS = 12 * CYCLE_TICKS;

/** The difference between the best four of seven and the rest. */
function wordScore(contrast: Float32Array, tick: number, sign: number): number {
  let total = 0;
  let least = 1;
  let second = 1;
  let third = 1;
  for (let bit = 0; bit < WORD_BITS; bit++) {
    const value = sign * contrast[tick + bit * BIT_TICKS]!;
    total += value;
    third = Math.min(third, Math.max(second, value));
    second = Math.min(second, Math.max(least, value));
    least = Math.min(least, value);
  }
  return total - 2 * (least + second + third);
}

interface Found {
  /** From the oldest tick that is kept. */
  at: number;
  sign: number;
  drift: number;
  /** Where the blocks of its row are. */
  row: number[];
  score: number;
}

export class ArqListener implements FskReader {
  private readonly transcript: Transcript;
  private readonly onQuality: ((quality: LinkQuality) => void) | undefined;
  private readonly levels: Levels = { high: new Float32Array(KEPT_TICKS), low: new Float32Array(KEPT_TICKS) };
  /** From −1 for a clear lower tone to 1 for a clear higher one, and near 0 for noise. */
  private readonly contrast = new Float32Array(KEPT_TICKS);
  /** Of a block that starts at each tick, upright and inverted. */
  private readonly scores = [new Float32Array(KEPT_TICKS), new Float32Array(KEPT_TICKS)] as const;
  private firstTick = 0;
  private next = KEPT_TICKS;
  private noise = 0;
  private centreHz = 0;
  private last: { tick: number; sign: number } | null = null;

  constructor(emit: (overheard: Overheard) => void, onQuality?: (quality: LinkQuality) => void) {
    this.transcript = new Transcript(emit);
    this.onQuality = onQuality;
  }

  get isReading(): boolean {
    return this.last !== null;
  }

  read({ levels, seconds, centreHz }: Stretch): void {
    this.centreHz = centreHz;
    this.firstTick = Math.round(seconds * TICK_RATE_HZ) - KEPT_TICKS;
    this.take(levels);
  }

  close(): void {
    const silence = new Float32Array(STRETCH_TICKS);
    for (let ticks = 0; ticks < REACH_TICKS + CYCLE_TICKS; ticks += STRETCH_TICKS)
      this.take({ high: silence, low: silence });
    this.transcript.close();
  }

  private take(fresh: Levels): void {
    const { contrast, scores } = this;
    const { high, low } = this.levels;
    const from = KEPT_TICKS - STRETCH_TICKS;
    for (const values of [high, low, contrast, ...scores]) values.copyWithin(0, STRETCH_TICKS);
    high.set(fresh.high, from);
    low.set(fresh.low, from);
    this.firstTick += STRETCH_TICKS;
    this.next -= STRETCH_TICKS;
    // The weaker filter holds only noise, and its median is about a third of the noise's power.
    const weaker = Array.from(
      { length: 100 },
      (_, index) => Math.min(fresh.high[5 * index]!, fresh.low[5 * index]!) ** 2,
    );
    const noise = 2.5 * quantile(weaker, 0.5);
    if (noise > 0) this.noise = this.noise === 0 ? noise : (this.noise + noise) / 2;
    for (let at = from; at < KEPT_TICKS; at++) {
      const upper = high[at]! * high[at]!;
      const lower = low[at]! * low[at]!;
      contrast[at] = (upper - lower) / (upper + lower + 3 * this.noise + SILENCE);
    }
    const span = BLOCK_TICKS + BIT_TICKS;
    for (const [polarity, ofBlocks] of scores.entries()) {
      const words = new Float32Array(STRETCH_TICKS + 2 * WORD_TICKS);
      for (let index = 0; index < words.length; index++)
        words[index] = wordScore(contrast, from - span + index, 1 - 2 * polarity);
      for (let index = 0, at = from - span; index < STRETCH_TICKS; index++, at++) {
        const pause = PAUSE_WEIGHT * Math.abs(contrast[at + BLOCK_TICKS]!);
        ofBlocks[at] = words[index]! + words[index + WORD_TICKS]! + words[index + 2 * WORD_TICKS]! - pause;
      }
    }
    while (this.next + REACH_TICKS + CYCLE_TICKS / 2 < KEPT_TICKS) this.step();
  }

  private step(): void {
    if (this.last !== null && this.firstTick + this.next > this.last.tick + PATIENCE_TICKS) {
      this.last = null;
      this.transcript.close();
    }
    const rough = this.search(this.next, this.next + CYCLE_TICKS);
    // At the edge it may be the flank of a block that lies just beyond.
    const found = rough && this.search(Math.max(this.next, rough.at - BLOCK_TICKS), rough.at + BLOCK_TICKS);
    if (found === null || !this.isLink(found)) {
      this.next += CYCLE_TICKS;
      return;
    }
    const { at, sign } = found;
    const tick = this.firstTick + at;
    const { heard, quality } = this.readAt(found, at, BLOCK_WORDS);
    this.onQuality?.(quality());
    this.transcript.add({ tick, heard, askedBy: this.controlBefore(found) });
    this.last = { tick, sign };
    this.next = at + BLOCK_TICKS + BIT_TICKS;
  }

  private search(from: number, end: number): Found | null {
    let best: Found | null = null;
    for (const sign of this.last === null ? [1, -1] : [this.last.sign]) {
      const scores = this.scores[Number(sign < 0)]!;
      for (let at = from; at < end; at++) {
        if (scores[at]! < LEAST_SCORE) continue;
        const own = scores[at]! + (this.isInStep(at) ? STEP_BONUS : 0);
        for (const drift of DRIFTS) {
          const period = CYCLE_TICKS + drift;
          for (let first = 1 - ROW; first <= 0; first++) {
            let score = own - Math.abs(drift) / 20;
            for (let cycle = first; cycle < first + ROW; cycle++) score += scores[at + cycle * period] ?? 0;
            if (score <= (best?.score ?? 0)) continue;
            best = {
              at,
              sign,
              drift,
              score,
              row: Array.from({ length: ROW }, (_, cycle) => at + (first + cycle) * period),
            };
          }
        }
      }
    }
    return best;
  }

  private isLink(found: Found): boolean {
    const isWhole = (at: number): boolean => !this.readAt(found, at, BLOCK_WORDS).heard.includes(null);
    const wordsRead = this.readAt(found, found.at, BLOCK_WORDS).heard.filter((word) => word !== null).length;
    if (this.last === null) return wordsRead >= 2 && found.row.every((at) => isWhole(at) && this.hasPause(at));
    return this.isInStep(found.at) ? wordsRead >= 2 : wordsRead === BLOCK_WORDS && this.hasPause(found.at);
  }

  private hasPause(at: number): boolean {
    const powerAt = (ticks: number[]): number => {
      const { high, low } = levelsAt(this.levels, ticks);
      return high.reduce((total, level, bit) => total + level ** 2 + low[bit]! ** 2, 0) / ticks.length;
    };
    const [end, power] = [at + BLOCK_TICKS, powerAt(bitStarts(at, BLOCK_WORDS))];
    if (powerAt([1, 5, 9].map((ticks) => end + ticks)) < MOST_PAUSE_SHARE.atOnce * power) return true;
    // Some sets hold their tone for a while, and then the pause comes later.
    const quietAt = (from: number): number => powerAt([0, 1, 2, 3].map((bit) => from + bit * BIT_TICKS));
    return [10, 20, 30, 40, 60, 120, 160].some((ticks) => quietAt(end + ticks) < MOST_PAUSE_SHARE.later * power);
  }

  private isInStep(at: number): boolean {
    const sinceLast = this.firstTick + at - (this.last?.tick ?? NaN);
    const cycles = Math.round(sinceLast / CYCLE_TICKS);
    return Math.abs(sinceLast - cycles * CYCLE_TICKS) < Math.min(8, 1 + 5 * cycles);
  }

  private readAt({ sign, drift }: Found, at: number, words: number): { heard: Heard; quality: () => LinkQuality } {
    const levels = sign < 0 ? swapped(this.levels) : this.levels;
    const start = at + lateness(levels, at, words) / 2 + (drift * words * WORD_TICKS) / CYCLE_TICKS / 4;
    const own = softBurst(levels, start, words, 0).noise;
    const { odds, power, noise } = softBurst(levels, start, words, Math.min(this.noise, 2 * own));
    return {
      heard: wordsIn(odds, MOST_RISK),
      quality: () => qualityOf(levelsAt(this.levels, bitStarts(start, words)), power, noise, this.centreHz - CENTRE_HZ),
    };
  }

  /** CS1 or CS2, if one of them can be heard in the pause before the block. */
  private controlBefore(found: Found): number | null {
    let best = { score: 0, at: 0 };
    for (const signs of [CS1, CS2].map((word) => bitsOfWords([word]).map((bit) => found.sign * (2 * bit - 1)))) {
      for (let at = found.at - CYCLE_TICKS + BLOCK_TICKS; at <= found.at - WORD_TICKS; at++) {
        const match = signs.reduce((total, sign, bit) => total + sign * this.contrast[at + bit * BIT_TICKS]!, 0);
        if (match > best.score) best = { score: match, at };
      }
    }
    if (best.score < LEAST_SCORE / BLOCK_WORDS) return null;
    const [word] = this.readAt(found, best.at, 1).heard;
    return word === CS1 || word === CS2 ? word : null;
  }
}
