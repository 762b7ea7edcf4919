// Turns what the station knows into hypotheses and expectations for each place in the band.
import { CallBook } from '../message/call-book.ts';
import type { Context } from './candidate-decoder.ts';
import {
  COMMON_HYPOTHESES,
  qsoHypotheses,
  stationHypotheses,
  type HeardStation,
  type Hypothesis,
  type Knowledge,
} from './hypotheses.ts';

/** A station that stays put is found within this of where it was. */
const SAME_PLACE_HZ = 4;
/** A partner that has moved, or a caller, is looked for this far from the frequencies in use. */
const FOCUS_HZ = 60;

// What a call costs, in bits, where it is expected; an unknown one costs about 25.
const EXPECTED_BITS = 2;
const MY_CALL_BITS = 5;
const HEARD_ELSEWHERE_BITS = 12;

export class Foreknowledge {
  private readonly knowledge: Knowledge;
  private readonly book = new CallBook();
  private readonly qso: Hypothesis[];
  private readonly stations: Map<HeardStation, Hypothesis[]>;
  private readonly calls = new Map<string, number>();
  private readonly grids = new Map<string, string>();

  constructor(knowledge: Knowledge) {
    this.knowledge = knowledge;
    this.book.prefer(knowledge.myCall, knowledge.dxCall);
    this.qso = qsoHypotheses(knowledge);
    this.stations = new Map(knowledge.heard.map((station) => [station, stationHypotheses(station)]));
    for (const { call, partner, grid } of knowledge.heard) {
      for (const known of partner === null ? [call] : [call, partner]) {
        this.book.remember(known);
        this.calls.set(known, HEARD_ELSEWHERE_BITS);
      }
      if (grid !== null) this.grids.set(call, grid);
    }
  }

  contextAt(offsetHz: number): Context {
    const { myCall, dxCall, focusHz, heard } = this.knowledge;
    const here = heard.filter((station) => Math.abs(station.offsetHz - offsetHz) <= SAME_PLACE_HZ);
    const isInFocus = focusHz.length === 0 || focusHz.some((hz) => Math.abs(hz - offsetHz) <= FOCUS_HZ);
    const qso = this.qso.filter(({ aPriori }) => isInFocus || aPriori <= 3);
    const partners = new Set(here.map(({ partner }) => partner));
    const senders = new Set(here.map(({ call }) => call));
    return {
      book: this.book,
      hypotheses: [...COMMON_HYPOTHESES, ...qso, ...here.flatMap((station) => this.stations.get(station)!)],
      isInformed: here.length > 0 || (isInFocus && qso.length > 0),
      expected: {
        to: (call) => (partners.has(call) ? EXPECTED_BITS : call === myCall ? MY_CALL_BITS : this.calls.get(call)),
        from: (call) => (senders.has(call) || call === dxCall ? EXPECTED_BITS : this.calls.get(call)),
        grid: (call) => this.grids.get(call),
      },
    };
  }
}
