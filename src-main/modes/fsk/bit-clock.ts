// Finds where the bits begin. The two tones differ most when their filters lie on a whole bit, so the square of that
// difference has a line at the bit rate. It is measured on both sides of the bits in question, so no preamble is needed.
import { peakIndex } from '../../dsp/statistics.ts';
import { SILENCE } from './odds.ts';
import { BIT_TICKS, type Levels } from './signal.ts';

const PIECE_TICKS = 100;
/** Clock errors up to 1.6 %, as shares of the rate. */
const RATE_ERRORS = Array.from({ length: 65 }, (_, index) => (index - 32) * 0.0005);
/** The rate is remembered for about this many windows. */
const RATE_MEMORY = 12;
const COS = Float64Array.from({ length: BIT_TICKS }, (_, tick) => Math.cos((2 * Math.PI * tick) / BIT_TICKS));
const SIN = Float64Array.from({ length: BIT_TICKS }, (_, tick) => Math.sin((2 * Math.PI * tick) / BIT_TICKS));

interface Phasor {
  re: number;
  im: number;
}

/** Each piece counts by its clearness and not by its strength, so that static and a louder station weigh no more. */
function piecesOf({ high, low }: Levels): Phasor[] {
  const count = Math.floor(high.length / PIECE_TICKS);
  return Array.from({ length: count }, (_, piece) => {
    const [from, end] = [piece * PIECE_TICKS, (piece + 1) * PIECE_TICKS];
    let bias = 0;
    for (let tick = from; tick < end; tick++) bias += (high[tick]! - low[tick]!) / PIECE_TICKS;
    let re = 0;
    let im = 0;
    let power = SILENCE;
    for (let tick = from; tick < end; tick++) {
      const difference = high[tick]! - low[tick]! - bias;
      re += difference * difference * COS[tick % BIT_TICKS]!;
      im += difference * difference * SIN[tick % BIT_TICKS]!;
      power += high[tick]! * high[tick]! + low[tick]! * low[tick]!;
    }
    const weight = Math.sin((Math.PI * (piece + 0.5)) / count) / power;
    return { re: weight * re, im: weight * im };
  });
}

/** With its phase as at the middle of the pieces. */
function lineAt(pieces: Phasor[], rateError: number): Phasor {
  const step = (2 * Math.PI * rateError * PIECE_TICKS) / BIT_TICKS;
  const [stepCos, stepSin] = [Math.cos(step), Math.sin(step)];
  let cos = Math.cos((-step * (pieces.length - 1)) / 2);
  let sin = Math.sin((-step * (pieces.length - 1)) / 2);
  const line = { re: 0, im: 0 };
  for (const { re, im } of pieces) {
    line.re += re * cos - im * sin;
    line.im += re * sin + im * cos;
    const next = cos * stepCos - sin * stepSin;
    sin = cos * stepSin + sin * stepCos;
    cos = next;
  }
  return line;
}

export class BitClock {
  private readonly rates = new Float64Array(RATE_ERRORS.length);

  /** The start of every bit in the window, in ticks. It is most exact in the middle. */
  find(levels: Levels): number[] {
    const pieces = piecesOf(levels);
    const lines = RATE_ERRORS.map((rateError) => lineAt(pieces, rateError));
    lines.forEach(({ re, im }, index) => (this.rates[index]! += re * re + im * im - this.rates[index]! / RATE_MEMORY));
    const best = peakIndex(this.rates);
    const period = BIT_TICKS / (1 + RATE_ERRORS[best]!);
    const middle = (pieces.length * PIECE_TICKS) / 2;
    const anchor = middle + (Math.atan2(lines[best]!.im, lines[best]!.re) * period) / (2 * Math.PI);
    const starts = [];
    for (let tick = anchor % period; tick < levels.high.length - 1; tick += period) starts.push(tick);
    return starts;
  }
}
