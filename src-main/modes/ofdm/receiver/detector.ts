// Soft bits from DQPSK over many symbols: each step is judged between all that came before it and all that follows.
// A step's first bit is the sign of re + im, and its second that of re − im.
import { complex, type Complex } from '../../../dsp/baseband.ts';
import { mean } from '../../../dsp/statistics.ts';

/** The weight of the newest symbol in a reference. Plain differential detection, for fast fading, is tried too. */
const GAINS = [0.5, 0.25];
/** A symbol is distrusted when it is this much noisier than the rest, over all carriers, as in a crash of static. */
const NOISY_SYMBOL = 1.2;
const NOISE_ROUNDS = 3;
const TINY = 1e-20;

export interface Detection {
  /** Two soft bits a step. */
  odds: Float32Array;
  /** Of one symbol. */
  signalPower: number;
  noisePower: number;
  /** The steps as the detector saw them. */
  steps: Complex;
}

/** Each symbol, cleaned with the help of those on one side of it. */
interface References extends Complex {
  /** The odds against its really lying a quarter turn further on, or back. */
  onOdds?: Float32Array;
  backOdds?: Float32Array;
}

interface Fit {
  before: References;
  after: References;
  steps: Complex;
  /** For each step, the squared distance between its two sides once it has been taken out. */
  misfits: Float32Array;
  noise: number;
  power: number;
}

/** Within 0.025. */
function tanh(x: number): number {
  return Math.abs(x) > 3 ? Math.sign(x) : (x * (27 + x * x)) / (27 + 9 * x * x);
}

/** `stepNoise` is that of plain differential detection. */
function references({ re, im }: Complex, gain: number, stepNoise: number, direction: 1 | -1): References {
  const { length } = re;
  const cleaned = complex(length);
  const [onOdds, backOdds] = [new Float32Array(length), new Float32Array(length)];
  const noise = stepNoise / (2 - gain);
  let heldRe = 0;
  let heldIm = 0;
  for (let count = 0, at = direction > 0 ? 0 : length - 1; count < length; count++, at += direction) {
    const stepRe = re[at]! * heldRe + im[at]! * heldIm;
    const stepIm = im[at]! * heldRe - re[at]! * heldIm;
    const first = (stepRe + stepIm) / noise;
    const second = (stepRe - stepIm) / noise;
    onOdds[at] = count === 0 ? Infinity : 2 * Math.abs(first * second > 0 ? second : first);
    backOdds[at] = count === 0 ? Infinity : 2 * Math.abs(first * second > 0 ? first : second);
    const weight = Math.max(gain, 1 / (count + 1));
    const turnRe = ((1 - weight) * (tanh(first) + tanh(second))) / 2;
    const turnIm = ((1 - weight) * (tanh(first) - tanh(second))) / 2;
    cleaned.re[at] = weight * re[at]! + heldRe * turnRe - heldIm * turnIm;
    cleaned.im[at] = weight * im[at]! + heldRe * turnIm + heldIm * turnRe;
    heldRe = cleaned.re[at]!;
    heldIm = cleaned.im[at]!;
  }
  return { ...cleaned, onOdds, backOdds };
}

function fit(before: References, after: References): Fit {
  const length = before.re.length - 1;
  const [steps, powers, misfits] = [complex(length), new Float32Array(length), new Float32Array(length)];
  for (let at = 0; at < length; at++) {
    steps.re[at] = after.re[at + 1]! * before.re[at]! + after.im[at + 1]! * before.im[at]!;
    steps.im[at] = after.im[at + 1]! * before.re[at]! - after.re[at + 1]! * before.im[at]!;
    powers[at] = before.re[at]! ** 2 + before.im[at]! ** 2 + after.re[at + 1]! ** 2 + after.im[at + 1]! ** 2;
  }
  // Hard decisions alone would make a weak signal's noise look smaller than it is.
  let noise = TINY;
  for (let round = 0; round < NOISE_ROUNDS; round++) {
    for (let at = 0; at < length; at++) {
      const first = steps.re[at]! + steps.im[at]!;
      const second = steps.re[at]! - steps.im[at]!;
      misfits[at] = Math.max(0, powers[at]! - first * tanh(first / noise) - second * tanh(second / noise));
    }
    noise = mean(misfits) + TINY;
  }
  return { before, after, steps, misfits, noise, power: mean(powers) / 2 + TINY };
}

/** A step is no surer than the symbols at its two ends: a reference makes a symbol that it has misread look clean. */
function oddsOf({ before, after, steps, noise }: Fit, noisiness: Float32Array): Float32Array {
  const odds = new Float32Array(2 * noisiness.length);
  noisiness.forEach((factor, at) => {
    const first = (2 * (steps.re[at]! + steps.im[at]!)) / noise;
    const second = (2 * (steps.re[at]! - steps.im[at]!)) / noise;
    const on = Math.min(before.backOdds?.[at] ?? Infinity, after.onOdds?.[at + 1] ?? Infinity);
    const back = Math.min(before.onOdds?.[at] ?? Infinity, after.backOdds?.[at + 1] ?? Infinity);
    odds[2 * at] = (Math.sign(first) * Math.min(Math.abs(first), first * second > 0 ? back : on)) / factor;
    odds[2 * at + 1] = (Math.sign(second) * Math.min(Math.abs(second), first * second > 0 ? on : back)) / factor;
  });
  return odds;
}

function bestFit(carrier: Complex, plain: Fit): Fit {
  return GAINS.map((gain) =>
    fit(references(carrier, gain, plain.noise, 1), references(carrier, gain, plain.noise, -1)),
  ).reduce((best, other) => (other.noise / other.power < best.noise / best.power ? other : best), plain);
}

export function detect(carriers: readonly Complex[]): Detection[] {
  const plains = carriers.map((carrier) => fit(carrier, carrier));
  const fits = carriers.map((carrier, index) => bestFit(carrier, plains[index]!));
  const noisiness = fits[0]!.misfits.map((_, at) =>
    Math.max(1, mean(fits.map(({ misfits, noise }) => misfits[at]! / noise)) / NOISY_SYMBOL),
  );
  return fits.map((best, carrier) => {
    const { noise, power } = plains[carrier]!;
    const signalPower = Math.max(TINY, power - noise / 2);
    return { odds: oddsOf(best, noisiness), steps: best.steps, noisePower: noise / 2, signalPower };
  });
}
