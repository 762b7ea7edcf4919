import type { Kernels } from './kernels.ts';

/** Complex values in kernel memory: the real halves, then the imaginary ones. */
export class ComplexArray {
  readonly length: number;
  readonly both: Float32Array;
  readonly re: Float32Array;
  readonly im: Float32Array;

  constructor(kernels: Kernels, length: number) {
    this.length = length;
    this.both = kernels.floats(2 * length);
    this.re = this.both.subarray(0, length);
    this.im = this.both.subarray(length);
  }
}

interface Pass {
  radix: number;
  count: number;
  stride: number;
  turns: number;
}

function planPass(kernels: Kernels, radix: number, remaining: number, stride: number): Pass {
  const count = remaining / radix;
  const turns = new ComplexArray(kernels, (radix - 1) * count);
  for (let output = 1; output < radix; output++) {
    for (let butterfly = 0; butterfly < count; butterfly++) {
      const angle = (-2 * Math.PI * output * butterfly) / remaining;
      turns.re[(output - 1) * count + butterfly] = Math.cos(angle);
      turns.im[(output - 1) * count + butterfly] = Math.sin(angle);
    }
  }
  return { radix, count, stride, turns: turns.both.byteOffset };
}

/** An in-place complex FFT, unscaled both ways, of any size that is 16 times a product of 2s, 3s and 5s. */
export class Fft {
  private readonly kernels: Kernels;
  private readonly passes: Pass[] = [];
  private readonly scratch: ComplexArray;

  constructor(kernels: Kernels, size: number) {
    this.kernels = kernels;
    this.scratch = new ComplexArray(kernels, size);
    let remaining = size;
    for (const radix of [4, 2, 3, 5]) {
      for (; remaining % radix === 0; remaining /= radix) {
        this.passes.push(planPass(kernels, radix, remaining, size / remaining));
      }
    }
    if (size % 16 !== 0 || remaining !== 1) throw new RangeError(`No FFT of size ${size}`);
  }

  forward(values: ComplexArray): void {
    this.transform(values, 0, 4 * values.length);
  }

  /** Swapping the real and imaginary parts on the way in and out turns the transform round. */
  inverse(values: ComplexArray): void {
    this.transform(values, 4 * values.length, 0);
  }

  private transform(values: ComplexArray, reOffset: number, imOffset: number): void {
    let from = values.both.byteOffset;
    let to = this.scratch.both.byteOffset;
    for (const { radix, count, stride, turns } of this.passes) {
      this.kernels.run.fftArrays(from + reOffset, from + imOffset, to + reOffset, to + imOffset);
      this.kernels.run.fftPass(radix, count, stride, turns);
      [from, to] = [to, from];
    }
    if (this.passes.length % 2 === 1) values.both.set(this.scratch.both);
  }
}
