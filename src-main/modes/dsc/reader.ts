// Finds the DSC calls in one signal.
import { DSC_ENDINGS, DSC_FORMATS, type DscCall, type HeardCall } from '../../../src-shared/dsc.ts';
import { mean, peakIndex } from '../../dsp/statistics.ts';
import type { FskReader } from '../fsk/receiver.ts';
import { BAUD } from '../fsk/signal.ts';
import type { Stretch } from '../fsk/track.ts';
import { CHARACTER_BITS, CHARACTERS, DX_PHASING, REPEAT_SLOTS, RX_PHASING } from './code.ts';
import { parseCall, refinedPosition } from './fields.ts';
import { checkedSymbols, endingWeight, only, weightOf, weightsOf } from './symbols.ts';

const PAIR_BITS = 2 * CHARACTER_BITS;
const PHASING = [
  ...DX_PHASING.map((symbol, pair) => ({ symbol, at: pair * PAIR_BITS })),
  ...RX_PHASING.map((symbol, pair) => ({ symbol, at: pair * PAIR_BITS + CHARACTER_BITS })),
];
const PHASING_BITS = RX_PHASING.length * PAIR_BITS;
/** A clean character is worth 6.9, and M.493 locks on any three. */
const LEAST_PHASING = 19;
/** Pairs are counted from the first of the phasing. The format fills two. */
const FORMAT_PAIR = DX_PHASING.length;
const CONTENT_PAIR = FORMAT_PAIR + 2;
/** From an all-ships call with one channel to a telephone call with the longest number, and a little more. */
const CONTENT_LENGTHS = { least: 11, most: 34 };
const EXPANSION_LENGTHS = { least: 5, most: 20 };
/** The end of sequence, the ECC, and the end of sequence twice more. */
const CLOSING_PAIRS = 4;
/** Two clean copies of the four, and three. */
const LEAST_ENDING = 1e4;
const SURE_ENDING = 1e8;
/** Or a call whose ECC fails could run on past its end, into noise that mends it. 122 is also a telecommand. */
const isContent = (symbol: number): boolean => symbol !== 117 && symbol !== 127;
/** An M.821 expansion opens with one of these. */
const isExpansion = (symbol: number): boolean => symbol >= 100 && symbol <= 106;

/** A phasing sequence that was heard, and how far the call behind it has been looked at. */
interface Lock {
  bit: number;
  /** Turns the odds of the higher tone into those of a 1. */
  sign: number;
  score: number;
  seconds: number;
  /** The first pair of the part in hand, the call or its expansion, and the next at which that may end. */
  firstPair: number;
  endPair: number;
  call: DscCall | null;
  heard: { centreHz: number; snrDb: number }[];
}

export class DscReader implements FskReader {
  private readonly emit: (call: HeardCall) => void;
  /** The start of a recording may have cut off all the phasing but its end. */
  private readonly odds: number[] = Array.from({ length: PHASING_BITS / 2 }, () => 0);
  private searched = 0;
  private locks: Lock[] = [];
  private endSeconds = 0;
  private latest = { centreHz: 0, snrDb: 0 };

  constructor(emit: (call: HeardCall) => void) {
    this.emit = emit;
  }

  get isReading(): boolean {
    return this.locks.length > 0;
  }

  read({ odds, seconds, centreHz, snrDb }: Stretch): void {
    this.latest = { centreHz, snrDb };
    for (const { call, heard } of this.locks) if (call === null) heard.push(this.latest);
    this.endSeconds = seconds;
    this.take(odds);
  }

  close(): void {
    this.take(new Float32Array((CLOSING_PAIRS + 2) * PAIR_BITS));
    for (const lock of this.locks) this.report(lock);
    this.locks = [];
  }

  private take(odds: Float32Array): void {
    this.odds.push(...odds);
    this.endSeconds += odds.length / BAUD;
    for (; this.searched + PHASING_BITS <= this.odds.length; this.searched++) this.search(this.searched);
    const over = this.locks.filter((lock) => !this.follow(lock));
    this.locks = this.locks.filter((lock) => !over.includes(lock));
    for (const lock of over) this.report(lock);
    const spent = Math.min(this.searched, ...this.locks.map(({ bit }) => bit));
    this.odds.splice(0, spent);
    this.searched -= spent;
    for (const lock of this.locks) lock.bit -= spent;
  }

  private search(bit: number): void {
    const { odds } = this;
    const scores = [0, 0];
    for (const { symbol, at } of PHASING) {
      // A quick look first: most places are like neither polarity.
      let [match, size] = [0, 0];
      for (let place = 0; place < CHARACTER_BITS; place++) {
        match += (2 * CHARACTERS[symbol]![place]! - 1) * odds[bit + at + place]!;
        size += Math.abs(odds[bit + at + place]!);
      }
      if (size - Math.abs(match) < 10)
        scores[Number(match > 0)]! += Math.max(0, Math.log(weightOf(symbol, odds, bit + at, Math.sign(match))));
    }
    const score = Math.max(...scores);
    if (score < LEAST_PHASING) return;
    // The DX phasing also matches itself a few pairs off.
    const isRival = (lock: Lock): boolean => bit - lock.bit < PHASING_BITS;
    if (this.locks.some((lock) => isRival(lock) && lock.score >= score)) return;
    this.locks = this.locks.filter((lock) => !isRival(lock));
    this.locks.push({
      bit,
      sign: scores[1] === score ? 1 : -1,
      score,
      seconds: Math.max(0, this.endSeconds - (odds.length - bit) / BAUD),
      firstPair: CONTENT_PAIR,
      endPair: CONTENT_PAIR + CONTENT_LENGTHS.least,
      call: null,
      heard: [this.latest],
    });
  }

  /** Tries each end that has come in since the last time. Returns whether there is more to wait for. */
  private follow(lock: Lock): boolean {
    for (; lock.bit + (lock.endPair + CLOSING_PAIRS) * PAIR_BITS <= this.odds.length; lock.endPair++) {
      const { call, firstPair, endPair } = lock;
      if (endPair - firstPair > (call === null ? CONTENT_LENGTHS : EXPANSION_LENGTHS).most) return false;
      if (call !== null && !isExpansion(peakIndex(this.weights(lock, [firstPair])))) return false;
      const symbols = this.symbolsOf(lock);
      if (symbols === null && endingWeight(this.endingOf(lock)) > SURE_ENDING) return false;
      if (symbols === null) continue;
      if (call !== null) {
        call.position = refinedPosition(call.position!, symbols) ?? call.position;
        return false;
      }
      lock.call = parseCall(symbols);
      if (lock.call === null) continue;
      if (lock.call.position === null) return false;
      lock.firstPair = endPair + CLOSING_PAIRS;
      lock.endPair = lock.firstPair + EXPANSION_LENGTHS.least - 1;
    }
    return true;
  }

  /** Of a symbol that is sent in each of `pairs` and again five slots later, and in `lastPairs` only once. */
  private weights({ bit, sign }: Lock, pairs: number[], lastPairs: number[] = []): Float64Array {
    const placeOf = (pair: number): number => bit + pair * PAIR_BITS;
    const repeats = pairs.map((pair) => placeOf(pair) + REPEAT_SLOTS * CHARACTER_BITS);
    return weightsOf(this.odds, [...[...pairs, ...lastPairs].map(placeOf), ...repeats], sign);
  }

  private endingOf(lock: Lock): Float64Array {
    return this.weights(lock, [lock.endPair], [lock.endPair + 2, lock.endPair + 3]);
  }

  /** Those of the part in hand, without the ECC, if it ends at `endPair` and its ECC holds. */
  private symbolsOf(lock: Lock): number[] | null {
    const { firstPair, endPair, call } = lock;
    const ending = this.endingOf(lock);
    if (endingWeight(ending) < LEAST_ENDING) return null;
    const format = only((symbol) => symbol in DSC_FORMATS, this.weights(lock, [FORMAT_PAIR, FORMAT_PAIR + 1]));
    const places = [
      ...(call === null ? [format] : []),
      ...Array.from({ length: endPair - firstPair }, (_, index) =>
        only(isContent, this.weights(lock, [firstPair + index])),
      ),
      only((symbol) => symbol in DSC_ENDINGS, ending),
      this.weights(lock, [endPair + 1]),
    ];
    const symbols = checkedSymbols(places)?.slice(0, -1) ?? null;
    return symbols === null || call !== null || this.isFormatSure(lock, symbols[0]!) ? symbols : null;
  }

  /** Distress and all-ships calls have no address to guard them, so M.493 wants their format read twice. */
  private isFormatSure(lock: Lock, format: number): boolean {
    const readings = [FORMAT_PAIR, FORMAT_PAIR + 1].flatMap((pair) =>
      [0, REPEAT_SLOTS].map((slots) =>
        weightOf(format, this.odds, lock.bit + pair * PAIR_BITS + slots * CHARACTER_BITS, lock.sign),
      ),
    );
    const needed = format === 112 || format === 116 ? 2 : 1;
    return readings.filter((weight) => weight > 8).length >= needed;
  }

  private report({ call, seconds, heard }: Lock): void {
    if (call === null) return;
    const [centreHz, snrDb] = [mean(heard.map((each) => each.centreHz)), mean(heard.map((each) => each.snrDb))];
    this.emit({ ...call, seconds, centreHz, snrDb });
  }
}
