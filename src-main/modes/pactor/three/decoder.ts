// From symbols to a packet's field. The phase detector and the Viterbi decoder take turns, each told what the other found.
import type { Complex } from '../../../dsp/baseband.ts';
import type { Kernels } from '../../../dsp/kernels.ts';
import { bytesOf, crcSyndrome, hardBits } from '../../link/bytes.ts';
import { payloadBytes, TRAILER_BYTES, type Format } from '../packet.ts';
import type { CarrierState } from './channel.ts';
import { codingOf, GENERATORS, parityOf, PUNCTURED, whiten, type Coding } from './coding.ts';
import type { Header } from './headers.ts';
import { headTurns, levelOf, rowsIn, turnsByValue, WORD_SYMBOLS } from './protocol.ts';

export interface Heard {
  header: Header;
  carriers: Complex[];
  channel: CarrierState[];
}

export interface Decoded {
  field: Uint8Array | null;
  /** For each bit on the air, what this copy alone says of it. */
  odds: Float32Array;
}

const MOST_SYMBOLS = 336;
const MOST_STEPS = 10_240;
const MOST_PATHS = 64 * (MOST_STEPS + 1);
/** Rounds are limited by the time that they take before the answer is due. */
const MOST_ROUNDS = 8;
const MOST_STEPS_IN_ALL = 4 * MOST_STEPS;
/** A Viterbi decoder's soft output is too sure by about this. */
const TRUST = 0.75;
const MOST_ODDS = 12;
/** Above this the detector's 32 phases are too coarse. */
const MOST_SNR = 50;
/** Real modems do not always start or end in state 0, so only every other round favours it. */
const FAVOUR = 12;
/** A failed decoding passes the CRC once in 65 536 times, but always has bits that could as well be the other way. */
const LEAST_SURENESS = 1;
/** The header's word for a step is not taken as quite certain. */
const HEAD_DOUBT = 0.02;

const bounded = (odds: number): number => Math.max(-MOST_ODDS, Math.min(MOST_ODDS, odds));

function signsFor(kernels: Kernels, constraint: 7 | 9): Float32Array {
  const half = 2 ** (constraint - 2);
  const signs = kernels.floats(2 * half);
  signs.forEach(
    (_, at) => (signs[at] = 1 - 2 * parityOf((2 * (at % half)) & GENERATORS[constraint][Math.floor(at / half)]!)),
  );
  return signs;
}

export class Decoder {
  private readonly kernels: Kernels;
  private readonly signs: Record<7 | 9, Float32Array>;
  private readonly steps: Record<'re' | 'im' | 'wanders' | 'chances' | 'evidence', Float32Array>;
  private readonly trellis: Record<'odds' | 'paths' | 'coded' | 'inputs', Float32Array>;

  constructor(kernels: Kernels) {
    const [re, im, wanders, chances, evidence] = [1, 1, 1, 4, 4].map((each) => kernels.floats(each * MOST_SYMBOLS));
    this.kernels = kernels;
    this.signs = { 7: signsFor(kernels, 7), 9: signsFor(kernels, 9) };
    this.steps = { re: re!, im: im!, wanders: wanders!, chances: chances!, evidence: evidence! };
    this.trellis = {
      odds: kernels.floats(2 * MOST_STEPS),
      paths: kernels.floats(MOST_PATHS),
      coded: kernels.floats(2 * MOST_STEPS),
      inputs: kernels.floats(MOST_STEPS),
    };
  }

  /** `earlier` is what other copies have said of each bit on the air. */
  decode(heard: Heard, earlier?: Float32Array): Decoded {
    const { format } = heard.header;
    const coding = codingOf(format);
    const rounds = Math.min(MOST_ROUNDS, Math.floor((2 * MOST_STEPS_IN_ALL) / coding.places.length));
    const known = new Float32Array(coding.bitsOnAir);
    const odds = this.detect(heard, known);
    for (let round = 0; round < rounds; round++) {
      const latest = round === 0 ? odds : this.detect(heard, known);
      const field = this.correct(
        earlier?.map((each, bit) => each + latest[bit]!) ?? latest,
        format,
        round % 2 === 0 ? FAVOUR : 0,
      );
      if (field !== null) return { field, odds };
      this.learn(coding, known, earlier);
    }
    return { field: null, odds };
  }

  /** The logarithm of the odds of a 0 for each bit on the air, leaving out what is `known` of that bit itself. */
  private detect({ header, carriers, channel }: Heard, known: Float32Array): Float32Array {
    const { format } = header;
    const { tones, bitsPerSymbol } = levelOf(format);
    const [zero = 0, one = 0, two = 0, three = 0] = turnsByValue(format);
    const { re, im, wanders, chances, evidence } = this.steps;
    const odds = new Float32Array(known.length);
    const ratios = known.map((each) => Math.exp(bounded(each)));
    const [rows, rowBits] = [rowsIn(format), tones.length * bitsPerSymbol];
    carriers.forEach((carrier, rank) => {
      const count = carrier.re.length;
      const first = 4 * (count - rows);
      this.load(carrier, channel[rank]!, headTurns(format, header.parity, tones[rank]!));
      for (let at = first, bit = rank * bitsPerSymbol; at < 4 * count; at += 4, bit += rowBits) {
        const [a, b] = [ratios[bit]!, bitsPerSymbol === 1 ? 0 : ratios[bit + 1]!];
        const scale = 1 / ((1 + a) * (1 + b));
        chances[at + zero] = scale * (bitsPerSymbol === 1 ? a : a * b);
        chances[at + one] = scale * (bitsPerSymbol === 1 ? 1 : a);
        if (bitsPerSymbol === 1) continue;
        chances[at + two] = scale * b;
        chances[at + three] = scale;
      }
      this.kernels.run.weighPhaseSteps(
        re.byteOffset,
        im.byteOffset,
        wanders.byteOffset,
        count,
        chances.byteOffset,
        evidence.byteOffset,
      );
      for (let at = first, bit = rank * bitsPerSymbol; at < 4 * count; at += 4, bit += rowBits) {
        const [e00, e01] = [evidence[at + zero]!, evidence[at + one]!];
        if (bitsPerSymbol === 1) odds[bit] = bounded(Math.log(e00 / e01));
        else {
          const [e10, e11, a, b] = [evidence[at + two]!, evidence[at + three]!, ratios[bit]!, ratios[bit + 1]!];
          odds[bit] = bounded(Math.log((e00 * b + e01) / (e10 * b + e11)));
          odds[bit + 1] = bounded(Math.log((e00 * a + e10) / (e01 * a + e11)));
        }
      }
    });
    return odds;
  }

  private load(carrier: Complex, { noise, snrs, wanders }: CarrierState, head: number[]): void {
    const { re, im, chances } = this.steps;
    for (let at = 0; at < snrs.length; at++) {
      const scale = (2 * Math.LOG2E * Math.min(snrs[at]!, MOST_SNR)) / Math.sqrt(snrs[at]! * noise);
      re[at] = scale * carrier.re[at]!;
      im[at] = scale * carrier.im[at]!;
    }
    this.steps.wanders.set(wanders);
    chances.fill(0).fill(HEAD_DOUBT, 0, 4 * (1 + head.length));
    // How the zeros after CS3 are keyed has not been published.
    head.slice(0, WORD_SYMBOLS).forEach((turn, symbol) => (chances[4 * (1 + symbol) + turn] = 1));
  }

  private correct(onAir: Float32Array, format: Format, favour: number): Uint8Array | null {
    const { constraint, places } = codingOf(format);
    const { odds, paths, coded, inputs } = this.trellis;
    const { run } = this.kernels;
    for (let bit = 0; bit < places.length; bit++) odds[bit] = places[bit] === PUNCTURED ? 0 : onAir[places[bit]!]!;
    run.setConvolution(2 ** (constraint - 1), this.signs[constraint].byteOffset);
    run.decodeConvolution(
      odds.byteOffset,
      places.length / 2,
      favour,
      paths.byteOffset,
      coded.byteOffset,
      inputs.byteOffset,
    );
    const fieldOdds = inputs.subarray(0, 8 * (payloadBytes(format) + TRAILER_BYTES));
    if (!fieldOdds.every((each) => Math.abs(each) >= LEAST_SURENESS)) return null;
    const field = whiten(bytesOf(hardBits(fieldOdds)));
    return crcSyndrome(field) === 0 ? field : null;
  }

  /** What the code, and the other copies, add to each bit on the air. */
  private learn({ places }: Coding, known: Float32Array, earlier?: Float32Array): void {
    const { odds, coded } = this.trellis;
    for (let bit = 0; bit < places.length; bit++) {
      const place = places[bit]!;
      if (place !== PUNCTURED) known[place] = TRUST * (coded[bit]! - odds[bit]!) + (earlier?.[place] ?? 0);
    }
  }
}
