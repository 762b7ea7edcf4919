// Whether a codeword is really there. A search that tries millions of words finds some that pass the CRC, so the test
// is on likelihood: the signal must favour this word over random tones by more bits than the message is surprising.
// By the union bound, a margin of m bits is reached by a wrong word in at most one candidate in 2^m.
import type { Kernels } from '../../../dsp/kernels.ts';
import { CODEWORD_BITS, encodeCodeword } from '../code/codeword.ts';
import { PAYLOAD_BITS, payloadFromBits, type Payload } from '../message/bits.ts';
import type { CallBook } from '../message/call-book.ts';
import { unpackMessage } from '../message/message.ts';
import { DATA, type Protocol } from '../protocol.ts';
import { LANES, type Demodulator } from './demodulator.ts';
import { surpriseOf, type Expectations, type Surprise } from './plausibility.ts';

export interface Verdict {
  payload: Payload;
  marginBits: number;
  /** The lane in which the word fits best. */
  lane: number;
}

/** The bits at which the addressee, the sender and the rest of a standard message end. */
const FIELD_ENDS = [29, 58, PAYLOAD_BITS];
/** The quick estimate is seldom this far below the full one. */
const QUICK_ALLOWANCE_BITS = 12;

export class Judge {
  private readonly kernels: Kernels;
  private readonly protocol: Protocol;
  private readonly demodulator: Demodulator;
  private readonly dataSymbols: number[];
  private readonly toneOfBits: number[];
  /** For each cell, the bits by which it is likelier than the mean of its symbol. */
  private readonly blindBits: Float32Array;
  /** The same, given the word's earlier symbols: by the chain rule these add up to the word's likelihood. */
  private readonly guidedBits: Float32Array;
  private readonly odds: Float32Array;
  private readonly evidence: Float32Array;
  private readonly fieldBits = new Float64Array(LANES * (FIELD_ENDS.length + 1));

  constructor(kernels: Kernels, protocol: Protocol, demodulator: Demodulator) {
    this.kernels = kernels;
    this.protocol = protocol;
    this.demodulator = demodulator;
    this.dataSymbols = protocol.frame.flatMap((tone, symbol) => (tone === DATA ? [symbol] : []));
    this.toneOfBits = protocol.toneBits.map((_, bits) => protocol.toneBits.indexOf(bits));
    this.blindBits = kernels.floats(LANES * kernels.run.CELLS.value);
    this.guidedBits = kernels.floats(this.blindBits.length);
    this.odds = kernels.floats(LANES * CODEWORD_BITS);
    this.evidence = kernels.floats(LANES);
  }

  /** Takes note of the likelihoods that the demodulator has just found, before a search changes them. */
  begin(): void {
    this.kernels.run.measureCellBits(this.blindBits.byteOffset);
    this.kernels.run.keepHindsight();
  }

  /** Null for a word that is no message, or falls short of `leastBits`. `restore` is called if the tracker was used. */
  weigh(
    codeword: Uint8Array,
    book: CallBook,
    expected: Expectations,
    leastBits: number,
    restore: () => void,
  ): Verdict | null {
    const { run } = this.kernels;
    this.measureFields(codeword, this.blindBits);
    if (Math.max(...this.fieldBits.subarray(-LANES)) < leastBits - QUICK_ALLOWANCE_BITS) return null;
    const payload = payloadFromBits(codeword) ^ this.protocol.scrambler;
    const message = unpackMessage(payload, book);
    if (message === null) return null;
    const surprise = surpriseOf(payload, message, expected);
    if (Math.max(...this.margins(surprise)) < leastBits - QUICK_ALLOWANCE_BITS) return null;
    if (!encodeCodeword(codeword).every((bit, index) => bit === codeword[index])) return null;

    for (let bit = 0; bit < CODEWORD_BITS; bit++)
      this.odds.fill(codeword[bit] === 1 ? 0 : Infinity, LANES * bit, LANES * (bit + 1));
    this.demodulator.loadLanes(null);
    run.bitsToPriors(this.odds.byteOffset);
    run.trackForward(this.evidence.byteOffset);
    run.useHindsight();
    run.measureCellBits(this.guidedBits.byteOffset);
    restore();
    this.measureFields(codeword, this.guidedBits);
    const marginBits = Math.max(...this.margins(surprise));
    return marginBits >= leastBits
      ? { payload, marginBits, lane: this.evidence.indexOf(Math.max(...this.evidence)) }
      : null;
  }

  /** By lane. A wrong word can share a likely field with the right one, so a field never counts in a word's favour. */
  private margins(surprise: Surprise): number[] {
    return Array.from(this.fieldBits.subarray(-LANES), (parityBits, lane) =>
      surprise.reduce(
        (sum, bits, field) => sum + Math.min(0, this.fieldBits[LANES * field + lane]! - bits),
        parityBits,
      ),
    );
  }

  /** Adds up, by lane, what the symbols of each field say for the word, and last those of the CRC and parity bits. */
  private measureFields(codeword: Uint8Array, cellBits: Float32Array): void {
    const { bitsPerSymbol, toneCount } = this.protocol;
    this.fieldBits.fill(0);
    for (let index = 0, field = 0; index < this.dataSymbols.length; index++) {
      let bits = 0;
      for (let place = 0; place < bitsPerSymbol; place++) bits = 2 * bits + codeword[index * bitsPerSymbol + place]!;
      if ((index + 0.5) * bitsPerSymbol > (FIELD_ENDS[field] ?? Infinity)) field++;
      const cell = this.dataSymbols[index]! * toneCount + this.toneOfBits[bits]!;
      for (let lane = 0; lane < LANES; lane++) this.fieldBits[LANES * field + lane]! += cellBits[LANES * cell + lane]!;
    }
  }
}
