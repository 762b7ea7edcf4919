// Phasing and rephasing, from both ends, with M.625's exchange of identities.
import { checkLetters, identityLetters } from '../../../../src-shared/telex.ts';
import { FSK_RMS } from '../../../dsp/fsk.ts';
import { peakIndex } from '../../../dsp/statistics.ts';
import { SILENCE } from '../../fsk/odds.ts';
import { BIT_TICKS, keyBits, levelsOf, type Levels } from '../../fsk/signal.ts';
import type { Routine } from '../../link/modem.ts';
import type { Port } from '../../link/port.ts';
import { ALPHA, bitsOfWords, CS1, CS2, CS3, CS4, CS5, letterOf, RQ, WORD_BITS, wordsOfLetters } from '../code.ts';
import {
  BLOCK_TICKS,
  callBlocks,
  CYCLE_TICKS,
  END_BLOCK,
  identificationBlocks,
  isBlock,
  REPEAT_BLOCK,
  WORD_TICKS,
  type Heard,
} from './blocks.ts';
import { Cycle, MOST_OFFSET_HZ } from './cycle.ts';

const OFFSET_STEP_HZ = 30;
const OFFSETS_HZ = Array.from(
  { length: (2 * MOST_OFFSET_HZ) / OFFSET_STEP_HZ + 1 },
  (_, index) => index * OFFSET_STEP_HZ - MOST_OFFSET_HZ,
);
/** A weak answer is added up over this many cycles. */
const ANSWER_CYCLES = 6;
/** The logarithm of the odds against noise matching so well at one place. */
const LEAST_ANSWER_ODDS = 17;
/** The call is known, so it need not be read as surely as text. */
const CALL_RISK = 0.15;
/** An exchange of identities that makes no progress for so long is given up. */
const IDENTIFYING_CYCLES = 32;

/** For each tick, how well the words that would start there match, and the power that they would hold. */
function matches(
  { high, low }: Levels,
  words: readonly number[],
  count: number,
): { match: Float32Array; most: number } {
  const signs = bitsOfWords(words).map((bit) => 2 * bit - 1);
  const match = new Float32Array(count);
  let most = SILENCE;
  for (let tick = 0; tick < count; tick++) {
    let total = 0;
    let power = 0;
    for (let bit = 0, at = tick; bit < signs.length; bit++, at += BIT_TICKS) {
      total += signs[bit]! * (high[at]! * high[at]! - low[at]! * low[at]!);
      power += high[at]! * high[at]! + low[at]! * low[at]!;
    }
    match[tick] = total;
    most = Math.max(most, power);
  }
  return { match, most };
}

/** Calls until the same one of `answers` has come at the same place in successive cycles. */
export function* call(
  port: Port,
  called: string,
  answers: readonly number[],
  firstEnd: number,
  cycles: number,
): Routine<{ cycle: Cycle; answer: number } | null> {
  const blocks = callBlocks(called);
  const delays = Math.max(1, CYCLE_TICKS - BLOCK_TICKS - WORD_TICKS - port.leadTicks);
  /** For each cycle, the newest first: the share of the power that matches, by offset, answer and delay. */
  let history: Float32Array[] = [];
  for (let count = 0, end = firstEnd; count < cycles; count++, end += CYCLE_TICKS) {
    port.send(end - BLOCK_TICKS, keyBits(bitsOfWords(blocks[count % blocks.length]!)), FSK_RMS);
    yield* port.untilDue(end + CYCLE_TICKS - BLOCK_TICKS);
    const tried = OFFSETS_HZ.flatMap((offsetHz) => {
      const levels = levelsOf(port.baseband.take(end, delays + WORD_TICKS, offsetHz));
      return answers.map((answer) => matches(levels, [answer], delays));
    });
    const most = Math.max(...tried.map((each) => each.most));
    const shares = new Float32Array(tried.length * delays);
    tried.forEach(({ match }, index) =>
      shares.set(
        match.map((each) => each / most),
        index * delays,
      ),
    );
    history = [shares, ...history].slice(0, ANSWER_CYCLES);
    const sums = new Float32Array(shares.length);
    for (const [age, row] of history.entries()) {
      for (let at = 0; at < row.length; at++) sums[at]! += row[at]!;
      const best = peakIndex(sums);
      const odds = -(age + 1) * WORD_BITS * Math.log(1 - (sums[best]! / (age + 1)) ** 2);
      if (age === 0 || odds < LEAST_ANSWER_ODDS || shares[best]! < 0.5) continue;
      const index = Math.floor(best / delays);
      const place = {
        tick: end + CYCLE_TICKS + (best % delays),
        offsetHz: OFFSETS_HZ[Math.floor(index / answers.length)]!,
        isInverted: false,
      };
      return { cycle: new Cycle(port, place, end), answer: answers[index % answers.length]! };
    }
  }
  return null;
}

/** Gives the control signal with which traffic begins, or the reason why it does not. */
export function* identify(cycle: Cycle, caller: string, called: string): Routine<number | string> {
  const checks = wordsOfLetters(checkLetters(called));
  const blocks = [...identificationBlocks(caller), REPEAT_BLOCK];
  let wrong: number | null = null;
  for (let step = 0, tries = 0; tries < IDENTIFYING_CYCLES; tries++) {
    const expected = step < checks.length ? [checks[step]!] : [CS1, CS2, CS3];
    yield* cycle.send(() => blocks[step]!);
    const [word = null] = yield* cycle.listen([...expected, RQ]);
    if (word === null || [RQ, CS4, CS5].includes(word)) continue;
    if (expected.includes(word)) {
      if (++step === blocks.length) return word;
      [tries, wrong] = [0, null];
    } else if (word === wrong) {
      yield* cycle.send(() => END_BLOCK);
      yield* cycle.drain();
      return 'another station answered: its check letters are wrong';
    } else wrong = word;
  }
  return 'the other station was lost before it had proved its identity';
}

/** Until one of `identities` is called, or `untilTick`. The cycle that it gives is due to send. */
export function* awaitCall(
  port: Port,
  identities: readonly string[],
  untilTick = Infinity,
): Routine<{ cycle: Cycle; called: string } | null> {
  for (let from = port.now; from < untilTick; from += CYCLE_TICKS) {
    yield* port.untilHeard(from + CYCLE_TICKS + BLOCK_TICKS);
    const tunings = OFFSETS_HZ.map((offsetHz) =>
      levelsOf(port.baseband.take(from, CYCLE_TICKS + BLOCK_TICKS, offsetHz)),
    );
    for (const called of identities) {
      const blocks = callBlocks(called);
      let best = { match: 0, tick: 0, offsetHz: 0 };
      for (const [index, levels] of tunings.entries()) {
        const { match } = matches(levels, blocks[0]!, CYCLE_TICKS);
        const at = peakIndex(match.map(Math.abs));
        if (Math.abs(match[at]!) > Math.abs(best.match))
          best = { match: match[at]!, tick: from + at + BLOCK_TICKS, offsetHz: OFFSETS_HZ[index]! };
      }
      const cycle = new Cycle(port, { ...best, isInverted: best.match < 0 });
      let isCalled = best.match !== 0;
      for (const block of blocks) isCalled &&= isBlock(yield* cycle.listen(undefined, CALL_RISK), block);
      if (isCalled) return { cycle, called };
    }
  }
  return null;
}

/** The letters of an identification block whose α stands at `filler`. */
function lettersIn(heard: Heard, filler: number): string | null {
  const letters = heard.map((word, at) => (at === filler ? (word === ALPHA ? '' : undefined) : letterOf(word ?? 0)));
  return letters.includes(undefined) ? null : letters.join('');
}

/** The slave's side of the exchange. It gives the caller's letters, with the cycle due to send, or null. */
export function* learnCaller(cycle: Cycle, called: string, former: string | null): Routine<string | null> {
  const checks = wordsOfLetters(checkLetters(called));
  const greeting = former === null ? CS4 : CS5;
  const parts: string[] = [];
  let answer = greeting;
  for (let tries = 0; tries < IDENTIFYING_CYCLES; tries++) {
    yield* cycle.send(() => [answer]);
    const heard = yield* cycle.listen();
    if (isBlock(heard, END_BLOCK)) return null;
    if (parts.length === checks.length && isBlock(heard, REPEAT_BLOCK)) return parts.join('');
    const found = [1, 0, -1].map((filler) => lettersIn(heard, filler));
    const step = found.findIndex((letters, index) => letters !== null && index <= parts.length);
    answer = step >= 0 ? checks[step]! : parts.length === 0 ? greeting : RQ;
    if (step < 0) continue;
    if (step === parts.length) tries = 0;
    parts[step] = found[step]!;
    const caller = parts.join('');
    // A link that is rephasing belongs to the station that made it.
    if (former?.startsWith(caller) === false || (caller.length === 7 && identityLetters(caller) === null)) return null;
  }
  return null;
}
