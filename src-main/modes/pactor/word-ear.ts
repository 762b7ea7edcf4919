// Hears the other station's control signal. One that is wrongly taken can lose a packet, so any doubt is silence.
import type { Baseband } from '../../dsp/baseband.ts';
import type { Routine } from '../link/modem.ts';
import type { Port } from '../link/port.ts';
import type { Word } from './packet.ts';
import { findPatterns, type Area, type Match, type PatternSet } from './patterns.ts';
import { ticksIn } from './tones.ts';
import type { Layer, Track } from './track.ts';

export interface Signal {
  word: Word;
  isFlipped: boolean;
}

/** Noise passes these about once in a million times: where a word is expected, and anywhere in a wide search. */
const LEAST_ODDS = { near: 18, far: 25 };
/** Over any other word. */
const LEAST_LEAD = 8;
/** Against a polarity or swap that is not the one expected. */
const FLIP_PENALTY = 3;
const NEAR = { reachTicks: ticksIn(4), spreadHz: 4 };
/** The start of one word can look like another that began a little sooner, so most of it must have been heard. */
const FAR = { reachTicks: ticksIn(90), spreadHz: 20, leastShare: 0.75 };
const LATER_TICKS = ticksIn(30);
/** After so many misses, the other station is waited for far from where it was. */
export const MISSES_BEFORE_SEARCH = 1;
const NEAR_GAINS = [0.4, 0.4] as const;

/** The best match, with the odds that speak for it alone. */
export function bestWord(baseband: Baseband, set: PatternSet<Signal>, area: Area, isFlipped: boolean): Match<Signal> {
  const [best, ...others] = findPatterns(baseband, set, area)
    .map((match) => ({ ...match, odds: match.odds - (match.key.isFlipped === isFlipped ? 0 : FLIP_PENALTY) }))
    .toSorted((a, b) => b.odds - a.odds);
  const rival = others.find(({ key }) => key.word !== best!.key.word)!;
  return best!.odds - rival.odds < LEAST_LEAD ? { ...best!, odds: 0 } : best!;
}

/** Whether another word, too late for much of it to have been heard, explains the sound better. */
function isStartOfLater(baseband: Baseband, set: PatternSet<Signal>, found: Match<Signal>): boolean {
  const { tick, offsetHz, key, odds } = found;
  const area = { tick: tick + LATER_TICKS, reachTicks: LATER_TICKS, offsetHz, spreadHz: NEAR.spreadHz };
  return findPatterns(baseband, set, area).some((later) => later.key.word !== key.word && later.odds > odds);
}

/** From what has been heard by now. A word that has slipped by a bit can look like another, so it is looked for afar too. */
export function readWord(baseband: Baseband, set: PatternSet<Signal>, track: Track): Word | null {
  const { offsetHz, theirs } = track;
  const look = (size: typeof NEAR): Match<Signal> =>
    bestWord(baseband, set, { tick: theirs.tick, offsetHz, ...size }, theirs.isFlipped);
  const near = look(NEAR);
  const far = look(FAR);
  const isFar = far.odds > Math.max(LEAST_ODDS.far, near.odds + LEAST_LEAD);
  const isNear = near.odds > LEAST_ODDS.near && (far.key.word === near.key.word || far.odds < near.odds);
  const found = isFar ? far : near;
  if (!(isFar || isNear) || isStartOfLater(baseband, set, found)) {
    track.miss();
    return null;
  }
  if (isFar) track.follow({ ...far, ...far.key }, 1, 1);
  else track.follow({ ...near, ...near.key }, ...NEAR_GAINS);
  return found.key.word;
}

/** Until a word of that length has come whole, or our next packet is due. */
export function* untilWord(
  port: Port,
  layer: Layer,
  set: PatternSet<Signal>,
  track: Track,
  lengthTicks: number,
): Routine {
  const { missed, offsetHz } = track;
  if (missed !== null) {
    yield* port.untilHeard(missed.tick + lengthTicks + FAR.reachTicks);
    const late = bestWord(port.baseband, set, { tick: missed.tick, offsetHz, ...FAR }, missed.isFlipped);
    if (late.odds > LEAST_ODDS.far) track.followMissed({ ...late, ...late.key });
  }
  const { reachTicks } = track.misses >= MISSES_BEFORE_SEARCH ? FAR : NEAR;
  const dueTick = track.mine.tick - layer.skirtTicks - port.leadTicks;
  yield* port.untilHeard(Math.min(dueTick, track.theirs.tick + lengthTicks + reachTicks));
}
