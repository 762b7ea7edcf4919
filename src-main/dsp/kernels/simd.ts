// Four floats at a time. Indices count floats for `get`/`put`/`get4`/`put4`, and whole vectors for `at`/`set`.

/** The logarithm of an exponential variable averages this much, Euler's constant, below that of its mean. */
export const EULER_BITS: f32 = 0.833;

export function get(array: usize, index: i32): f32 {
  return load<f32>(array + (usize(index) << 2));
}
export function put(array: usize, index: i32, value: f32): void {
  store<f32>(array + (usize(index) << 2), value);
}
export function getInt(array: usize, index: i32): i32 {
  return load<i32>(array + (usize(index) << 2));
}
export function putInt(array: usize, index: i32, value: i32): void {
  store<i32>(array + (usize(index) << 2), value);
}
export function get4(array: usize, index: i32): v128 {
  return v128.load(array + (usize(index) << 2));
}
export function put4(array: usize, index: i32, value: v128): void {
  v128.store(array + (usize(index) << 2), value);
}
export function getSplat(array: usize, index: i32): v128 {
  return v128.load32_splat(array + (usize(index) << 2));
}
export function at(array: usize, index: i32): v128 {
  return v128.load(array + (usize(index) << 4));
}
export function set(array: usize, index: i32, value: v128): void {
  v128.store(array + (usize(index) << 4), value);
}

export function all(value: f32): v128 {
  return f32x4.splat(value);
}
/** `first`, `first + 1`, `first + 2`, `first + 3`. */
export function counting(first: f32): v128 {
  return f32x4.add(f32x4.splat(first), f32x4(0, 1, 2, 3));
}
export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}
export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}
export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}
export function div(a: v128, b: v128): v128 {
  return f32x4.div(a, b);
}
// The "pseudo" forms are one instruction on x86; the plain ones take eight to handle NaN.
export function least(a: v128, b: v128): v128 {
  return f32x4.pmin(a, b);
}
export function most(a: v128, b: v128): v128 {
  return f32x4.pmax(a, b);
}
export function power(re: v128, im: v128): v128 {
  return add(mul(re, re), mul(im, im));
}
/** The real and imaginary parts of the product a·b. */
export function timesRe(aRe: v128, aIm: v128, bRe: v128, bIm: v128): v128 {
  return sub(mul(aRe, bRe), mul(aIm, bIm));
}
export function timesIm(aRe: v128, aIm: v128, bRe: v128, bIm: v128): v128 {
  return add(mul(aRe, bIm), mul(aIm, bRe));
}
/** The real and imaginary parts of a·conj(b). */
export function overRe(aRe: v128, aIm: v128, bRe: v128, bIm: v128): v128 {
  return add(mul(aRe, bRe), mul(aIm, bIm));
}
export function overIm(aRe: v128, aIm: v128, bRe: v128, bIm: v128): v128 {
  return sub(mul(aIm, bRe), mul(aRe, bIm));
}

export function total(a: v128): f32 {
  const pairs = add(a, v128.shuffle<f32>(a, a, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}
export function largest(a: v128): f32 {
  const pairs = most(a, v128.shuffle<f32>(a, a, 2, 3, 0, 1));
  return f32x4.extract_lane(most(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2)), 0);
}

/** Within 0.001, for positive values. */
export function log2(x: v128): v128 {
  const exponent = f32x4.convert_i32x4_s(i32x4.sub(i32x4.shr_u(x, 23), i32x4.splat(127)));
  const rest = sub(v128.or(v128.and(x, i32x4.splat(0x007fffff)), all(1)), all(1));
  return add(exponent, mul(rest, add(all(1.4228645), mul(rest, add(all(-0.5820841), mul(rest, all(0.1592196)))))));
}

/** Within 0.02 %, and never below 2^−40, so that products of a few results stay normal numbers. */
export function exp2(x: v128): v128 {
  const bounded = most(x, all(-40));
  const whole = f32x4.floor(bounded);
  const rest = sub(bounded, whole);
  // Adding 1.5·2^23 leaves the integer in the low bits, from where it is shifted into the exponent.
  const scale = i32x4.shl(add(whole, all(12583039)), 23);
  return mul(
    scale,
    add(all(1), mul(rest, add(all(0.695424), mul(rest, add(all(0.226308), mul(rest, all(0.078024))))))),
  );
}

/** sin(2π·turns), within 0.0001. */
export function sinTurns(turns: v128): v128 {
  const wrapped = sub(turns, f32x4.nearest(turns));
  const x = most(least(wrapped, sub(all(0.5), wrapped)), sub(all(-0.5), wrapped));
  const square = mul(x, x);
  return mul(x, add(all(6.28128), mul(square, add(all(-41.095242), mul(square, all(73.585517))))));
}
export function cosTurns(turns: v128): v128 {
  return sinTurns(add(turns, all(0.25)));
}
