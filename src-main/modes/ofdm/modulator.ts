// The modulator of M.1798 §3, Figure 1. A burst is made a frame at a time, so that it can be on the air already while
// the answer that decides its later frames is still being heard.
import { complex, rotate, type Complex } from '../../dsp/baseband.ts';
import { ComplexArray, Fft } from '../../dsp/fft.ts';
import { lowPassTaps } from '../../dsp/filters.ts';
import { Kernels } from '../../dsp/kernels.ts';
import { resample } from '../../dsp/resampler.ts';
import { SAMPLE_RATE_HZ } from '../../dsp/sample-rate.ts';
import { OFDM_RMS } from './choices.ts';
import {
  CARRIERS,
  CENTRE_HZ,
  INTERPOLATION,
  INTERPOLATOR_REACH,
  MODEM_RATE_HZ,
  TICK_RATE_HZ,
  type BurstKind,
  type Profile,
} from './protocol.ts';
import { COSINES, stepsOf, syncSymbols, type Side } from './symbols.ts';

const TAPS = lowPassTaps(0.5 / INTERPOLATION, INTERPOLATOR_REACH).map((tap) => INTERPOLATION * tap);
/** The interpolator passes this share of the power of 32 equal carriers. */
const PASSED_POWER = TAPS.reduce((total, tap) => total + tap * tap, 0) / INTERPOLATION;
const CARRIER_AMPLITUDE = OFDM_RMS * Math.sqrt(2 / (CARRIERS * PASSED_POWER));
export const SAMPLES_PER_TICK = SAMPLE_RATE_HZ / TICK_RATE_HZ;
/** A burst's samples begin this long before its first symbol, and end as long after its last, for the filter's tails. */
export const SKIRT_TICKS = (INTERPOLATOR_REACH * TICK_RATE_HZ) / MODEM_RATE_HZ;

let transform: { fft: Fft; values: ComplexArray } | undefined;

/** One period at 2667 samples/s. Null is the acquisition tone, which has the power of all the carriers. */
function inverseFft(phases: Uint8Array | null): Complex {
  if (transform === undefined) {
    const kernels = new Kernels();
    transform = { fft: new Fft(kernels, CARRIERS), values: new ComplexArray(kernels, CARRIERS) };
  }
  const { fft, values } = transform;
  values.both.fill(0);
  if (phases === null) values.re[0] = OFDM_RMS * Math.SQRT2;
  phases?.forEach((phase, carrier) => {
    const bin = (carrier + CARRIERS / 2) % CARRIERS;
    values.re[bin] = CARRIER_AMPLITUDE * COSINES[phase]!;
    values.im[bin] = CARRIER_AMPLITUDE * COSINES[(phase + 3) & 3]!;
  });
  fft.inverse(values);
  return values;
}

/** With their cyclic extension, at 8000 samples/s, from `INTERPOLATOR_REACH` before the first to as long after. */
export function interpolated(symbols: readonly (Uint8Array | null)[], extension: number): Complex {
  const { re, im } = complex(INTERPOLATION * symbols.length * (CARRIERS + extension) + 2 * INTERPOLATOR_REACH);
  let at = 0;
  for (const symbol of symbols) {
    const period = inverseFft(symbol);
    for (let index = CARRIERS - extension; index < 2 * CARRIERS; index++, at += INTERPOLATION) {
      const [valueRe, valueIm] = [period.re[index % CARRIERS]!, period.im[index % CARRIERS]!];
      for (let tap = 0; tap < TAPS.length; tap++) {
        re[at + tap]! += TAPS[tap]! * valueRe;
        im[at + tap]! += TAPS[tap]! * valueIm;
      }
    }
  }
  return { re, im };
}

export class BurstMaker {
  private readonly profile: Profile;
  private readonly sum: Float32Array;
  private phases: Uint8Array;
  private symbols = 0;
  private frames = 0;

  constructor(profile: Profile, side: Side, kind: BurstKind) {
    const { toneSymbols, preambleSymbols, ticks } = profile[kind];
    const sync = syncSymbols(side, kind, preambleSymbols - toneSymbols);
    this.profile = profile;
    this.sum = new Float32Array(SAMPLES_PER_TICK * (ticks + 2 * SKIRT_TICKS));
    this.phases = sync.at(-1)!;
    this.add([...Array.from({ length: toneSymbols }, () => null), ...sync]);
  }

  /** The burst, but for so much of its tone, and silent where it has not been made yet. */
  samplesFrom(cutTicks = 0): Float32Array {
    const samples = this.sum.slice(SAMPLES_PER_TICK * cutTicks);
    const rampSamples = cutTicks > 0 ? SAMPLES_PER_TICK * SKIRT_TICKS : 0;
    for (let index = 0; index < rampSamples; index++) samples[index]! *= index / rampSamples;
    for (let index = 0; index < samples.length; index++) samples[index] = Math.max(-1, Math.min(1, samples[index]!));
    return samples;
  }

  /** The bytes of a block, or of a word, for each carrier. */
  addFrame(frame: readonly Uint8Array[]): void {
    const firstSlot = CARRIERS * this.frames++;
    const steps = frame.map((bytes, carrier) => stepsOf(bytes, firstSlot + carrier));
    this.add(
      Array.from(steps[0]!, (_, symbol) => {
        this.phases = this.phases.map((phase, carrier) => (phase + steps[carrier]![symbol]!) & 3);
        return this.phases;
      }),
    );
  }

  private add(symbols: readonly (Uint8Array | null)[]): void {
    const { extension, symbolTicks } = this.profile;
    const startTicks = this.symbols * symbolTicks;
    const signal = interpolated(symbols, extension);
    rotate(signal, CENTRE_HZ / MODEM_RATE_HZ, (CENTRE_HZ * startTicks) / TICK_RATE_HZ);
    resample(signal.re, MODEM_RATE_HZ, SAMPLE_RATE_HZ).forEach((sample, index) => {
      this.sum[SAMPLES_PER_TICK * startTicks + index]! += sample;
    });
    this.symbols += symbols.length;
  }
}
