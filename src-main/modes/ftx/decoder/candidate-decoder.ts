// One candidate, from its place to a message or nothing. Cheap tests come first, so that few reach the costly ones.
import type { CallBook } from '../message/call-book.ts';
import { CodewordSearch, type Proposal } from './codeword-search.ts';
import { LANES, type Demodulator } from './demodulator.ts';
import type { Level } from './depth.ts';
import { ANYTHING, type Hypothesis } from './hypotheses.ts';
import { Judge, type Verdict } from './judge.ts';
import type { Expectations } from './plausibility.ts';
import type { Place, SlotSpectrum } from './slot-spectrum.ts';

/** What is known that bears on one place in the band. */
export interface Context {
  book: CallBook;
  expected: Expectations;
  hypotheses: readonly Hypothesis[];
  /** Whether some of them assume a call, so that a much weaker signal is worth a search. */
  isInformed: boolean;
}

export interface Finding extends Verdict {
  place: Place;
  aPriori: number;
  isDoubtful: boolean;
}

/** The least margin of a decode; see `judge.ts`. At 14 bits, noise gives well under one false decode in 1000 slots. */
const LEAST_MARGIN_BITS = 14;
/** Where calls are assumed, far more and far weaker candidates are searched, and each is a chance to be wrong. */
const INFORMED_MARGIN_BITS = 18;
/** A margin within this of the least is marked as doubtful. */
const DOUBT_BITS = 4;
/** A candidate whose sync score has fallen to this share of the level's was the shadow of a signal since removed. */
const SYNC_KEPT = 0.7;
/** Just above what noise reaches. */
const INFORMED_EVIDENCE_BITS = 10;
/**
 * A signal this clear that does not decode has probably had its message changed on the way, as operators do in the
 * first seconds of a slot. It is tried again from these fractions of the frame.
 */
const CLEAR_SYNC_SCORE = 12;
const CLEAR_INFORMATION_BITS = 110;
const RESTARTS = [0.22, 0.38];
const OPEN_LANES = Array.from({ length: LANES }, () => ANYTHING);

export class CandidateDecoder {
  private readonly demodulator: Demodulator;
  private readonly search: CodewordSearch;
  private readonly judge: Judge;
  private readonly restarts: number[];
  private isClear = false;

  constructor({ kernels, protocol }: SlotSpectrum, demodulator: Demodulator) {
    this.demodulator = demodulator;
    this.restarts = RESTARTS.map((fraction) => Math.round(fraction * protocol.frame.length));
    this.search = new CodewordSearch(kernels, protocol);
    this.judge = new Judge(kernels, protocol, demodulator);
  }

  decode(place: Place, level: Level, context: Context): Finding | null {
    this.isClear = false;
    let finding = this.decodeFrom(0, place, level, context);
    if (!this.isClear || level.assuming === null) return finding;
    for (const from of this.restarts) finding ??= this.decodeFrom(from, place, level, context);
    return finding;
  }

  private decodeFrom(firstSymbol: number, place: Place, level: Level, context: Context): Finding | null {
    const { demodulator } = this;
    const syncScore = demodulator.open(place, firstSymbol);
    if (syncScore <= (context.isInformed ? 0 : SYNC_KEPT * level.syncScore)) return null;
    demodulator.demodulate();
    const best = demodulator.bestLane();
    if (demodulator.evidence[best]! < (context.isInformed ? INFORMED_EVIDENCE_BITS : level.evidenceBits)) return null;
    demodulator.finish();
    const isPromising = demodulator.information[best]! >= level.informationBits;
    if (!isPromising && !context.isInformed) return null;
    this.isClear = syncScore >= CLEAR_SYNC_SCORE && demodulator.information[best]! >= CLEAR_INFORMATION_BITS;
    this.judge.begin();

    let finding: Finding | null = null;
    let loaded: number | null = null;
    const leastBits = context.isInformed ? INFORMED_MARGIN_BITS : LEAST_MARGIN_BITS;
    const propose: Proposal = (codeword, { aPriori }) => {
      const restore = (): void => demodulator.loadLanes(loaded);
      const verdict = this.judge.weigh(codeword, context.book, context.expected, leastBits, restore);
      if (verdict === null) return false;
      const { start, tone } = demodulator.views[verdict.lane]!;
      finding = {
        ...verdict,
        place: { start, tone },
        aPriori,
        isDoubtful: verdict.marginBits < leastBits + DOUBT_BITS,
      };
      return true;
    };
    if (isPromising && this.search.run(OPEN_LANES, level.open, true, propose)) return finding;
    if (level.assuming === null) return null;
    loaded = best;
    demodulator.loadLanes(best);
    const hypotheses = context.hypotheses.filter(({ aPriori }) => isPromising || aPriori > 1);
    for (let first = 0; first < hypotheses.length; first += LANES) {
      if (this.search.run(hypotheses.slice(first, first + LANES), level.assuming, false, propose)) break;
    }
    return finding;
  }
}
