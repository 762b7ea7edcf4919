// The receiver's front end: its clock, and a bank of filters for tones that share a period.
import { Baseband, complex, type Complex } from '../../dsp/baseband.ts';
import { SAMPLE_RATE_HZ } from '../../dsp/sample-rate.ts';

/** M.1798 §4.1.2; PACTOR-I's tones lie on each side of it (§4.1.8). */
export const CENTRE_HZ = 1500;
/** All times in this mode are counted in the baseband's samples. */
export const TICK_RATE_HZ = 3000;
export const SAMPLES_PER_TICK = SAMPLE_RATE_HZ / TICK_RATE_HZ;
export const ticksIn = (ms: number): number => Math.round((ms * TICK_RATE_HZ) / 1000);
export const SYMBOL_TICKS = ticksIn(10);
/** §4.1.8 asks for ±80 Hz. */
export const MOST_OFFSET_HZ = 90;

export function openBaseband(): Baseband {
  return new Baseband({ centreHz: CENTRE_HZ, decimation: SAMPLES_PER_TICK, cutoffHz: 1500, reach: 46, keptSeconds: 8 });
}

/** Bin b is the tone that turns b times in `periodTicks`, counted from `shiftHz` above the centre. */
export interface Bank {
  pulse: Float32Array;
  /** How much of the pulse comes before a symbol's own tick, and how much after it matters. */
  leadTicks: number;
  trailTicks: number;
  periodTicks: number;
  shiftHz: number;
}

export interface Stretch {
  tick: number;
  stepTicks: number;
  count: number;
  offsetHz: number;
}

function turnsOf(bin: number, period: number): Complex {
  const turns = complex(period);
  for (let at = 0; at < period; at++) {
    turns.re[at] = Math.cos((2 * Math.PI * bin * at) / period);
    turns.im[at] = -Math.sin((2 * Math.PI * bin * at) / period);
  }
  return turns;
}

/** Each bin's filter at each step. Phases are against a steady carrier. */
export function measureTones(baseband: Baseband, bank: Bank, bins: readonly number[], stretch: Stretch): Complex[] {
  const { pulse, periodTicks: period } = bank;
  const { tick, stepTicks, count, offsetHz } = stretch;
  const length = stepTicks * (count - 1) + pulse.length;
  const { re, im } = baseband.take(Math.round(tick) - bank.leadTicks, length, offsetHz + bank.shiftHz);
  const turns = bins.map((bin) => turnsOf(bin, period));
  const tones = bins.map(() => complex(count));
  const [foldRe, foldIm] = [new Float64Array(period), new Float64Array(period)];
  for (let step = 0, start = 0; step < count; step++, start += stepTicks) {
    foldRe.fill(0);
    foldIm.fill(0);
    for (let tap = 0, at = start % period; tap < pulse.length; tap++, at = at + 1 === period ? 0 : at + 1) {
      foldRe[at]! += pulse[tap]! * re[start + tap]!;
      foldIm[at]! += pulse[tap]! * im[start + tap]!;
    }
    for (let index = 0; index < bins.length; index++) {
      const { re: cos, im: sin } = turns[index]!;
      let sumRe = 0;
      let sumIm = 0;
      for (let at = 0; at < period; at++) {
        sumRe += foldRe[at]! * cos[at]! - foldIm[at]! * sin[at]!;
        sumIm += foldRe[at]! * sin[at]! + foldIm[at]! * cos[at]!;
      }
      tones[index]!.re[step] = sumRe;
      tones[index]!.im[step] = sumIm;
    }
  }
  return tones;
}
