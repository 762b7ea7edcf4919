// The likeliest word in 49 symbols: soft tones, the three copies combined, and soft Golay decoding.
import { golayDecode } from '../golay.ts';
import { CODED_BITS, TONE_BITS, TONES, tonesOf, WORD_SYMBOLS } from '../waveform.ts';

/** The measures are natural logarithms of likelihood ratios. */
export interface Reading {
  word: number;
  /** For this word against random tones or a steady one, up to 102. Noise gives a word x at most once in e^x tries. */
  evidence: number;
  /** For this word against the next best. */
  margin: number;
  /** What the Golay code had to overrule. It is high where the copies agree on something that is no word. */
  overruled: number;
}

/** Of each half, to be judged in pairs by their tones. */
const GUESSES = 3;
/** The share of symbols that interference is expected to replace, which limits the harm of each. */
const REPLACED = 0.02;
/** The symbol's signal-to-noise ratio that is assumed. */
const [LEAST_RATIO, MOST_RATIO] = [2, 10];
/** In noise, the mean of the seven weaker tones is this share of the mean of all eight. */
const WEAKER_SHARE = 0.78;
/** A symbol whose weaker tones are this much louder than usual was hit by static, and is believed less. */
const CRASH_RATIO = 1.5;
/** A whistle or a hum is half like some words. */
const STEADY_TONES = TONE_BITS.map((_, tone) => new Uint8Array(WORD_SYMBOLS).fill(tone));

const chances = new Float32Array(WORD_SYMBOLS * TONES);
const strongest = new Uint8Array(WORD_SYMBOLS);
const weaker = new Float64Array(WORD_SYMBOLS);

function strongestTone(powers: Float32Array, symbol: number): number {
  let best = symbol * TONES;
  for (let at = best + 1; at < (symbol + 1) * TONES; at++) if (powers[at]! > powers[best]!) best = at;
  return best % TONES;
}

function weighTones(powers: Float32Array): void {
  let [peaks, noise, heard] = [0, 0, 0];
  for (let symbol = 0; symbol < WORD_SYMBOLS; symbol++) {
    const first = symbol * TONES;
    const best = strongestTone(powers, symbol);
    let total = 0;
    for (let tone = 0; tone < TONES; tone++) total += powers[first + tone]!;
    strongest[symbol] = best;
    weaker[symbol] = (total - powers[first + best]!) / (TONES - 1) / WEAKER_SHARE + Number.MIN_VALUE;
    if (total === 0) continue;
    // Means of logarithms, which a crash of static hardly moves.
    peaks += Math.log(powers[first + best]!);
    noise += Math.log(weaker[symbol]!);
    heard++;
  }
  const usual = Math.exp(noise / Math.max(1, heard));
  const ratio = Math.min(MOST_RATIO, Math.max(LEAST_RATIO, Math.exp((peaks - noise) / Math.max(1, heard)) - 0.7));
  for (let symbol = 0; symbol < WORD_SYMBOLS; symbol++) {
    const first = symbol * TONES;
    const scale = (4 * ratio) / Math.max(usual, weaker[symbol]! / CRASH_RATIO, 1e-30);
    // √(x² + 4) follows the logarithm of Rice's I₀(x), but for a constant.
    const top = Math.sqrt(scale * powers[first + strongest[symbol]!]! + 4);
    let total = 0;
    for (let at = first; at < first + TONES; at++) {
      chances[at] = Math.exp(Math.sqrt(scale * powers[at]! + 4) - top);
      total += chances[at]!;
    }
    for (let at = first; at < first + TONES; at++)
      chances[at] = ((1 - REPLACED) * chances[at]!) / total + REPLACED / TONES;
  }
}

/** The beliefs in the bits of the two code words, summed over the copies. */
function combineCopies(): Float32Array[] {
  const halves = [new Float32Array(CODED_BITS / 2), new Float32Array(CODED_BITS / 2)];
  for (let index = 0; index < CODED_BITS; index++) {
    let odds = 1;
    for (let sent = index; sent < 3 * WORD_SYMBOLS; sent += WORD_SYMBOLS) {
      const symbol = Math.floor(sent / 3);
      const mask = 4 >> (sent % 3);
      let one = 0;
      for (let tone = 0; tone < TONES; tone++) if (TONE_BITS[tone]! & mask) one += chances[symbol * TONES + tone]!;
      odds *= one / (1 - one);
    }
    const isInverted = index % 2 === 1 && index >= CODED_BITS / 2;
    halves[index % 2]![index >> 1] = isInverted ? -Math.log(odds) : Math.log(odds);
  }
  return halves;
}

function evidenceFor(tones: Uint8Array): number {
  let ratio = 1;
  for (let symbol = 0; symbol < WORD_SYMBOLS; symbol++) ratio *= TONES * chances[symbol * TONES + tones[symbol]!]!;
  return Math.log(ratio);
}

/** The bits whose three copies, each taken alone, disagree: 36 in noise. */
export function splitVotesOf(powers: Float32Array): number {
  const votes = new Uint8Array(WORD_SYMBOLS);
  for (let symbol = 0; symbol < WORD_SYMBOLS; symbol++) {
    const bits = TONE_BITS[strongestTone(powers, symbol)]!;
    for (let bit = 0; bit < 3; bit++) votes[(3 * symbol + bit) % WORD_SYMBOLS]! += (bits >> (2 - bit)) & 1;
  }
  let split = 0;
  for (let index = 0; index < CODED_BITS; index++) if (votes[index]! % 3 !== 0) split++;
  return split;
}

/** `powers` has the eight tones of each symbol in turn. */
export function readWord(powers: Float32Array): Reading {
  weighTones(powers);
  const [uppers, lowers] = combineCopies().map((beliefs) => golayDecode(beliefs, GUESSES));
  const best = { word: 0, evidence: -Infinity, margin: 0, overruled: 0 };
  let second = -Infinity;
  for (const upper of uppers!) {
    for (const lower of lowers!) {
      const word = (upper.data << 12) | lower.data;
      const evidence = evidenceFor(tonesOf(word));
      second = Math.max(second, Math.min(evidence, best.evidence));
      if (evidence > best.evidence) Object.assign(best, { word, evidence, overruled: upper.cost + lower.cost });
    }
  }
  best.margin = best.evidence - second;
  best.evidence -= Math.max(0, ...STEADY_TONES.map(evidenceFor));
  return best;
}
