// One pass of a Stockham FFT over split real and imaginary arrays. `../fft.ts` plans the passes and their twiddles.
// Output k of butterfly p is turned by twiddle (k − 1)·count + p; the imaginary parts follow the real ones.
import { add, all, get4, getSplat, mul, put4, sub, timesIm, timesRe } from './simd';

let xRe: usize = 0;
let xIm: usize = 0;
let yRe: usize = 0;
let yIm: usize = 0;

function emit(index: i32, re: v128, im: v128, turnRe: v128, turnIm: v128): void {
  put4(yRe, index, timesRe(re, im, turnRe, turnIm));
  put4(yIm, index, timesIm(re, im, turnRe, turnIm));
}

function putTransposed(array: usize, index: i32, a: v128, b: v128, c: v128, d: v128): void {
  const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  put4(array, index, v128.shuffle<f32>(abLow, cdLow, 0, 1, 4, 5));
  put4(array, index + 4, v128.shuffle<f32>(abLow, cdLow, 2, 3, 6, 7));
  put4(array, index + 8, v128.shuffle<f32>(abHigh, cdHigh, 0, 1, 4, 5));
  put4(array, index + 12, v128.shuffle<f32>(abHigh, cdHigh, 2, 3, 6, 7));
}

/** Radix 4 at stride 1, where the lanes are four neighbouring butterflies. */
function firstPass(count: i32, turns: usize): void {
  for (let p = 0; p < count; p += 4) {
    const evenRe = add(get4(xRe, p), get4(xRe, p + 2 * count));
    const evenIm = add(get4(xIm, p), get4(xIm, p + 2 * count));
    const oddRe = add(get4(xRe, p + count), get4(xRe, p + 3 * count));
    const oddIm = add(get4(xIm, p + count), get4(xIm, p + 3 * count));
    const nearRe = sub(get4(xRe, p), get4(xRe, p + 2 * count));
    const nearIm = sub(get4(xIm, p), get4(xIm, p + 2 * count));
    const farRe = sub(get4(xRe, p + count), get4(xRe, p + 3 * count));
    const farIm = sub(get4(xIm, p + count), get4(xIm, p + 3 * count));
    const re1 = add(nearRe, farIm);
    const im1 = sub(nearIm, farRe);
    const re2 = sub(evenRe, oddRe);
    const im2 = sub(evenIm, oddIm);
    const re3 = sub(nearRe, farIm);
    const im3 = add(nearIm, farRe);
    const cos1 = get4(turns, p);
    const cos2 = get4(turns, count + p);
    const cos3 = get4(turns, 2 * count + p);
    const sin1 = get4(turns, 3 * count + p);
    const sin2 = get4(turns, 4 * count + p);
    const sin3 = get4(turns, 5 * count + p);
    // prettier-ignore
    putTransposed(yRe, 4 * p, add(evenRe, oddRe),
      timesRe(re1, im1, cos1, sin1), timesRe(re2, im2, cos2, sin2), timesRe(re3, im3, cos3, sin3));
    // prettier-ignore
    putTransposed(yIm, 4 * p, add(evenIm, oddIm),
      timesIm(re1, im1, cos1, sin1), timesIm(re2, im2, cos2, sin2), timesIm(re3, im3, cos3, sin3));
  }
}

function radix2(count: i32, stride: i32, turns: usize): void {
  const gap = count * stride;
  for (let p = 0; p < count; p++) {
    for (let x = p * stride, y = 2 * x, end = x + stride; x < end; x += 4, y += 4) {
      put4(yRe, y, add(get4(xRe, x), get4(xRe, x + gap)));
      put4(yIm, y, add(get4(xIm, x), get4(xIm, x + gap)));
      const re = sub(get4(xRe, x), get4(xRe, x + gap));
      const im = sub(get4(xIm, x), get4(xIm, x + gap));
      emit(y + stride, re, im, getSplat(turns, p), getSplat(turns, count + p));
    }
  }
}

function radix3(count: i32, stride: i32, turns: usize): void {
  const gap = count * stride;
  const sin120 = all(0.8660254037844386);
  for (let p = 0; p < count; p++) {
    for (let x = p * stride, y = 3 * x, end = x + stride; x < end; x += 4, y += 4) {
      const sumRe = add(get4(xRe, x + gap), get4(xRe, x + 2 * gap));
      const sumIm = add(get4(xIm, x + gap), get4(xIm, x + 2 * gap));
      const sideRe = mul(sin120, sub(get4(xIm, x + gap), get4(xIm, x + 2 * gap)));
      const sideIm = mul(sin120, sub(get4(xRe, x + 2 * gap), get4(xRe, x + gap)));
      const midRe = sub(get4(xRe, x), mul(all(0.5), sumRe));
      const midIm = sub(get4(xIm, x), mul(all(0.5), sumIm));
      put4(yRe, y, add(get4(xRe, x), sumRe));
      put4(yIm, y, add(get4(xIm, x), sumIm));
      emit(y + stride, add(midRe, sideRe), add(midIm, sideIm), getSplat(turns, p), getSplat(turns, 2 * count + p));
      const cos2 = getSplat(turns, count + p);
      emit(y + 2 * stride, sub(midRe, sideRe), sub(midIm, sideIm), cos2, getSplat(turns, 3 * count + p));
    }
  }
}

function radix4(count: i32, stride: i32, turns: usize): void {
  const gap = count * stride;
  for (let p = 0; p < count; p++) {
    const cos1 = getSplat(turns, p);
    const cos2 = getSplat(turns, count + p);
    const cos3 = getSplat(turns, 2 * count + p);
    const sin1 = getSplat(turns, 3 * count + p);
    const sin2 = getSplat(turns, 4 * count + p);
    const sin3 = getSplat(turns, 5 * count + p);
    for (let x = p * stride, y = 4 * x, end = x + stride; x < end; x += 4, y += 4) {
      const evenRe = add(get4(xRe, x), get4(xRe, x + 2 * gap));
      const evenIm = add(get4(xIm, x), get4(xIm, x + 2 * gap));
      const oddRe = add(get4(xRe, x + gap), get4(xRe, x + 3 * gap));
      const oddIm = add(get4(xIm, x + gap), get4(xIm, x + 3 * gap));
      const nearRe = sub(get4(xRe, x), get4(xRe, x + 2 * gap));
      const nearIm = sub(get4(xIm, x), get4(xIm, x + 2 * gap));
      const farRe = sub(get4(xRe, x + gap), get4(xRe, x + 3 * gap));
      const farIm = sub(get4(xIm, x + gap), get4(xIm, x + 3 * gap));
      put4(yRe, y, add(evenRe, oddRe));
      put4(yIm, y, add(evenIm, oddIm));
      emit(y + stride, add(nearRe, farIm), sub(nearIm, farRe), cos1, sin1);
      emit(y + 2 * stride, sub(evenRe, oddRe), sub(evenIm, oddIm), cos2, sin2);
      emit(y + 3 * stride, sub(nearRe, farIm), add(nearIm, farRe), cos3, sin3);
    }
  }
}

function mix(a: f32, first: v128, b: f32, second: v128): v128 {
  return add(mul(all(a), first), mul(all(b), second));
}

const COS72: f32 = 0.30901699437494745;
const COS144: f32 = -0.8090169943749475;
const SIN72: f32 = 0.9510565162951535;
const SIN144: f32 = 0.5877852522924731;

function radix5(count: i32, stride: i32, turns: usize): void {
  const gap = count * stride;
  for (let p = 0; p < count; p++) {
    const cos = turns + (usize(p) << 2);
    const sin = cos + (usize(4 * count) << 2);
    for (let x = p * stride, y = 5 * x, end = x + stride; x < end; x += 4, y += 4) {
      const outerRe = add(get4(xRe, x + gap), get4(xRe, x + 4 * gap));
      const outerIm = add(get4(xIm, x + gap), get4(xIm, x + 4 * gap));
      const innerRe = add(get4(xRe, x + 2 * gap), get4(xRe, x + 3 * gap));
      const innerIm = add(get4(xIm, x + 2 * gap), get4(xIm, x + 3 * gap));
      const wideRe = sub(get4(xRe, x + gap), get4(xRe, x + 4 * gap));
      const wideIm = sub(get4(xIm, x + gap), get4(xIm, x + 4 * gap));
      const closeRe = sub(get4(xRe, x + 2 * gap), get4(xRe, x + 3 * gap));
      const closeIm = sub(get4(xIm, x + 2 * gap), get4(xIm, x + 3 * gap));
      put4(yRe, y, add(get4(xRe, x), add(outerRe, innerRe)));
      put4(yIm, y, add(get4(xIm, x), add(outerIm, innerIm)));

      const re1 = add(get4(xRe, x), mix(COS72, outerRe, COS144, innerRe));
      const im1 = add(get4(xIm, x), mix(COS72, outerIm, COS144, innerIm));
      const sideRe1 = mix(SIN72, wideIm, SIN144, closeIm);
      const sideIm1 = mix(SIN72, wideRe, SIN144, closeRe);
      emit(y + stride, add(re1, sideRe1), sub(im1, sideIm1), getSplat(cos, 0), getSplat(sin, 0));
      emit(y + 4 * stride, sub(re1, sideRe1), add(im1, sideIm1), getSplat(cos, 3 * count), getSplat(sin, 3 * count));

      const re2 = add(get4(xRe, x), mix(COS144, outerRe, COS72, innerRe));
      const im2 = add(get4(xIm, x), mix(COS144, outerIm, COS72, innerIm));
      const sideRe2 = mix(SIN144, wideIm, -SIN72, closeIm);
      const sideIm2 = mix(SIN144, wideRe, -SIN72, closeRe);
      emit(y + 2 * stride, add(re2, sideRe2), sub(im2, sideIm2), getSplat(cos, count), getSplat(sin, count));
      emit(y + 3 * stride, sub(re2, sideRe2), add(im2, sideIm2), getSplat(cos, 2 * count), getSplat(sin, 2 * count));
    }
  }
}

export function fftArrays(fromRe: usize, fromIm: usize, toRe: usize, toIm: usize): void {
  xRe = fromRe;
  xIm = fromIm;
  yRe = toRe;
  yIm = toIm;
}

export function fftPass(radix: i32, count: i32, stride: i32, turns: usize): void {
  if (stride === 1) firstPass(count, turns);
  else if (radix === 4) radix4(count, stride, turns);
  else if (radix === 5) radix5(count, stride, turns);
  else if (radix === 3) radix3(count, stride, turns);
  else radix2(count, stride, turns);
}
