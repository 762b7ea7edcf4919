// Judges a block by more than its CRC. A CRC of 16 bits passes one damaged block in 65 536, and a fading channel
// damages thousands in one transfer. So the soft bits are asked how likely it is that another valid block was sent.
// The same sum mends a few weak bits.
import { hardBits } from './bytes.ts';

const CRC_BITS = 16;
/** The most that the odds of a wrong block may be, on a link. */
export const LINK_RISK = 1e-7;
/** Errors come in pairs and bursts, so they are likelier together than their odds say. */
const CAUTION = 0.9;
/** No bit is surer than this: there is more on the air than Gaussian noise. */
const MOST_ODDS = 16;

/** The weakest bits that between them can make any syndrome. */
class WeakBits {
  readonly bits: number[] = [];
  /** A syndrome in the low half, and in the high half which of the bits make it. */
  private readonly rows: number[] = [];

  /** The syndrome that is left over in the low half, and the bits that make the rest in the high half. */
  reduce(syndrome: number): number {
    let value = syndrome;
    for (const row of this.rows) if (value & row & -row) value ^= row;
    return value;
  }

  /** Whether it added anything. */
  offer(bit: number, column: number): boolean {
    const row = this.bits.length < CRC_BITS ? this.reduce(column) : 0;
    if ((row & 0xffff) === 0) return false;
    this.rows.push(row | (1 << (CRC_BITS + this.bits.length)));
    this.bits.push(bit);
    return true;
  }

  flipsFor(syndrome: number): number[] {
    const choice = this.reduce(syndrome) >>> CRC_BITS;
    return this.bits.filter((_, index) => (choice >> index) & 1);
  }
}

export class FrameCheck {
  private readonly syndromeOf: (bits: Uint8Array) => number;
  private readonly columns = new Map<number, number[]>();

  /** `syndromeOf` is 0 for a good block, as its bits are on the air. */
  constructor(syndromeOf: (bits: Uint8Array) => number) {
    this.syndromeOf = syndromeOf;
  }

  /** Gives the bits as they were on the air, or null if in doubt. */
  read(odds: Float32Array, maxRisk = LINK_RISK): Uint8Array | null {
    const bits = hardBits(odds);
    const syndrome = this.syndromeOf(bits);
    const columns = this.columnsFor(bits.length);
    const costs = odds.map((each) => Math.min(MOST_ODDS, CAUTION * Math.abs(each)));
    if (syndrome === 0 && costs.every((cost) => cost === MOST_ODDS)) return bits;

    const weak = new WeakBits();
    const strong = Array.from(bits.keys())
      .toSorted((a, b) => costs[a]! - costs[b]!)
      .filter((bit) => !weak.offer(bit, columns[bit]!));
    const weightOf = (flips: number[]): number => Math.exp(-flips.reduce((total, bit) => total + costs[bit]!, 0));
    const weightOfAny = (among: number[]): number =>
      among.reduce((total, bit) => total * (1 + Math.exp(-costs[bit]!)), 1);
    // Every valid block with at most one strong bit wrong is tried. Of all other errors, one in 65 536 is valid.
    const untried =
      weightOfAny(weak.bits) * (weightOfAny(strong) - strong.reduce((total, bit) => total + Math.exp(-costs[bit]!), 1));
    let rivals = untried / 2 ** CRC_BITS;
    if (rivals > maxRisk) return null;
    let best = { flips: [] as number[], weight: 0 };
    for (const flips of [
      weak.flipsFor(syndrome),
      ...strong.map((bit) => [bit, ...weak.flipsFor(syndrome ^ columns[bit]!)]),
    ]) {
      const weight = weightOf(flips);
      rivals += Math.min(weight, best.weight);
      if (weight > best.weight) best = { flips, weight };
    }
    if (!(rivals <= maxRisk * best.weight)) return null;
    for (const bit of best.flips) bits[bit]! ^= 1;
    return bits;
  }

  /** What an error in each bit does to the syndrome. */
  private columnsFor(length: number): number[] {
    if (!this.columns.has(length)) {
      const zeros = new Uint8Array(length);
      const base = this.syndromeOf(zeros);
      this.columns.set(
        length,
        Array.from(zeros, (_, bit) => this.syndromeOf(zeros.with(bit, 1)) ^ base),
      );
    }
    return this.columns.get(length)!;
  }
}
