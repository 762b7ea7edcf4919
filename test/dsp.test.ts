import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { SampleRing } from '../src-main/audio/sample-ring.ts';
import { applyChannel } from '../src-main/dsp/channel.ts';
import { Fading } from '../src-main/dsp/fading.ts';
import { ComplexArray, Fft } from '../src-main/dsp/fft.ts';
import { BandPass } from '../src-main/dsp/filters.ts';
import { Paths } from '../src-main/dsp/paths.ts';
import { Kernels } from '../src-main/dsp/kernels.ts';
import { Random } from '../src-main/dsp/random.ts';
import { resample, Resampler } from '../src-main/dsp/resampler.ts';
import { packMessage } from '../src-main/modes/ftx/message/message.ts';
import { FT4, FT8 } from '../src-main/modes/ftx/protocol.ts';
import { Waveform } from '../src-main/modes/ftx/waveform.ts';
import { pathBetween } from '../src-shared/grid.ts';
import { ROOT } from './support/programs.ts';

const tone = (hz, rateHz, length) =>
  Float32Array.from({ length }, (_, index) => Math.sin((2 * Math.PI * hz * index) / rateHz));
const power = (samples) => samples.reduce((sum, sample) => sum + sample * sample, 0) / samples.length;
const db = (ratio) => 10 * Math.log10(ratio);

function dft(re, im, cycles) {
  let [sumRe, sumIm] = [0, 0];
  for (let index = 0; index < re.length; index++) {
    const angle = (-2 * Math.PI * cycles * index) / re.length;
    sumRe += re[index] * Math.cos(angle) - (im?.[index] ?? 0) * Math.sin(angle);
    sumIm += re[index] * Math.sin(angle) + (im?.[index] ?? 0) * Math.cos(angle);
  }
  return [sumRe, sumIm];
}

test('the kernels export exactly what TypeScript declares', () => {
  const declaration = /interface KernelExports \{(.*?)\n\}/s.exec(
    readFileSync(join(ROOT, 'src-main/dsp/kernels.ts'), 'utf8'),
  )[1];
  expect(new Set(Object.keys(new Kernels().run))).toEqual(new Set(declaration.match(/(?<=^ {2})\w+/gm)));
});

test.each([16, 96, 160, 1920, 2560])('an FFT of %d points equals the definition, and turns back', (size) => {
  const kernels = new Kernels();
  const [values, fft, random] = [new ComplexArray(kernels, size), new Fft(kernels, size), new Random(size)];
  const original = values.both.map(() => random.gaussian());
  values.both.set(original);
  fft.forward(values);
  for (const bin of [0, 1, 7, size / 2, size - 1]) {
    const [re, im] = dft(original.subarray(0, size), original.subarray(size), bin);
    expect(Math.hypot(values.re[bin] - re, values.im[bin] - im)).toBeLessThan(1e-3);
  }
  fft.inverse(values);
  expect(power(original.map((value, index) => values.both[index] / size - value))).toBeLessThan(1e-10);
});

test.each([6400, 11_025, 44_100, 48_000])('converting from %d samples/s keeps a tone and its timing', (rateHz) => {
  const wanted = tone(2000, 12_000, 12_000);
  const error = resample(tone(2000, rateHz, rateHz), rateHz, 12_000).map((sample, index) => sample - wanted[index]);
  expect(db(power(error.subarray(500, -500)))).toBeLessThan(-60);
});

test('the resampler removes what would alias, and gives the same in any blocks', () => {
  const input = tone(9000, 48_000, 9600);
  const whole = new Resampler(48_000, 12_000).push(input);
  expect(db(power(whole.subarray(200)))).toBeLessThan(-70);
  const resampler = new Resampler(48_000, 12_000);
  expect(
    [0, 1, 8, 1000, 9600].flatMap((end, index, ends) =>
      Array.from(resampler.push(input.subarray(ends[index - 1] ?? 0, end))),
    ),
  ).toEqual([...whole]);
});

test('noise is set against the power of the signal while it is on', () => {
  const burst = new Float32Array(240_000);
  burst.set(tone(1500, 12_000, 24_000));
  const output = applyChannel(burst, 12_000, {
    snrDb: 7,
    bandwidthHz: 3000,
    dopplerHz: 0,
    delayMs: 0,
    offsetHz: 0,
    seed: 1,
  });
  expect(db(0.5 / (power(output.subarray(24_000)) / 2))).toBeCloseTo(7, 1);
});

test('an offset moves a tone and leaves no image', () => {
  const output = applyChannel(tone(1500, 12_000, 12_000), 12_000, {
    snrDb: 100,
    bandwidthHz: 3000,
    dopplerHz: 0,
    delayMs: 0,
    offsetHz: 50,
    seed: 1,
  });
  expect(Math.hypot(...dft(output, null, 1550)) / 6000).toBeCloseTo(1, 2);
  expect(Math.hypot(...dft(output, null, 1450)) / 6000).toBeLessThan(0.003);
});

test('the two paths lie the delay apart, have equal power, and fade independently', () => {
  const [period, echo] = [120, 24];
  const clicks = Float32Array.from({ length: 600_000 }, (_, index) => Number(index % period === 0));
  const output = applyChannel(clicks, 12_000, {
    snrDb: 100,
    bandwidthHz: 3000,
    dopplerHz: 30,
    delayMs: 2,
    offsetHz: 0,
    seed: 1,
  });
  const at = (lag) => output.filter((_, index) => index % period === lag);
  // A click's own sample carries the real part of the gain: half of that path's half.
  expect([0, echo, echo - 2, echo + 2].map((lag) => power(at(lag)))).toEqual(
    [0.25, 0.25, 0, 0].map((share) => expect.closeTo(share, 1.5)),
  );
  const second = at(echo);
  expect(Math.abs(at(0).reduce((sum, value, index) => sum + value * second[index], 0) / second.length)).toBeLessThan(
    0.015,
  );
});

test('the paths give the same in any blocks', () => {
  const input = tone(900, 12_000, 3000);
  const [whole, pieces] = [0, 1].map(() => new Paths({ dopplerHz: 1, delayMs: 2, offsetHz: 7 }, 12_000, new Random(1)));
  expect(
    [0, 7, 500].flatMap((start, index, starts) => Array.from(pieces.push(input.subarray(start, starts[index + 1])))),
  ).toEqual([...whole.push(input)]);
});

test.each([
  [150, -48],
  [300, -3],
  [1500, 0],
  [3000, -3],
  [4000, -38],
])('the radio filter passes %d Hz at %d dB', (hz, expected) => {
  const samples = tone(hz, 12_000, 12_000);
  new BandPass(300, 3000, 12_000).apply(samples);
  expect(db(2 * power(samples.subarray(6000)))).toBeCloseTo(expected, 0);
});

test('fading has unit power and the Gaussian spectrum of ITU-R F.1487', () => {
  const fading = new Fading(2, 200, new Random(1));
  const gains = Array.from({ length: 400_000 }, () => (fading.step(), [fading.re, fading.im]));
  for (const lag of [0, 20, 40, 80]) {
    const products = gains.slice(lag).map(([re, im], index) => re * gains[index][0] + im * gains[index][1]);
    const theory = Math.exp(-2 * (Math.PI * 1 * (lag / 200)) ** 2);
    expect(products.reduce((a, b) => a + b) / products.length).toBeCloseTo(theory, 1);
  }
});

test.each([
  [FT8, 50],
  [FT4, 83],
])('the signal has ramps, a constant envelope and narrow skirts (%#)', (protocol, widthHz) => {
  const samples = new Waveform(protocol, packMessage('CQ K1ABC FN42').payload, 1500).render(12_000);
  const levelAt = (hz) =>
    Array.from(
      { length: 8 },
      (_, step) => Math.hypot(...dft(samples, null, ((hz + step) * samples.length) / 12_000)) ** 2,
    ).reduce((a, b) => a + b);
  expect(Math.max(...samples.subarray(0, 12).map(Math.abs), ...samples.subarray(-12).map(Math.abs))).toBeLessThan(0.01);
  expect(power(samples.subarray(1000, -1000))).toBeCloseTo(0.5, 3);
  // Plain FSK is only about 45 dB down there.
  expect(db(levelAt(1500 + 3 * widthHz) / levelAt(1500 + widthHz / 2))).toBeLessThan(-60);
});

test('the sample ring reads by time, with silence where audio was lost', () => {
  const ring = new SampleRing(1);
  ring.write(new Float32Array(1200).fill(1), 5000);
  ring.write(new Float32Array(1200).fill(2), 5110);
  ring.write(new Float32Array(1200).fill(3), 5410);
  const read = ring.read(4910, 1000);
  expect([read.length, ...[600, 1800, 3000, 4800, 6600].map((index) => read[index])]).toEqual([7200, 0, 1, 2, 0, 3]);
});

test('distance and bearing between locators', () => {
  const { distanceKm, bearingDeg } = pathBetween('FN42', 'IO91');
  expect([Math.round(distanceKm / 10), Math.round(bearingDeg)]).toEqual([519, 53]);
  expect(pathBetween('FN42', 'RR73')).toBeNull();
});
