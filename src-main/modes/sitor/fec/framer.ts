// Mode B, from soft bits to words. A pair of slots can begin at 14 places and in 2 polarities, or there may be no
// signal at all. The likeliest path through these is followed, so that the start and the end of a transmission, and a
// bit that has slipped, are each found where they happened, with or without phasing signals.
import { peakIndex } from '../../../dsp/statistics.ts';
import { ALPHA, BETA, BLANK, patternChances, RQ, WORD_BITS, WORDS } from '../code.ts';

export const PAIR_BITS = 2 * WORD_BITS;
/** From a character's first copy to its second. */
const REPEAT_BITS = 5 * WORD_BITS;
const STATES = 2 * PAIR_BITS;
const NO_SIGNAL = STATES;
/** A decision waits this long for what follows, 3.4 s. */
const DELAY_PAIRS = 24;
/** Logarithms of odds. A clean pair earns 6. */
const COST = { start: 30, slip: 9, jump: 16, pair: 0.6 };
/** The chance that a copy is ruined in a way that its soft bits do not show. */
const RUIN = 0.01;
/** How much likelier than a character's the pairs are that text has no use for, within text and after one another. */
const IDLE_WEIGHT = { inText: 0.05, again: 300 };
const IDLE_WORDS = new Set([ALPHA, BETA, BLANK, RQ]);

/** A character from both of its copies. RQ stands for a phasing pair. */
export interface Pair {
  word: number;
  /** The chance that it is right. */
  chance: number;
  isInverted: boolean;
}

const scratch = [new Float64Array(128), new Float64Array(128)] as const;

/** For each polarity and each of `WORDS`, how much likelier its pair is than random bits. */
function weigh(odds: number[], from: number, weights = new Float64Array(2 * WORDS.length)): Float64Array {
  const first = patternChances(odds, from, scratch[0]);
  const second = patternChances(odds, from + REPEAT_BITS, scratch[1]);
  for (let index = 0; index < weights.length; index++) {
    const word = WORDS[index % WORDS.length]!;
    const mask = index < WORDS.length ? 0 : 0x7f;
    weights[index] = (128 * first[word ^ mask]! + RUIN) * (128 * second[(word === RQ ? ALPHA : word) ^ mask]! + RUIN);
  }
  return weights;
}

export class Framer {
  private readonly emit: (pair: Pair | null) => void;
  /** From the oldest pair that is not yet decided. Before the first bit nothing is known. */
  private readonly odds: number[] = Array.from({ length: REPEAT_BITS }, () => 0);
  private scores = new Float64Array(STATES + 1).fill(-COST.start, 0, STATES);
  /** For each undecided step and each state, the state before it. */
  private readonly steps: Uint8Array[] = [];
  private readonly weights = new Float64Array(2 * WORDS.length);
  private last = { state: NO_SIGNAL, word: 0 };

  /** It is told of every 14 bits: null where there is no signal. */
  constructor(emit: (pair: Pair | null) => void) {
    this.emit = emit;
  }

  get hasSignal(): boolean {
    return peakIndex(this.scores) !== NO_SIGNAL;
  }

  /** How many bits have come since the first copy of the pair that is being given out. */
  get lagBits(): number {
    return this.odds.length;
  }

  push(odds: Iterable<number>): void {
    this.odds.push(...odds);
    while (this.odds.length >= (this.steps.length + 1) * PAIR_BITS + REPEAT_BITS + WORD_BITS) {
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
      weigh(this.odds, this.steps.length * PAIR_BITS + phase, weights);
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
    const moved = state === NO_SIGNAL || this.last.state === NO_SIGNAL ? 0 : phase - (this.last.state % PAIR_BITS);
    if (moved === PAIR_BITS - 1) this.emit(this.read(0, isInverted));
    if (moved !== 1 - PAIR_BITS) this.emit(state === NO_SIGNAL ? null : this.read(phase, isInverted));
    this.last.state = state;
    this.steps.shift();
    this.odds.splice(0, PAIR_BITS);
  }

  private read(from: number, isInverted: boolean): Pair {
    const weights = weigh(this.odds, from, this.weights).subarray(isInverted ? WORDS.length : 0);
    const weighted = WORDS.map((word, index) => {
      const prior = !IDLE_WORDS.has(word) ? 1 : word === this.last.word ? IDLE_WEIGHT.again : IDLE_WEIGHT.inText;
      return prior * weights[index]!;
    });
    const best = peakIndex(weighted);
    this.last.word = WORDS[best]!;
    return { word: WORDS[best]!, chance: weighted[best]! / weighted.reduce((a, b) => a + b), isInverted };
  }
}
