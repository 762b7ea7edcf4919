// The shape of a symbol, and the receiver's filters for it.
import { SYMBOL_TICKS, type Bank } from '../tones.ts';

const ROLL_OFF = 2 / 3;
const REACH_SYMBOLS = 2;
/** Every tone turns a whole number of times in this, counted from tone 9, which is 60 Hz above the centre. */
export const PERIOD_TICKS = 25;
export const MIDDLE_TONE = 9;
const SHIFT_HZ = 60;

function rootRaisedCosine(symbols: number): number {
  // Just beside the points at which it is 0 / 0.
  const at = Math.abs(symbols) + 1e-6;
  const sides = Math.sin(Math.PI * at * (1 - ROLL_OFF)) + 4 * ROLL_OFF * at * Math.cos(Math.PI * at * (1 + ROLL_OFF));
  return sides / (Math.PI * at * (1 - (4 * ROLL_OFF * at) ** 2));
}

/** Its centre is the middle value. */
export function pulseAt(samplesPerSymbol: number): Float32Array {
  const reach = REACH_SYMBOLS * samplesPerSymbol;
  return Float32Array.from({ length: 2 * reach + 1 }, (_, at) => rootRaisedCosine((at - reach) / samplesPerSymbol));
}

/** The noise, against a symbol, that the filter for adjacent tones is made for. */
const DESIGN_NOISE = 0.05;
const DESIGN_ROUNDS = 30;

/**
 * Tones 120 Hz apart overlap, and a matched filter lets its neighbours in only 15 dB down. This one has the least squared
 * error among all symbols on all tones, found by relaxation.
 */
function separating(pulse: Float32Array): Float32Array {
  const filter = pulse.slice();
  const energy = pulse.reduce((total, value) => total + value * value, 0);
  const overlap = (first: number, second: number): number => {
    let total = 0;
    for (let shift = -2 * REACH_SYMBOLS * SYMBOL_TICKS; shift <= pulse.length; shift += SYMBOL_TICKS)
      total += (pulse[first + shift] ?? 0) * (pulse[second + shift] ?? 0);
    return (PERIOD_TICKS * total) / energy + (first === second ? DESIGN_NOISE : 0);
  };
  for (let round = 0; round < DESIGN_ROUNDS; round++) {
    filter.forEach((_, at) => {
      let rest = pulse[at]!;
      for (let other = at % PERIOD_TICKS; other < pulse.length; other += PERIOD_TICKS)
        if (other !== at) rest -= overlap(at, other) * filter[other]!;
      filter[at] = rest / overlap(at, at);
    });
  }
  return filter;
}

function bankOf(pulse: Float32Array): Bank {
  return {
    pulse,
    leadTicks: (pulse.length - 1) / 2,
    trailTicks: SYMBOL_TICKS,
    periodTicks: PERIOD_TICKS,
    shiftHz: SHIFT_HZ,
  };
}

export const MATCHED = bankOf(pulseAt(SYMBOL_TICKS));
export const SEPARATING = bankOf(separating(MATCHED.pulse));
export const binOf = (tone: number): number => tone - MIDDLE_TONE;
