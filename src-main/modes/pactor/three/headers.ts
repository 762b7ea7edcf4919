// Finds what a burst is from its opening: a control signal, or a packet's level, length, swap and counter.
import { complex, type Baseband } from '../../../dsp/baseband.ts';
import { sum } from '../../../dsp/statistics.ts';
import { breakInFormat, formatOf, type Format } from '../packet.ts';
import {
  findPatterns,
  laneOdds,
  type Area,
  type Lane,
  type Match,
  type Pattern,
  type PatternSet,
} from '../patterns.ts';
import { measureTones, SYMBOL_TICKS } from '../tones.ts';
import type { Signal } from '../word-ear.ts';
import { carriersOf, type Carrier } from './bursts.ts';
import { headTurns, HIGH_TONE, LEVELS, LOW_TONE, WORDS, wordTurns } from './protocol.ts';
import { binOf, MATCHED } from './pulse.ts';

export interface Header {
  format: Format;
  parity: number;
  isFlipped: boolean;
}

const MAIN_TONES = [LOW_TONE, HIGH_TONE];
/** So many of the best variable headers have their constant headers looked at. */
const FINALISTS = 6;
/** A tone's constant header counts for a level above the first figure, and never for more than the second. */
const TONE_ODDS = { least: 2, most: 8 };

/** Every step is `eighths` of a turn more than its quarter turns. */
function laneOf({ turns, delayTicks }: Carrier, eighths = 1): Lane {
  const lane = { ...complex(turns.length + 1), delayTicks };
  for (let symbol = 0, phase = 0; symbol <= turns.length; phase += (Math.PI / 4) * (eighths + 2 * turns[symbol++]!)) {
    lane.re[symbol] = Math.cos(phase);
    lane.im[symbol] = Math.sin(phase);
  }
  return lane;
}

function patternOf<Key>(key: Key, carriers: Carrier[], eighths?: number): Pattern<Key> {
  return {
    key,
    lanes: MAIN_TONES.map((main) =>
      laneOf(
        carriers.find(({ tone }) => tone === main)!,
        eighths,
      ),
    ),
  };
}

function setOf<Key>(patterns: Pattern<Key>[]): PatternSet<Key> {
  return { bank: MATCHED, bins: MAIN_TONES.map(binOf), patterns, isKeyedByPhase: true };
}

const headCarriers = ({ format, parity, isFlipped }: Header): Carrier[] =>
  carriersOf(format, isFlipped, (tone) => headTurns(format, parity, tone));

/** With steps of 315° and 135°, as real modems send them, and of 0° and 180°, as one other does. */
export const WORD_PATTERNS: PatternSet<Signal> = setOf(
  [1, 2].flatMap((eighths) =>
    [...WORDS.keys()].flatMap((word) =>
      [false, true].map((isFlipped) =>
        patternOf(
          { word, isFlipped },
          carriersOf(formatOf(3, 1), isFlipped, () => wordTurns(word)),
          eighths,
        ),
      ),
    ),
  ),
);

/** All formats in a set must have heads of one length. */
export function headerPatterns(formats: Format[]): PatternSet<Header> {
  const headers = formats.flatMap((format) =>
    (format.isBreakIn ? [0] : [0, 1]).flatMap((parity) =>
      [false, true].map((isFlipped) => ({ format, parity, isFlipped })),
    ),
  );
  return setOf(
    headers.map((header) =>
      patternOf(
        header,
        header.format.isBreakIn
          ? carriersOf(header.format, header.isFlipped, () => wordTurns('cs3'))
          : headCarriers(header),
      ),
    ),
  );
}

export const HEADERS = headerPatterns(
  LEVELS.flatMap((_, index) => [false, true].map((isLong) => formatOf(3, index + 1, isLong))),
);
export const BREAK_INS = headerPatterns([breakInFormat(3)]);

function constantOdds(baseband: Baseband, { key, tick, offsetHz }: Match<Header>): number {
  const others = headCarriers(key).filter(({ tone }) => !MAIN_TONES.includes(tone));
  return sum(
    others.map((carrier) => {
      const stretch = {
        tick: tick + carrier.delayTicks,
        stepTicks: SYMBOL_TICKS,
        count: carrier.turns.length + 1,
        offsetHz,
      };
      const [tone] = measureTones(baseband, MATCHED, [binOf(carrier.tone)], stretch);
      return Math.min(TONE_ODDS.most, laneOdds(tone!, laneOf(carrier))) - TONE_ODDS.least;
    }),
  );
}

export interface FoundHeader extends Match<Header> {
  /** By how much the other value of the counter's low bit is less likely. */
  parityLead: number;
}

/** The likeliest, once `penaltyOf` each has been taken off its odds. Below `leastOdds` the other tones are not looked at. */
export function findHeader(
  baseband: Baseband,
  set: PatternSet<Header>,
  area: Area,
  penaltyOf: (header: Header) => number,
  leastOdds = -Infinity,
): FoundHeader {
  const matches = findPatterns(baseband, set, area)
    .map((match) => ({ ...match, odds: match.odds - penaltyOf(match.key) }))
    .toSorted((a, b) => b.odds - a.odds);
  const [best] = matches
    .slice(0, FINALISTS)
    .map((match) => ({ match, odds: match.odds + (match.odds > leastOdds ? constantOdds(baseband, match) : 0) }))
    .toSorted((a, b) => b.odds - a.odds);
  const { match, odds } = best!;
  const rival = matches.find(({ key }) => key.parity !== match.key.parity);
  return { ...match, odds, parityLead: match.odds - (rival?.odds ?? 0) };
}
