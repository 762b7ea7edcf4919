import { add, all, get4, mul, put, total } from './simd';

/**
 * Output i lies at (`position` + i × `fromHz`) / `toHz` in `input`, and is filtered by the nearest earlier of
 * `phaseCount` rows of taps. `tapCount` is a multiple of 8.
 */
export function filterPhases(
  input: usize,
  taps: usize,
  tapCount: i32,
  phaseCount: i32,
  position: i32,
  fromHz: i32,
  toHz: i32,
  out: usize,
  count: i32,
): void {
  let start = position / toHz;
  let rest = position % toHz;
  for (let index = 0; index < count; index++) {
    const row = tapCount * i32((i64(rest) * phaseCount) / toHz);
    let even = all(0);
    let odd = all(0);
    for (let tap = 0; tap < tapCount; tap += 8) {
      even = add(even, mul(get4(taps, row + tap), get4(input, start + tap)));
      odd = add(odd, mul(get4(taps, row + tap + 4), get4(input, start + tap + 4)));
    }
    put(out, index, total(add(even, odd)));
    start += (rest + fromHz) / toHz;
    rest = (rest + fromHz) % toHz;
  }
}
