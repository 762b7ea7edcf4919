// Calling and answering in FSK100, up to the first OFDM burst (M.1798 §3, "CALLING").
import { FSK_RMS } from '../../dsp/fsk.ts';
import type { Routine } from '../link/modem.ts';
import {
  BIT_TICKS,
  CALL_CYCLE_TICKS,
  CALL_TICKS,
  callBytes,
  findCall,
  isKeyed,
  keyBytes,
  LINK_ACK_BYTES,
  type Call,
} from './calling.ts';
import { MAX_CALLS } from './choices.ts';
import type { Port } from '../link/port.ts';
import { ticksIn, type Profile } from './protocol.ts';

const ACK_TICKS = 8 * BIT_TICKS;
const ANSWER_DELAY_TICKS = ticksIn(10);
export const CALL_SEARCH_TICKS = ticksIn(200);
/** Enough of a call to know it again, early enough to answer at its end. */
const OPENING_BYTES = 4;
const SLACK_TICKS = ticksIn(25);

/** Returns the tick at which the first long burst is to begin, or null if there was no answer. */
export function* call(port: Port, to: string, profile: Profile): Routine<number | null> {
  const samples = keyBytes(callBytes(to, profile));
  const firstTick = port.now + port.leadTicks;
  for (let calls = 0; calls <= MAX_CALLS; calls++) {
    const startTick = firstTick + calls * CALL_CYCLE_TICKS;
    const gapTick = startTick - CALL_CYCLE_TICKS + CALL_TICKS;
    const isAnswered = (): boolean =>
      calls > 0 &&
      isKeyed(
        port.baseband,
        LINK_ACK_BYTES,
        gapTick,
        Math.min(port.now, startTick + ACK_TICKS / 2) - ACK_TICKS - gapTick,
      );
    yield* port.untilDue(startTick);
    if (isAnswered()) return startTick;
    if (calls < MAX_CALLS) port.send(startTick, samples, FSK_RMS);
    // Over a long path the answer is heard only once the next call has begun.
    yield* port.untilHeard(startTick + ACK_TICKS / 2);
    if (isAnswered()) return startTick + CALL_CYCLE_TICKS;
  }
  return null;
}

export function* awaitCall(port: Port, me: string): Routine<Call> {
  for (let from = port.now - CALL_TICKS; ; from += CALL_SEARCH_TICKS) {
    // The stretches overlap, so that a call is never found only by its edge.
    yield* port.untilHeard(from + CALL_SEARCH_TICKS + BIT_TICKS + CALL_TICKS);
    const found = findCall(port.baseband, from, CALL_SEARCH_TICKS + BIT_TICKS);
    if (found?.to === me) return found;
  }
}

/** Answers each further call. The first is over before a sound card could answer it. */
export function* answerCalls(port: Port, { to, profile, startTick: firstTick }: Call): Routine {
  const opening = callBytes(to, profile).subarray(0, OPENING_BYTES);
  const samples = keyBytes(LINK_ACK_BYTES);
  for (let startTick = firstTick + CALL_CYCLE_TICKS; ; startTick += CALL_CYCLE_TICKS) {
    const answerTick = startTick + CALL_TICKS + ANSWER_DELAY_TICKS;
    yield* port.untilDue(answerTick);
    if (isKeyed(port.baseband, opening, startTick - SLACK_TICKS, 2 * SLACK_TICKS))
      port.send(answerTick, samples, FSK_RMS);
  }
}
