// From the signal to one complex value for each carrier and symbol. The cyclic extension gives fine time and frequency.
import { complex, rotate, type Baseband, type Complex } from '../../../dsp/baseband.ts';
import { ComplexArray, Fft } from '../../../dsp/fft.ts';
import type { Kernels } from '../../../dsp/kernels.ts';
import { mean, peakIndex } from '../../../dsp/statistics.ts';
import { CARRIERS, FFT_TICKS, TICK_RATE_HZ, type Profile } from '../protocol.ts';

/** The other paths are looked for this far, 3 ms, on each side of the one that the preamble was found on. */
const ECHO_TICKS = 12;
/** Below this share of the strongest, likeness is taken for noise. */
const LIKENESS_FLOOR = 0.25;
/** How far above what noise would give the likeness must be. */
const HEARD_DEVIATIONS = 3.8;

export interface Demodulated {
  /** For each carrier, the symbol before the first and then all of them. */
  carriers: Complex[];
  /** What the extension says of the frequency. */
  errorHz: number;
  /** Whether there are extensions at all. */
  isHeard: boolean;
}

/** For each tick of a symbol, how like the signal is to itself one period later: alike only within an extension. */
function likenessProfile({ re, im }: Complex, symbolTicks: number, symbols: number): Complex {
  const profile = complex(symbolTicks);
  for (let at = 0; at < symbols * symbolTicks; at++) {
    const later = at + FFT_TICKS;
    profile.re[at % symbolTicks]! += re[later]! * re[at]! + im[later]! * im[at]!;
    profile.im[at % symbolTicks]! += im[later]! * re[at]! - re[later]! * im[at]!;
  }
  // A steady carrier is alike everywhere.
  for (const part of [profile.re, profile.im]) {
    const steady = mean(part.subarray(symbolTicks - FFT_TICKS + 2 * ECHO_TICKS));
    part.forEach((value, tick) => (part[tick] = value - steady));
  }
  return profile;
}

/** Where the FFT is to begin, in the middle of the paths' extensions, and the turn of phase over one period. */
function align(profile: Complex, extensionTicks: number): { windowTick: number; turns: number; likeness: number } {
  const stretch = (start: number): [number, number] => [
    mean(profile.re.subarray(start, start + extensionTicks)),
    mean(profile.im.subarray(start, start + extensionTicks)),
  ];
  const starts = Array.from({ length: 2 * ECHO_TICKS }, (_, start) => Math.hypot(...stretch(start)));
  const strongest = peakIndex(starts);
  const [re, im] = stretch(strongest);
  let [moment, total] = [0, 0];
  for (let tick = 0; tick < 2 * ECHO_TICKS + extensionTicks; tick++) {
    const along = (profile.re[tick]! * re + profile.im[tick]! * im) / (re * re + im * im);
    // Noise far from the paths would pull harder than they do.
    const isNear = Math.abs(tick - strongest - extensionTicks / 2) < ECHO_TICKS + extensionTicks / 2;
    if (!isNear || !(along > LIKENESS_FLOOR)) continue;
    moment += (along - LIKENESS_FLOOR) * (tick + 0.5);
    total += along - LIKENESS_FLOOR;
  }
  return {
    windowTick: total > 0 ? Math.round(moment / total) : ECHO_TICKS,
    turns: Math.atan2(im, re) / (2 * Math.PI),
    likeness: starts[strongest]!,
  };
}

export class Demodulator {
  private readonly baseband: Baseband;
  private readonly fft: Fft;
  private readonly values: ComplexArray;

  constructor(kernels: Kernels, baseband: Baseband) {
    this.baseband = baseband;
    this.fft = new Fft(kernels, FFT_TICKS);
    this.values = new ComplexArray(kernels, FFT_TICKS);
  }

  /** `trust`, from 0 to 1, is how much of the frequency error that it finds is taken out. */
  demodulate(profile: Profile, firstTick: number, symbols: number, offsetHz: number, trust: number): Demodulated {
    const { symbolTicks } = profile;
    const { values } = this;
    const signal = this.baseband.take(firstTick - symbolTicks - ECHO_TICKS, (symbols + 2) * symbolTicks, offsetHz);
    const extensionTicks = symbolTicks - FFT_TICKS;
    const { windowTick, turns, likeness } = align(likenessProfile(signal, symbolTicks, symbols + 1), extensionTicks);
    const power = mean(signal.re.map((re, at) => re ** 2 + signal.im[at]! ** 2));
    const isHeard = likeness > HEARD_DEVIATIONS * power * Math.sqrt((symbols + 1) / extensionTicks);
    if (isHeard) rotate(signal, (-trust * turns) / FFT_TICKS);
    const carriers = Array.from({ length: CARRIERS }, () => complex(symbols + 1));
    for (let symbol = 0; symbol <= symbols; symbol++) {
      const start = windowTick + symbol * symbolTicks;
      values.re.set(signal.re.subarray(start, start + FFT_TICKS));
      values.im.set(signal.im.subarray(start, start + FFT_TICKS));
      this.fft.forward(values);
      for (let carrier = 0; carrier < CARRIERS; carrier++) {
        const bin = (carrier - CARRIERS / 2 + FFT_TICKS) % FFT_TICKS;
        carriers[carrier]!.re[symbol] = values.re[bin]!;
        carriers[carrier]!.im[symbol] = values.im[bin]!;
      }
    }
    return { carriers, errorHz: (turns * TICK_RATE_HZ) / FFT_TICKS, isHeard };
  }
}
