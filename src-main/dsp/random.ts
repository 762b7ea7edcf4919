/** Seeded random numbers (SplitMix32), so that a simulation can be run again exactly. */
export class Random {
  private state: number;

  constructor(seed: number) {
    // Mixed once, or the streams of neighbouring seeds would be shifted copies in a short cycle of steps.
    this.state = seed | 0;
    this.state = Math.floor(this.uniform() * 2 ** 32) | 0;
  }

  /** From 0 up to, but not including, 1. */
  uniform(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32;
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.uniform();
  }

  pick<T>(choices: ArrayLike<T>): T {
    return choices[Math.floor(this.uniform() * choices.length)]!;
  }

  /** Mean 0, variance 1. */
  gaussian(): number {
    return Math.sqrt(-2 * Math.log(1 - this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }
}
