// Moving narrow bands out of and back into a long spectrum. A complex array is its real half, then its imaginary half.
import {
  add,
  all,
  cosTurns,
  counting,
  get4,
  mul,
  overIm,
  overRe,
  power,
  put4,
  sinTurns,
  timesIm,
  timesRe,
} from './simd';

/** Where bin `offset` from the centre sits in an FFT of `size` points. */
function wrapped(offset: i32, size: i32): i32 {
  return offset < 0 ? offset + size : offset;
}

/** Copies the bins around `centreBin`, times `shape` and advanced by `shift` whole spans, ready for an inverse FFT. */
export function takeBand(re: usize, im: usize, centreBin: i32, shift: f32, shape: usize, band: usize, size: i32): void {
  for (let offset = -size / 2; offset < size / 2; offset += 4) {
    const turns = mul(counting(f32(offset)), all(shift));
    const index = wrapped(offset, size);
    const cos = mul(get4(shape, index), cosTurns(turns));
    const sin = mul(get4(shape, index), sinTurns(turns));
    const binRe = get4(re, centreBin + offset);
    const binIm = get4(im, centreBin + offset);
    put4(band, index, timesRe(binRe, binIm, cos, sin));
    put4(band, size + index, timesIm(binRe, binIm, cos, sin));
  }
}

/** The way back: undoes the shift and adds `scale` times the band's bins to the spectrum. */
export function addBand(re: usize, im: usize, centreBin: i32, shift: f32, scale: f32, band: usize, size: i32): void {
  for (let offset = -size / 2; offset < size / 2; offset += 4) {
    const turns = mul(counting(f32(offset)), all(shift));
    const cos = mul(all(scale), cosTurns(turns));
    const sin = mul(all(scale), sinTurns(turns));
    const binRe = get4(band, wrapped(offset, size));
    const binIm = get4(band, size + wrapped(offset, size));
    put4(re, centreBin + offset, add(get4(re, centreBin + offset), overRe(binRe, binIm, cos, sin)));
    put4(im, centreBin + offset, add(get4(im, centreBin + offset), overIm(binRe, binIm, cos, sin)));
  }
}

export function powerSpectrum(re: usize, im: usize, out: usize, bins: i32): void {
  for (let bin = 0; bin < bins; bin += 4) put4(out, bin, power(get4(re, bin), get4(im, bin)));
}
