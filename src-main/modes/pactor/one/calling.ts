// The connect: calling until there is an answer, and waiting for a call.
import { hardBits } from '../../link/bytes.ts';
import type { Routine } from '../../link/modem.ts';
import type { Port } from '../../link/port.ts';
import { ANSWER_GAP_MS, MAX_CALLS } from '../choices.ts';
import type { Word } from '../packet.ts';
import { around, type Match } from '../patterns.ts';
import { MOST_OFFSET_HZ, SYMBOL_TICKS, ticksIn } from '../tones.ts';
import { cycleTicksFor, spareTicks, Track } from '../track.ts';
import { bestWord, type Signal } from '../word-ear.ts';
import { CALL_BITS, callParts, keyParts, PACKET_TICKS, WORD_TICKS, wordBits } from './frames.ts';
import { bitTicksAt, contrast, levelsAt, softBits } from './soft-bits.ts';
import { wordPatterns } from './words.ts';

export interface Connected {
  track: Track;
  speed: number;
}

/** CS1 says that the call's 200 Bd part was clean. */
const ANSWERS: Word[] = ['cs4', 'cs1'];
const ANSWER_PATTERNS = wordPatterns(ANSWERS);
/** An answer is believed at once, or when it has come twice in the same place. */
const ANSWER_ODDS = { once: 28, twice: 14 };
const SAME_PLACE = { ticks: ticksIn(5), hz: 12 };

function isSame(a: { tick: number; offsetHz: number }, b: typeof a, cycleTicks: number): boolean {
  const cycles = Math.round((a.tick - b.tick) / cycleTicks);
  return (
    cycles > 0 &&
    Math.abs(a.tick - b.tick - cycles * cycleTicks) <= SAME_PLACE.ticks &&
    Math.abs(a.offsetHz - b.offsetHz) <= SAME_PLACE.hz
  );
}

/** The track's next slot is that of the first packet. Null if there was no answer. */
export function* call(port: Port, to: string, isLongPath: boolean): Routine<Connected | null> {
  const cycleTicks = cycleTicksFor(isLongPath);
  const mine = { tick: port.now + port.leadTicks, isFlipped: false };
  const track = new Track({ mine, theirs: mine, offsetHz: 0, cycleTicks, isFollowing: false });
  const reachTicks = (cycleTicks - PACKET_TICKS - WORD_TICKS / 2) / 2;
  const doubtful: Match<Signal>[] = [];
  for (let calls = 0; calls <= MAX_CALLS; calls++) {
    const { tick, isFlipped } = track.mine;
    yield* port.untilDue(tick);
    if (calls < MAX_CALLS) track.send(port, keyParts(callParts(to, isLongPath), track.keying), 0);
    track.advance(1, track.mine);
    // The whole gap is searched, and that is over only when the next call has begun.
    yield* port.untilHeard(tick + WORD_TICKS / 2);
    const area = {
      tick: tick - cycleTicks + PACKET_TICKS + reachTicks,
      reachTicks,
      offsetHz: 0,
      spreadHz: MOST_OFFSET_HZ,
    };
    const answer = bestWord(port.baseband, ANSWER_PATTERNS, area, !isFlipped);
    if (calls === 0 || answer.odds < ANSWER_ODDS.twice) continue;
    const isAgain = doubtful.some((each) => each.key.word === answer.key.word && isSame(answer, each, cycleTicks));
    doubtful.push(answer);
    if (answer.odds < ANSWER_ODDS.once && !isAgain) continue;
    track.follow({ ...answer, ...answer.key }, 1, 1);
    track.advance(2, track.theirs);
    yield* port.untilHeard(tick + PACKET_TICKS);
    return { track, speed: 1 + ANSWERS.indexOf(answer.key.word) };
  }
  return null;
}

interface Copy {
  tick: number;
  offsetHz: number;
  isLongPath: boolean;
  isFlipped: boolean;
  /** For each bit, in favour of our own call sign. */
  odds: Float32Array;
}

const STRETCH_TICKS = ticksIn(100);
const SEARCH_STEP_TICKS = 3;
/** Noise gives 0 ± 0.08, and a signal at −10 dB 0.6. */
const LEAST_CONTRAST = 0.4;
/** Every bit must be this sure, so that a call to a station one letter away is not answered. */
const LEAST_BIT_ODDS = 1.5;
const KEPT_CYCLES = 12;

function findCopy(port: Port, me: string, from: number, offsetsHz: number[]): Copy | null {
  const calls = [false, true].map((isLongPath) => ({ isLongPath, bits: callParts(me, isLongPath)[0].bits }));
  let best = { size: LEAST_CONTRAST, copy: null as (() => Copy) | null };
  for (const offsetHz of offsetsHz) {
    const levels = levelsAt(port.baseband, from, STRETCH_TICKS + (CALL_BITS + 1) * SYMBOL_TICKS, offsetHz, 1);
    for (let start = 0; start < STRETCH_TICKS + SYMBOL_TICKS; start += SEARCH_STEP_TICKS) {
      for (const { isLongPath, bits } of calls) {
        const size = contrast(levels, start, SYMBOL_TICKS, bits);
        if (Math.abs(size) <= best.size) continue;
        const copy = (): Copy => {
          const { odds } = softBits(levels, start, SYMBOL_TICKS, CALL_BITS);
          const agreeing = odds.map((each, bit) => ((bits[bit] === 0) === size > 0 ? each : -each));
          return { tick: from + start, offsetHz, isLongPath, isFlipped: size < 0, odds: agreeing };
        };
        best = { size: Math.abs(size), copy: start < STRETCH_TICKS ? copy : null };
      }
    }
  }
  return best.copy?.() ?? null;
}

/** Gives the call once its copies leave no doubt, with their mean frequency. */
function* awaitOwnCall(port: Port, me: string): Routine<Copy> {
  const callTicks = (CALL_BITS + 1) * SYMBOL_TICKS;
  let copies: Copy[] = [];
  for (let from = port.now - callTicks; ; from += STRETCH_TICKS) {
    yield* port.untilHeard(from + STRETCH_TICKS + callTicks);
    const rough = findCopy(port, me, from, around(MOST_OFFSET_HZ, 30));
    const copy =
      rough &&
      findCopy(
        port,
        me,
        from,
        around(18, 3).map((hz) => rough.offsetHz + hz),
      );
    if (copy === null) continue;
    const cycleTicks = cycleTicksFor(copy.isLongPath);
    copies = copies.filter(({ tick }) => tick > copy.tick - KEPT_CYCLES * cycleTicks);
    const same = [
      copy,
      ...copies.filter((each) => each.isLongPath === copy.isLongPath && isSame(copy, each, cycleTicks)),
    ];
    copies.push(copy);
    const sum = (of: (each: Copy) => number): number => same.reduce((total, each) => total + of(each), 0);
    if (copy.odds.every((_, bit) => sum(({ odds }) => odds[bit]!) > LEAST_BIT_ODDS))
      return { ...copy, offsetHz: sum(({ offsetHz }) => offsetHz) / same.length };
  }
}

/** Answers the first call to us. The track's next slot is that of the other station. */
export function* awaitCall(port: Port, me: string): Routine<Connected> {
  const { tick, offsetHz, isLongPath, isFlipped } = yield* awaitOwnCall(port, me);
  const { bits } = callParts(me, isLongPath)[1];
  const fastTicks = bits.length * bitTicksAt(2);
  yield* port.untilHeard(tick + PACKET_TICKS);
  const levels = levelsAt(port.baseband, tick + PACKET_TICKS - fastTicks, fastTicks, offsetHz, 2);
  const heard = hardBits(softBits(levels, 0, bitTicksAt(2), bits.length).odds);
  const speed = heard.every((bit, at) => (bit !== bits[at]) === isFlipped) ? 2 : 1;
  const cycleTicks = cycleTicksFor(isLongPath);
  const mostTicks = ticksIn(ANSWER_GAP_MS.most) + spareTicks(cycleTicks);
  const gapTicks = Math.max(ticksIn(ANSWER_GAP_MS.least), Math.min(mostTicks, port.leadTicks));
  const [mine, theirs] = [tick + PACKET_TICKS + gapTicks, tick].map((each) => ({ tick: each, isFlipped }));
  const track = new Track({ mine: mine!, theirs: theirs!, offsetHz, cycleTicks, isFollowing: true });
  track.send(port, keyParts([{ bits: wordBits(ANSWERS[speed - 1]!), speed: 1 }], track.keying), 0);
  track.advance(1, track.mine, track.theirs);
  return { track, speed };
}
