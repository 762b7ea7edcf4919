// From tone likelihoods to codewords: belief propagation, taking turns with the tracker, and then ordered statistics.
import type { Kernels } from '../../../dsp/kernels.ts';
import { CODEWORD_BASIS, CODEWORD_BITS } from '../code/codeword.ts';
import { PARITY_CHECKS } from '../code/ldpc-tables.ts';
import { PAYLOAD_BITS, payloadToBits } from '../message/bits.ts';
import type { Protocol } from '../protocol.ts';
import { LANES } from './demodulator.ts';
import type { Hypothesis } from './hypotheses.ts';

export interface SearchEffort {
  /** How often the tracker is run again with what the code has learnt. */
  turns: number;
  /** The turns after which ordered statistics are tried. */
  orderedTurns: readonly number[];
  /** How far they search; the number of words tried grows about as its cube. */
  orderedBudget: number;
}

/** Told each codeword found, one bit a byte. Returns true to end the search. */
export type Proposal = (codeword: Uint8Array, hypothesis: Hypothesis) => boolean;

const WORD_INTEGERS = 8;
const ASSUMED_ODDS = 1e6;
/** Rounds of belief propagation in one turn. */
const ROUNDS_PER_TURN = 3;
/** How much of the running mean of the beliefs is kept from round to round. */
const BELIEF_MEMORY = 0.7;

function loadCode(kernels: Kernels): void {
  const seen = new Uint8Array(CODEWORD_BITS);
  const edges = PARITY_CHECKS.flat().map((bit) => 4 * bit + seen[bit]!++);
  const starts = PARITY_CHECKS.reduce((list, check) => [...list, list.at(-1)! + check.length], [0]);
  kernels.run.setParityChecks(
    CODEWORD_BITS,
    PARITY_CHECKS.length,
    kernels.integers(starts).byteOffset,
    kernels.integers(edges).byteOffset,
  );
  const rows = new Int32Array(PAYLOAD_BITS * WORD_INTEGERS);
  CODEWORD_BASIS.forEach((row, index) => {
    row.forEach((value, bit) => (rows[index * WORD_INTEGERS + (bit >> 5)]! |= value << (bit & 31)));
  });
  kernels.run.setGenerator(kernels.integers(rows).byteOffset, PAYLOAD_BITS, CODEWORD_BITS);
}

export class CodewordSearch {
  private readonly kernels: Kernels;
  private readonly protocol: Protocol;
  private readonly assumptions = new WeakMap<Hypothesis, Float32Array>();
  // Each holds four lanes for every bit.
  private readonly assumed: Float32Array;
  private readonly heard: Float32Array;
  private readonly extrinsic: Float32Array;
  private readonly beliefs: Float32Array;
  private readonly average: Float32Array;
  private readonly evidence: Float32Array;
  private readonly words: Int32Array;
  private readonly costs: Float32Array;
  private readonly codeword = new Uint8Array(CODEWORD_BITS);

  constructor(kernels: Kernels, protocol: Protocol) {
    const perBit = (): Float32Array => kernels.floats(LANES * CODEWORD_BITS);
    this.kernels = kernels;
    this.protocol = protocol;
    this.assumed = perBit();
    this.heard = perBit();
    this.extrinsic = perBit();
    this.beliefs = perBit();
    this.average = perBit();
    this.evidence = kernels.floats(LANES);
    this.costs = kernels.floats(kernels.run.BEST_WORDS.value);
    this.words = kernels.integers(new Int32Array(this.costs.length * WORD_INTEGERS));
    loadCode(kernels);
  }

  /** Searches the views that the tracker holds, with one hypothesis a lane. */
  run(hypotheses: readonly Hypothesis[], effort: SearchEffort, isTracked: boolean, propose: Proposal): boolean {
    const { run } = this.kernels;
    const [assumed, heard, extrinsic] = [this.assumed.byteOffset, this.heard.byteOffset, this.extrinsic.byteOffset];
    for (let lane = 0; lane < LANES; lane++) {
      const odds = this.oddsOf(hypotheses[lane] ?? hypotheses[0]!);
      for (let bit = 0; bit < CODEWORD_BITS; bit++) this.assumed[LANES * bit + lane] = odds[bit]!;
    }
    run.resetBeliefs();
    let settled = 0;
    for (let turn = 0; turn <= effort.turns; turn++) {
      run.extrinsicOdds(assumed, extrinsic);
      run.bitsToPriors(extrinsic);
      if (turn > 0 || !isTracked) {
        run.trackForward(this.evidence.byteOffset);
        run.trackBackward();
      }
      run.likelihoodsToBits(extrinsic, heard);
      run.informBits(heard, assumed);
      for (let round = 0; round < ROUNDS_PER_TURN; round++) {
        const solved = run.propagateBeliefs(this.beliefs.byteOffset) & ~settled;
        run.averageBeliefs(this.beliefs.byteOffset, turn + round === 0 ? 0 : BELIEF_MEMORY, this.average.byteOffset);
        settled |= solved;
        for (let lane = 0; lane < hypotheses.length; lane++) {
          if ((solved >> lane) & 1 && propose(this.believed(lane), hypotheses[lane]!)) return true;
        }
      }
      if (!effort.orderedTurns.includes(turn)) continue;
      if (hypotheses.some((hypothesis, lane) => this.order(lane, effort.orderedBudget, hypothesis, propose)))
        return true;
    }
    return false;
  }

  private oddsOf(hypothesis: Hypothesis): Float32Array {
    let odds = this.assumptions.get(hypothesis);
    if (odds === undefined) {
      const mask = payloadToBits(hypothesis.mask);
      const bits = payloadToBits(hypothesis.bits ^ this.protocol.scrambler);
      odds = Float32Array.from({ length: CODEWORD_BITS }, (_, bit) =>
        mask[bit] === 1 ? ASSUMED_ODDS ** (1 - 2 * bits[bit]!) : 1,
      );
      this.assumptions.set(hypothesis, odds);
    }
    return odds;
  }

  private believed(lane: number): Uint8Array {
    for (let bit = 0; bit < CODEWORD_BITS; bit++) this.codeword[bit] = this.beliefs[LANES * bit + lane]! < 0 ? 1 : 0;
    return this.codeword;
  }

  private order(lane: number, budget: number, hypothesis: Hypothesis, propose: Proposal): boolean {
    const { words, costs, codeword } = this;
    const inLane = (array: Float32Array): number => array.byteOffset + 4 * lane;
    // prettier-ignore
    this.kernels.run.decodeOrdered(inLane(this.average), inLane(this.heard), inLane(this.assumed), budget,
      words.byteOffset, costs.byteOffset);
    for (let place = 0; place < costs.length && costs[place]! < Infinity; place++) {
      for (let bit = 0; bit < CODEWORD_BITS; bit++)
        codeword[bit] = (words[place * WORD_INTEGERS + (bit >> 5)]! >> (bit & 31)) & 1;
      if (propose(codeword, hypothesis)) return true;
    }
    return false;
  }
}
