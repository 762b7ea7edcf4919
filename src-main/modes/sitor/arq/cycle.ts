// Keeps the 450 ms cycle. The end of the master's burst keeps its place in it, and so does the start of the slave's,
// whichever of them is sending text. The slave follows the master's clock, frequency and polarity.
import { Baseband } from '../../../dsp/baseband.ts';
import { FSK_RMS } from '../../../dsp/fsk.ts';
import { toDb } from '../../../dsp/statistics.ts';
import type { LinkQuality } from '../../../../src-shared/link.ts';
import type { Routine } from '../../link/modem.ts';
import type { Port } from '../../link/port.ts';
import { shownDb } from '../../link/quality.ts';
import { snrDbOf } from '../../fsk/odds.ts';
import {
  BIT_TICKS,
  CENTRE_HZ,
  keyBits,
  levelsAt,
  levelsOf,
  mistuningHz,
  SHIFT_HZ,
  swapped,
  TICK_SAMPLES,
  type Levels,
} from '../../fsk/signal.ts';
import { bitsOfWords, RQ } from '../code.ts';
import { BLOCK_TICKS, BLOCK_WORDS, CYCLE_TICKS, WORD_TICKS, type Heard } from './blocks.ts';
import { bitStarts, lateness, LINK_RISK, SLACK_TICKS, softBurst, wordsIn } from './burst.ts';

/** How far the other station may be off frequency. */
export const MOST_OFFSET_HZ = 120;
/** The other station needs this long to go from sending to receiving. */
const LEAST_TURN_TICKS = 25;
/** Enough to follow a burst's timing and tuning by. */
const LOOSE_RISK = 0.3;
const GAIN = { timing: 0.35, rate: 0.04, tuning: 0.2, noise: 0.15 };

export const openBaseband = (): Baseband =>
  new Baseband({ centreHz: CENTRE_HZ, decimation: TICK_SAMPLES, cutoffHz: 400, reach: 48, keptSeconds: 4 });

/** Where the other station is: the tick at which its next burst starts, if it is slave, or ends, if it is master. */
export interface Place {
  tick: number;
  offsetHz: number;
  isInverted: boolean;
}

/** From a burst's levels, bit by bit. The constellation shows the two tones against one another. */
export function qualityOf(bits: Levels, power: number, noise: number, offsetHz: number): LinkQuality {
  const snrDb = snrDbOf(bits, power, noise);
  const peaks = [bits.low, bits.high].map((levels) => Math.max(...levels) ** 2);
  const size = Math.sqrt(power + noise) || 1;
  return {
    snrDb: shownDb(snrDb),
    offsetHz: Math.round(offsetHz),
    carriers: peaks.map((peak, tone) => ({
      hz: Math.round(CENTRE_HZ + offsetHz + (tone - 0.5) * SHIFT_HZ),
      snrDb: shownDb(snrDb + toDb((2 * peak) / (peaks[0]! + peaks[1]!))),
      success: null,
    })),
    constellation: Array.from(bits.high, (level, bit) => [level, bits.low[bit]!])
      .flat()
      .map((level) => Math.round((100 * level) / size) / 100),
  };
}

/** A link is `listen` and `send` by turns. */
export class Cycle {
  /** Of the last burst that could be read. */
  quality: LinkQuality | null = null;
  private readonly port: Port;
  private readonly place: Place;
  /** The end of our last burst, if we are master. */
  private ownEnd: number | null;
  private period = CYCLE_TICKS;
  private noise: number | null = null;
  private readBursts = 0;
  /** The soft bits of the last burst, and of the last block that could not be read. */
  private odds: Float32Array = new Float32Array(0);
  private unread: Float32Array | null = null;

  constructor(port: Port, place: Place, ownEnd: number | null = null) {
    this.port = port;
    this.place = { ...place };
    this.ownEnd = ownEnd;
  }

  /** Where a master's next call would end. */
  get nextEnd(): number {
    return this.ownEnd! + CYCLE_TICKS;
  }

  /** A control signal if `expected` is given, and otherwise a block. */
  *listen(expected?: readonly number[], mostRisk = LINK_RISK): Routine<Heard> {
    const { port, place, ownEnd } = this;
    const words = expected === undefined ? BLOCK_WORDS : 1;
    const start = place.tick - (ownEnd === null ? words * WORD_TICKS : 0);
    const due = ownEnd === null ? Infinity : this.nextEnd - (words === 1 ? BLOCK_TICKS : WORD_TICKS) - port.leadTicks;
    yield* port.untilHeard(Math.min(due, start + words * WORD_TICKS + SLACK_TICKS));

    const from = Math.round(start) - SLACK_TICKS;
    const signal = port.baseband.take(from, words * WORD_TICKS + 2 * SLACK_TICKS + BIT_TICKS, place.offsetHz);
    const tones = levelsOf(signal);
    const levels = place.isInverted ? swapped(tones) : tones;
    const late = lateness(levels, SLACK_TICKS, words) + Math.round(start) - start;
    const best = start - from + late / 2;
    this.noise ??= softBurst(levels, best, words, 0).noise;
    const { odds, power, noise } = softBurst(levels, best, words, this.noise);
    const isThere = wordsIn(odds, LOOSE_RISK, expected).filter((word) => word !== null).length > words / 2;
    // With no burst there the noise measures too low, and would at last pass for one.
    if (isThere || noise > this.noise)
      this.noise += GAIN.noise * (Math.min(noise, 4 * this.noise || noise) - this.noise);
    this.odds = odds;

    if (isThere) {
      const starts = bitStarts(best, words);
      const early = 1 / ++this.readBursts;
      place.tick += Math.max(GAIN.timing, early) * late;
      place.offsetHz += Math.max(GAIN.tuning, early) * mistuningHz(signal, tones, starts);
      if (ownEnd === null && early < 1) this.period += GAIN.rate * late;
      this.quality = qualityOf(levelsAt(tones, starts), power, noise, place.offsetHz);
    }
    place.tick += this.period;
    return wordsIn(odds, mostRisk, expected);
  }

  /** A block of text. If it has been asked for again, and is still in doubt, its last copy is added to it. */
  *listenForText(isRepeat: boolean): Routine<Heard> {
    const heard = yield* this.listen();
    if (!isRepeat) this.unread = null;
    const { odds, unread } = this;
    if (!heard.includes(null) || wordsIn(odds, 0.7).includes(RQ)) return heard;
    this.unread = odds;
    if (unread === null) return heard;
    // Each copy must bear the sum out, for one of them may have been something else.
    const both = wordsIn(
      odds.map((each, bit) => each + unread[bit]!),
      LINK_RISK / 5,
    );
    const alone = [odds, unread].map((copy) => wordsIn(copy, LINK_RISK));
    return both.map((word, at) => (alone.every((copy) => (copy[at] ?? word) === word) ? word : null));
  }

  /** The words are asked for at the last moment. With none, the turn passes in silence. */
  *send(compose: () => readonly number[]): Routine {
    const { port, place } = this;
    let start = place.tick - this.period + Math.max(LEAST_TURN_TICKS, port.leadTicks + SLACK_TICKS + 1);
    if (this.ownEnd !== null) {
      this.ownEnd += CYCLE_TICKS;
      yield* port.untilDue(this.ownEnd - BLOCK_TICKS);
    }
    const words = compose();
    if (this.ownEnd !== null) start = this.ownEnd - words.length * WORD_TICKS;
    const bits = bitsOfWords(words).map((bit) => bit ^ Number(place.isInverted));
    const offsetHz = this.ownEnd === null ? Math.max(-MOST_OFFSET_HZ, Math.min(MOST_OFFSET_HZ, place.offsetHz)) : 0;
    if (bits.length > 0) port.send(start, keyBits(bits, CENTRE_HZ + offsetHz), FSK_RMS);
  }

  /** Until what was last sent has gone out. */
  *drain(): Routine {
    yield* this.port.untilHeard((this.ownEnd ?? this.place.tick - BLOCK_TICKS) + BIT_TICKS);
  }
}
