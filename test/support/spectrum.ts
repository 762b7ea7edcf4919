import { ComplexArray, Fft } from '../../src-main/dsp/fft.ts';
import { Kernels } from '../../src-main/dsp/kernels.ts';

const SIZE = 1200;
const kernels = new Kernels();
const [values, fft] = [new ComplexArray(kernels, SIZE), new Fft(kernels, SIZE)];

/** Of audio at 12 000 samples/s, to 10 Hz, in no particular unit. */
export function powerBetween(samples, lowHz, highHz) {
  let total = 0;
  for (let start = -SIZE / 2; start < samples.length; start += SIZE / 4) {
    values.im.fill(0);
    for (let index = 0; index < SIZE; index++)
      values.re[index] = (samples[start + index] ?? 0) * Math.sin((Math.PI * index) / SIZE) ** 2;
    fft.forward(values);
    for (let bin = Math.round(lowHz / 10); bin < Math.round(highHz / 10); bin++)
      total += values.re[bin] ** 2 + values.im[bin] ** 2;
  }
  return total;
}
