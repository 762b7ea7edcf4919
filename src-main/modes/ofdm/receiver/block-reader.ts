// Reads the blocks of a frame, and adds up the copies of those that could not be read alone.
import { bytesOf, crcSyndrome } from '../../link/bytes.ts';
import { FrameCheck } from '../../link/frame-check.ts';
import { unpackBlock, type Block } from '../block.ts';
import { descramble, scramble, startState } from '../scrambler.ts';

const frameCheck = new FrameCheck((bits) => crcSyndrome(bytesOf(descramble(bits, 0))));
/** `odds` are of a block scrambled from state 0. */
export const checkBlock = (odds: Float32Array): Uint8Array | null => frameCheck.read(odds);

/** Nothing says which block a damaged one is, so copies are known by their likeness: a chance one is about ±0.1. */
const LEAST_LIKENESS = 0.45;
/** Copies are kept for this many frames, and so many of each block. */
const KEPT_FRAMES = 24;
const KEPT_COPIES = 12;
const KEPT_BLOCKS = 256;
/** With less than this on average, its bits say too little to tell one block from another. */
const LEAST_SURENESS = 0.45;
/** Two blocks that differ only in their numbers differ in a fifth of their bits on the air. */
const MOST_CONTRADICTION = 0.1;

interface Copies {
  copies: Float32Array[];
  odds: Float32Array;
  /** From −1 to 1 for each bit. */
  leanings: Float32Array;
  frame: number;
  /** Once it is known. A later copy that cannot be read is then still acknowledged. */
  bits: Uint8Array | null;
}

const leaningsOf = (odds: Float32Array): Float32Array => odds.map((each) => Math.tanh(each / 2));

function dot(a: Float32Array, b: Float32Array): number {
  let total = 0;
  for (let index = 0; index < a.length; index++) total += a[index]! * b[index]!;
  return total;
}

/** Whether this copy, by itself, is of that block and not of one much like it. */
function bearsOut(odds: Float32Array, bits: Uint8Array): boolean {
  let [against, total] = [0, 0];
  leaningsOf(odds).forEach((leaning, bit) => {
    total += leaning ** 2;
    if (Number(leaning < 0) !== bits[bit]) against += leaning ** 2;
  });
  return total >= LEAST_SURENESS * odds.length && against <= MOST_CONTRADICTION * total;
}

const freeRuns = new Map<number, Uint8Array>();

/** The scrambler is linear: with its free run taken off, a block is the same in every slot. */
export function unslotted(odds: Float32Array, slot: number): Float32Array {
  if ((freeRuns.get(slot)?.length ?? 0) < odds.length)
    freeRuns.set(slot, scramble(new Uint8Array(odds.length), startState(slot)));
  const run = freeRuns.get(slot)!;
  return odds.map((each, bit) => (run[bit] === 0 ? each : -each));
}

export class BlockReader {
  private kept: Copies[] = [];
  private frame = 0;

  /** The soft bits of each carrier. */
  read(frame: readonly Float32Array[], firstSlot: number): (Block | null)[] {
    this.frame++;
    this.kept = this.kept.filter((each) => each.frame > this.frame - KEPT_FRAMES).slice(-KEPT_BLOCKS);
    return frame.map((heard, carrier) => {
      const odds = unslotted(heard, firstSlot + carrier);
      const bits = checkBlock(odds) ?? this.combine(odds);
      return bits && unpackBlock(bytesOf(descramble(bits, 0)));
    });
  }

  private combine(odds: Float32Array): Uint8Array | null {
    const leanings = leaningsOf(odds);
    const energy = dot(leanings, leanings);
    if (energy < LEAST_SURENESS * odds.length) return null;
    let [match, best]: [Copies | null, number] = [null, LEAST_LIKENESS];
    for (const other of this.kept) {
      const product = dot(leanings, other.leanings);
      const likeness = product < best * energy ? 0 : product / Math.sqrt(energy * dot(other.leanings, other.leanings));
      if (likeness > best) [match, best] = [other, likeness];
    }
    if (match?.bits && bearsOut(odds, match.bits)) return match.bits;
    if (match === null || match.bits !== null || match.copies.length === KEPT_COPIES) {
      this.kept.push({ copies: [odds], odds, leanings, frame: this.frame, bits: null });
      return null;
    }
    match.copies.push(odds);
    match.odds = match.odds.map((each, bit) => each + odds[bit]!);
    match.leanings = leaningsOf(match.odds);
    match.frame = this.frame;
    const bits = checkBlock(match.odds);
    if (bits === null || !match.copies.every((copy) => bearsOut(copy, bits))) return null;
    match.bits = bits;
    return bits;
  }
}
