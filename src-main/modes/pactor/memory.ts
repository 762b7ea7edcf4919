// Memory ARQ: the soft bits of a packet that could not be read are kept, and added to those of its next copy.

/** Older copies count for a little less, so that one of another packet is forgotten in time. */
const KEPT = 0.92;
/** By how many standard deviations the newest copy must itself lean toward what has been read. */
const LEAST_LEANING = 4;

export class Memory {
  private readonly sums = new Map<string, { odds: Float32Array; copies: number }>();

  /** `key` tells which copies belong together. */
  recall(key: string): { odds: Float32Array; copies: number } | undefined {
    return this.sums.get(key);
  }

  add(key: string, odds: Float32Array): void {
    const before = this.sums.get(key);
    const sum = odds.map((each, bit) => each + KEPT * (before?.odds[bit] ?? 0));
    this.sums.set(key, { odds: sum, copies: 1 + (before?.copies ?? 0) });
  }

  clear(): void {
    this.sums.clear();
  }
}

/** Old copies alone must not pass for a packet of this cycle, as the sender may have changed it since. */
export function isCopyOf(odds: Float32Array, bits: ArrayLike<number>): boolean {
  let [leaning, power] = [0, 0];
  odds.forEach((each, bit) => {
    leaning += bits[bit] === 0 ? each : -each;
    power += each * each;
  });
  return leaning > LEAST_LEANING * Math.sqrt(power);
}
