// Mode B, from soft bits to words. A pair of slots can begin at 14 places and in 2 polarities, or there may be no
// signal at all. The likeliest path through these is followed, so that the start and the end of a transmission, and a
// bit that has slipped, are each found where they happened, with or without phasing signals.
import { peakIndex } from '../../../dsp/statistics.ts';
import { chanceOf } from '../../fsk/odds.ts';
import { ALPHA, patternChances, RQ, WORD_BITS, WORDS } from '../code.ts';

export const PAIR_BITS = 2 * WORD_BITS;
/** From a character's first copy to its second. */
const REPEAT_BITS = 5 * WORD_BITS;
const STATES = 2 * PAIR_BITS;
const NO_SIGNAL = STATES;
/** A decision waits this long for what follows, 2.8 s. */
const DELAY_PAIRS = 20;
/** Logarithms of odds. A clean pair earns 6. */
const COST = { start: 30, slip: 9, jump: 16, pair: 0.6 };
/** The chance that a copy is ruined in a way that its soft bits do not show. */
const RUIN = 0.01;

/** Both copies of a character. */
export interface Pair {
  /** For each of `WORDS`, with RQ standing for a phasing pair. */
  weights: Float64Array;
  isInverted: boolean;
}

const inBothPolarities = (words: number[]): Uint8Array => Uint8Array.of(...words, ...words.map((word) => word ^ 0x7f));
const FIRST_COPIES = inBothPolarities(WORDS);
const SECOND_COPIES = inBothPolarities(WORDS.map((word) => (word === RQ ? ALPHA : word)));
const scratch = [new Float64Array(128), new Float64Array(128)] as const;

/** For each polarity and each of `WORDS`, how much likelier its pair is than random bits. */
function weigh(ofBs: number[], from: number, weights: Float64Array): Float64Array {
  const first = patternChances(ofBs, from, scratch[0]);
  const second = patternChances(ofBs, from + REPEAT_BITS, scratch[1]);
  for (let index = 0; index < weights.length; index++)
    weights[index] = (128 * first[FIRST_COPIES[index]!]! + RUIN) * (128 * second[SECOND_COPIES[index]!]! + RUIN);
  return weights;
}

export class Framer {
  private readonly emit: (pair: Pair | null) => void;
  /** Each bit's chance of being B, from the oldest pair that is not yet decided. Before the first bit nothing is known. */
  private readonly ofBs: number[] = Array.from({ length: REPEAT_BITS }, () => 0.5);
  private scores = new Float64Array(STATES + 1).fill(-COST.start, 0, STATES);
  /** For each undecided step and each state, the state before it. */
  private readonly steps: Uint8Array[] = [];
  private readonly weights = new Float64Array(2 * WORDS.length);
  private lastState = NO_SIGNAL;

  /** It is told of every 14 bits: null where there is no signal. */
  constructor(emit: (pair: Pair | null) => void) {
    this.emit = emit;
  }

  get hasSignal(): boolean {
    return peakIndex(this.scores) !== NO_SIGNAL;
  }

  /** How many bits have come since the first copy of the pair that is being given out. */
  get lagBits(): number {
    return this.ofBs.length;
  }

  push(odds: Iterable<number>): void {
    for (const each of odds) this.ofBs.push(chanceOf(each));
    while (this.ofBs.length >= (this.steps.length + 1) * PAIR_BITS + REPEAT_BITS + WORD_BITS) {
      this.advance();
      if (this.steps.length > DELAY_PAIRS) this.decide();
    }
  }

  flush(): void {
    this.push(new Float32Array(REPEAT_BITS + PAIR_BITS));
    while (this.steps.length > 0) this.decide();
  }

  private advance(): void {
    const { scores, weights } = this;
    const best = peakIndex(scores);
    const next = new Float64Array(STATES + 1);
    const before = new Uint8Array(STATES + 1);
    before[NO_SIGNAL] = best;
    for (let phase = 0; phase < PAIR_BITS; phase++) {
      weigh(this.ofBs, this.steps.length * PAIR_BITS + phase, weights);
      for (let polarity = 0; polarity < 2; polarity++) {
        const state = polarity * PAIR_BITS + phase;
        let total = 0;
        for (let index = 0; index < WORDS.length; index++) total += weights[polarity * WORDS.length + index]!;
        let score = -Infinity;
        const offer = (from: number, cost: number): void => {
          if (scores[from]! - cost <= score) return;
          score = scores[from]! - cost;
          before[state] = from;
        };
        offer(state, 0);
        offer(state - phase + ((phase + 1) % PAIR_BITS), COST.slip);
        offer(state - phase + ((phase + PAIR_BITS - 1) % PAIR_BITS), COST.slip);
        offer(best, best === NO_SIGNAL ? COST.start : COST.jump);
        next[state] = score - scores[best]! + Math.log(total / WORDS.length) - COST.pair;
      }
    }
    this.scores = next;
    this.steps.push(before);
  }

  private decide(): void {
    let state = peakIndex(this.scores);
    for (let step = this.steps.length - 1; step > 0; step--) state = this.steps[step]![state]!;
    const isInverted = state >= PAIR_BITS;
    const phase = state % PAIR_BITS;
    // A slip across the edge of a step leaves two pairs in it, or none.
    const moved = state === NO_SIGNAL || this.lastState === NO_SIGNAL ? 0 : phase - (this.lastState % PAIR_BITS);
    if (moved === PAIR_BITS - 1) this.emit(this.read(0, isInverted));
    if (moved !== 1 - PAIR_BITS) this.emit(state === NO_SIGNAL ? null : this.read(phase, isInverted));
    this.lastState = state;
    this.steps.shift();
    this.ofBs.splice(0, PAIR_BITS);
  }

  private read(from: number, isInverted: boolean): Pair {
    const first = isInverted ? WORDS.length : 0;
    return { weights: weigh(this.ofBs, from, this.weights).slice(first, first + WORDS.length), isInverted };
  }
}
