// From the weights of each pair's words to characters. One lost shift would turn a whole line into figures, so the
// shift is a hidden state, judged also by the characters that follow. A clearly heard word is never overruled.
import { ALPHA, BETA, BLANK, characterOf, FIGS, LTRS, RQ, WORDS } from '../code.ts';

export interface Spelt {
  /** RQ stands for a phasing pair. */
  word: number;
  /** Empty for a word that prints nothing. */
  character: string;
  /** The chance that the character is right. */
  chance: number;
}

const LOOKAHEAD = 10;
/** Where nothing is known, at the start and after a gap. */
const CHANCE_OF_FIGURES = 0.15;
/** A word that is this much less likely than the best is out of the question. */
const FLOOR = 1e-6;
/** Idle signals are rare in text, but follow one another. */
const IDLE_WORDS = [ALPHA, BETA, BLANK, RQ];
const IDLE_AGAIN = 20;

/** Roughly how often a word comes in each shift, in any language. */
function priorOf(word: number, isInFigures: boolean): number {
  if (word === LTRS || word === FIGS) return (word === LTRS) === isInFigures ? (isInFigures ? 0.14 : 0.03) : 0.008;
  const character = characterOf(word, isInFigures);
  if (character === '') return 0.002;
  if (/\s/.test(character)) return character === ' ' ? 0.12 : 0.025;
  if (isInFigures) return /\d/.test(character) ? 0.05 : /[.,/-]/.test(character) ? 0.03 : 0.004;
  return /[AEINORST]/.test(character) ? 0.06 : /[JQXZ]/.test(character) ? 0.006 : 0.02;
}

/** Every word in every shift: 0 is letters and 1 is figures. */
const MOVES = [0, 1].flatMap((from) =>
  WORDS.map((word, index) => ({
    word,
    index,
    from,
    to: word === LTRS ? 0 : word === FIGS ? 1 : from,
    prior: priorOf(word, from === 1),
    character: characterOf(word, from === 1),
  })),
);

export class Speller<Tag> {
  private readonly emit: (spelt: Spelt, tag: Tag) => void;
  /** `shifts` is the weight of going from each shift to each. */
  private readonly waiting: { weights: Float64Array; shifts: number[]; tag: Tag }[] = [];
  private ofFigures = CHANCE_OF_FIGURES;
  private lastWord = 0;

  constructor(emit: (spelt: Spelt, tag: Tag) => void) {
    this.emit = emit;
  }

  /** There is a weight for each of `WORDS`. The tag comes out again with the character. */
  push(heard: Float64Array, tag: Tag): void {
    const most = Math.max(...heard);
    const weights = heard.map((weight) => (weight < FLOOR * most ? 0 : weight / most));
    const shifts = [0, 0, 0, 0];
    for (const { index, from, to, prior } of MOVES) shifts[2 * from + to]! += prior * weights[index]!;
    this.waiting.push({ weights, shifts, tag });
    if (this.waiting.length > LOOKAHEAD) this.decide();
  }

  /** At a gap. */
  flush(): void {
    while (this.waiting.length > 0) this.decide();
    this.ofFigures = CHANCE_OF_FIGURES;
  }

  private decide(): void {
    const { weights, tag } = this.waiting.shift()!;
    const before = [1 - this.ofFigures, this.ofFigures];
    const after = this.waiting.reduceRight(
      ([letters, figures], { shifts }) => [0, 2].map((row) => shifts[row]! * letters! + shifts[row + 1]! * figures!),
      [1, 1],
    );
    const again = IDLE_WORDS.includes(this.lastWord) ? this.lastWord : null;
    const forward = [0, 0];
    let [best, bestChance, total] = [MOVES[0]!, 0, 0];
    const chances = MOVES.map((move) => {
      const weight = before[move.from]! * (move.word === again ? IDLE_AGAIN : move.prior) * weights[move.index]!;
      const chance = weight * after[move.to]!;
      forward[move.to]! += weight;
      total += chance;
      if (chance > bestChance) [best, bestChance] = [move, chance];
      return chance;
    });
    this.ofFigures = forward[1]! / (forward[0]! + forward[1]!);
    this.lastWord = best.word;
    const { word, character } = best;
    const agreeing = chances.reduce((sum, chance, at) => sum + (MOVES[at]!.character === character ? chance : 0), 0);
    this.emit({ word, character, chance: agreeing / total }, tag);
  }
}
