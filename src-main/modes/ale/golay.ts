// The Golay (24,12) code of A.5.2.2.2.

/** The check bits of each data bit, the most significant first. */
const ROWS = [0xae3, 0xf92, 0xd2b, 0xc76, 0xcd9, 0x66d, 0x337, 0xb78, 0x5bc, 0x2de, 0xb8d, 0x5c7];
const CHECKS = Uint16Array.from({ length: 4096 }, (_, data) =>
  ROWS.reduce((check, row, index) => (data & (0x800 >> index) ? check ^ row : check), 0),
);

export const golayEncode = (data: number): number => (data << 12) | CHECKS[data]!;

export interface GolayGuess {
  data: number;
  /** The sum of the beliefs that it goes against. */
  cost: number;
}

/** The cost of each value of each quarter of a code word. */
const costs = new Float64Array(4 * 64);

/** The `count` likeliest of all 4096 code words, best first. A positive belief says 1. */
export function golayDecode(beliefs: Float32Array, count: number): GolayGuess[] {
  for (let quarter = 0; quarter < 4; quarter++) {
    const base = 64 * quarter;
    costs[base] = 0;
    for (let bit = 0; bit < 6; bit++) {
      const belief = beliefs[6 * quarter + 5 - bit]!;
      for (let value = 0; value < 1 << bit; value++) {
        costs[base + value + (1 << bit)] = costs[base + value]! + Math.max(0, -belief);
        costs[base + value]! += Math.max(0, belief);
      }
    }
  }
  const best: GolayGuess[] = [];
  let limit = Infinity;
  // The search starts at the data as they were heard, which soon brings the limit down.
  let heard = 0;
  for (let bit = 0; bit < 12; bit++) heard = (heard << 1) | Number(beliefs[bit]! > 0);
  for (let highFlips = 0; highFlips < 64; highFlips++) {
    const high = highFlips ^ (heard >> 6);
    if (costs[high]! >= limit) continue;
    for (let lowFlips = 0; lowFlips < 64; lowFlips++) {
      const low = lowFlips ^ (heard & 63);
      const dataCost = costs[high]! + costs[64 + low]!;
      if (dataCost >= limit) continue;
      const data = (high << 6) | low;
      const check = CHECKS[data]!;
      const cost = dataCost + costs[128 + (check >> 6)]! + costs[192 + (check & 63)]!;
      if (cost >= limit) continue;
      let place = Math.min(best.length, count - 1);
      for (; place > 0 && best[place - 1]!.cost > cost; place--) best[place] = best[place - 1]!;
      best[place] = { data, cost };
      if (best.length === count) limit = best[count - 1]!.cost;
    }
  }
  return best;
}
