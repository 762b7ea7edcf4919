// A packet's symbols, and the fine timing and frequency that they show without being read.
import { rotate, type Baseband, type Complex } from '../../../dsp/baseband.ts';
import { peakIndex } from '../../../dsp/statistics.ts';
import { around } from '../patterns.ts';
import { measureTones, SYMBOL_TICKS, TICK_RATE_HZ, type Bank } from '../tones.ts';
import { carriersOf } from './bursts.ts';
import type { Header } from './headers.ts';
import { levelOf, symbolsIn } from './protocol.ts';
import { binOf, MATCHED, SEPARATING } from './pulse.ts';

export interface Place {
  tick: number;
  offsetHz: number;
}

const BAUD = TICK_RATE_HZ / SYMBOL_TICKS;
/** Power rises and falls once a symbol, so three looks find its peak. */
const LOOKS = 3;
/** A measure over this many symbols counts as much as the timing that was expected. */
const TIMING_SYMBOLS = 200;
const LAGS = 10;
const FREQUENCY_STEP_HZ = 0.1;

function measure(
  baseband: Baseband,
  bank: Bank,
  { format, isFlipped }: Header,
  place: Place,
  count: number,
): Complex[] {
  const carriers = carriersOf(format, isFlipped, () => []);
  const byTone = new Map<number, Complex>();
  for (const [delayTicks, group] of Map.groupBy(carriers, (carrier) => carrier.delayTicks)) {
    const stretch = { tick: place.tick + delayTicks, stepTicks: SYMBOL_TICKS, count, offsetHz: place.offsetHz };
    const tones = measureTones(
      baseband,
      bank,
      group.map(({ tone }) => binOf(tone)),
      stretch,
    );
    group.forEach(({ tone }, index) => byTone.set(tone, tones[index]!));
  }
  return carriers.map(({ tone }) => byTone.get(tone)!);
}

/** For each carrier, with 45° taken off every step, which leaves whole quarter turns. */
export function symbolsOf(
  baseband: Baseband,
  header: Header,
  place: Place,
  count = symbolsIn(header.format),
): Complex[] {
  const carriers = measure(baseband, header.format.speed > 2 ? SEPARATING : MATCHED, header, place, count);
  for (const carrier of carriers) rotate(carrier, -1 / 8);
  return carriers;
}

function timingError(baseband: Baseband, header: Header, place: Place, count: number): number {
  let [re, im] = [0, 0];
  for (let look = 0; look < LOOKS; look++) {
    let power = 0;
    for (const carrier of measure(
      baseband,
      MATCHED,
      header,
      { ...place, tick: place.tick + ((look - 1) * SYMBOL_TICKS) / LOOKS },
      count,
    ))
      for (let at = 0; at < count; at++) power += carrier.re[at]! ** 2 + carrier.im[at]! ** 2;
    re += power * Math.cos((2 * Math.PI * (look - 1)) / LOOKS);
    im += power * Math.sin((2 * Math.PI * (look - 1)) / LOOKS);
  }
  return (SYMBOL_TICKS * Math.atan2(im, re)) / (2 * Math.PI);
}

/** In place: twice the phase, at the same size. */
function doublePhase({ re, im }: Complex): void {
  for (let at = 0; at < re.length; at++) {
    const [x, y] = [re[at]!, im[at]!];
    const size = Math.sqrt(x * x + y * y) || 1;
    re[at] = (x * x - y * y) / size;
    im[at] = (2 * x * y) / size;
  }
}

/** Doubling the phase once for each bit leaves a steady tone, at that many times the error. */
function frequencyError(carriers: Complex[], bitsPerSymbol: number, spreadHz: number): number {
  const [lagsRe, lagsIm] = [new Float64Array(LAGS + 1), new Float64Array(LAGS + 1)];
  for (const carrier of carriers) {
    const { re, im } = carrier;
    // With one bit the steps are a quarter turn to either side.
    if (bitsPerSymbol === 1) rotate(carrier, -1 / 4);
    for (let bit = 0; bit < bitsPerSymbol; bit++) doublePhase(carrier);
    for (let lag = 1; lag <= LAGS; lag++) {
      for (let at = lag; at < re.length; at++) {
        lagsRe[lag]! += re[at]! * re[at - lag]! + im[at]! * im[at - lag]!;
        lagsIm[lag]! += im[at]! * re[at - lag]! - re[at]! * im[at - lag]!;
      }
    }
  }
  const errorsHz = around(Math.min(spreadHz, (0.4 * BAUD) / 2 ** bitsPerSymbol), FREQUENCY_STEP_HZ);
  const scores = errorsHz.map((hz) => {
    const angle = (2 * Math.PI * 2 ** bitsPerSymbol * hz) / BAUD;
    return lagsRe.reduce(
      (total, re, lag) => total + re * Math.cos(angle * lag) + lagsIm[lag]! * Math.sin(angle * lag),
      0,
    );
  });
  return errorsHz[peakIndex(scores)]!;
}

/** From the first `count` symbols. */
export function refine(baseband: Baseband, header: Header, place: Place, spreadHz: number, count: number): Place {
  const { tones, bitsPerSymbol } = levelOf(header.format);
  const start = { tick: Math.round(place.tick), offsetHz: place.offsetHz };
  const gain = (count * tones.length) / (count * tones.length + TIMING_SYMBOLS);
  const tick = place.tick + gain * (start.tick + timingError(baseband, header, start, count) - place.tick);
  const symbols = symbolsOf(baseband, header, { ...start, tick }, count);
  return { tick, offsetHz: place.offsetHz + frequencyError(symbols, bitsPerSymbol, spreadHz) };
}
