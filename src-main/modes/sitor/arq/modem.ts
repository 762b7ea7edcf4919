// A mode A link from the first call to the end.
import { identityLetters, identityNumber } from '../../../../src-shared/telex.ts';
import type { Modem, ModemEvent, ModemOptions, Routine } from '../../link/modem.ts';
import { Port } from '../../link/port.ts';
import { CS1, CS2, CS3, CS4, CS5 } from '../code.ts';
import { BLOCK_TICKS, callBlocks, CYCLE_TICKS, isBlock } from './blocks.ts';
import { awaitCall, call, identify, learnCaller } from './calling.ts';
import { openBaseband, type Cycle } from './cycle.ts';
import { Traffic } from './traffic.ts';

const STEP_MS = 5;
const CALLING_CYCLES = 128;
/** So much unbroken repetition means that the stations are out of phase. */
const STALLED_CYCLES = 32;
/** Twice M.625's, because the slave may notice up to 32 cycles after the master. */
const REPHASING_CYCLES = 64;
const LOST = 'the other station was lost';
/** A call with four letters does not say who is calling. */
export const UNKNOWN_PEER = 'UNKNOWN';

/** Two stations in phase, with the cycle due to send. `answer` is the slave's first control signal. */
interface Phased {
  cycle: Cycle;
  called: string;
  caller: string | null;
  answer: number | null;
}

class Link {
  traffic: Traffic | null = null;
  private readonly port: Port;
  private readonly names: string[];
  private readonly identities: string[];

  constructor(port: Port, me: string) {
    this.port = port;
    this.names = me.split(' ');
    this.identities = this.names.flatMap((name) => identityLetters(name) ?? []);
  }

  /** Gives the error with which the link ended, if any. */
  *run(to: string | null): Routine<string | null> {
    const { port } = this;
    const first = yield* to === null ? this.answer(null) : this.call(to, port.leadTicks + CYCLE_TICKS, false);
    if (typeof first === 'string') return first;
    const traffic = (this.traffic = new Traffic(to !== null, `\r\n${this.names[0]}\r\n`, port.emit));
    const peer = to ?? (first.caller === null ? UNKNOWN_PEER : identityNumber(first.caller));
    port.emit({ type: 'up', peer, mode: 'sitor-a' });
    port.emit({ type: 'speed', text: `100 Bd, ${first.called.length}-signal identity` });
    port.emit({ type: 'turn', isSending: to !== null });
    for (let phased = first; !(yield* this.exchange(phased, traffic));) {
      port.emit({ type: 'speed', text: 'rephasing' });
      const again = yield* to === null ? this.answer(first) : this.call(to, phased.cycle.nextEnd, true);
      if (typeof again === 'string') return again;
      port.emit({ type: 'speed', text: `100 Bd, ${first.called.length}-signal identity` });
      phased = again;
      traffic.resume();
    }
    return null;
  }

  /** Whether the link has ended; if not, it has stalled. */
  private *exchange({ cycle, called, answer }: Phased, traffic: Traffic): Routine<boolean> {
    if (answer !== null) traffic.hear([answer]);
    while (!traffic.isOver) {
      if (traffic.stalledCycles >= STALLED_CYCLES) return false;
      yield* cycle.send(() => traffic.speak());
      const { quality } = cycle;
      const { expected, stalledCycles } = traffic;
      const heard = yield* expected === undefined ? cycle.listenForText(stalledCycles > 0) : cycle.listen(expected);
      if (cycle.quality !== quality) this.port.emit({ type: 'quality', quality: cycle.quality! });
      // The last block of a seven-signal call would pass for text.
      const isLate = answer === null && called.length === 7 && traffic.stalledCycles > STALLED_CYCLES - 4;
      if (isLate && callBlocks(called).some((block) => isBlock(heard, block))) return false;
      traffic.hear(heard);
    }
    return true;
  }

  private *call(to: string, firstEnd: number, isRephasing: boolean): Routine<Phased | string> {
    const called = identityLetters(to);
    const caller = this.identities.find((letters) => letters.length === 7) ?? null;
    if (called === null) return `${to} is no telex identity`;
    if (called.length === 7 && caller === null)
      return 'only a station with nine digits of its own can call one with nine';
    const answers = called.length === 7 ? [CS4, CS5] : [CS1, CS2, CS3];
    yield* this.port.untilDue(firstEnd - BLOCK_TICKS);
    const found = yield* call(this.port, called, answers, firstEnd, isRephasing ? REPHASING_CYCLES : CALLING_CYCLES);
    if (found === null) return isRephasing ? LOST : `${to} does not answer`;
    // It has been in stand-by, and no longer knows which block comes next.
    if (isRephasing && found.answer === CS4) return LOST;
    if (!isRephasing && found.answer === CS5) return `${to} is still trying to regain an earlier link`;
    const answer = called.length === 7 ? yield* identify(found.cycle, caller!, called) : found.answer;
    return typeof answer === 'string' ? answer : { cycle: found.cycle, called, caller, answer };
  }

  private *answer(former: Phased | null): Routine<Phased | string> {
    const { port } = this;
    const untilTick = former === null ? Infinity : port.now + REPHASING_CYCLES * CYCLE_TICKS;
    for (;;) {
      const found = yield* awaitCall(port, former === null ? this.identities : [former.called], untilTick);
      if (found === null) return LOST;
      if (found.called.length === 4) return { ...found, caller: null, answer: null };
      const caller = yield* learnCaller(found.cycle, found.called, former?.caller ?? null);
      if (caller !== null) return { ...found, caller, answer: null };
    }
  }
}

/** `me` may hold several identities with spaces between them, such as an MMSI and a five-digit SELCAL. */
export function openSitor({ me, to, leadMs }: ModemOptions, emit: (event: ModemEvent) => void): Modem {
  const port = new Port(openBaseband(), leadMs, emit, STEP_MS);
  const link = new Link(port, me);

  function* life(): Routine {
    emit({ type: 'down', error: yield* link.run(to) });
  }

  const routine = life();
  return { hear: (samples) => port.run(routine, samples), command: (command) => link.traffic?.command(command) };
}
