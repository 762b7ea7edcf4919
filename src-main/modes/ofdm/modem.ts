// An OFDM link from the first call to the end.
import { together, type Modem, type ModemEvent, type ModemOptions, type Routine } from '../link/modem.ts';
import { Port } from '../link/port.ts';
import { Arq } from './arq/arq.ts';
import type { Call } from './calling.ts';
import { MAX_OFDM_LINK } from './choices.ts';
import { Cycle } from './cycle.ts';
import { answerCalls, awaitCall, call } from './link-up.ts';
import { frameStartTicks, profileOf, ticksIn, type OfdmMode, type Profile } from './protocol.ts';
import { openBaseband, Receiver } from './receiver/receiver.ts';
import type { Side } from './symbols.ts';

const SEARCH_TICKS = ticksIn(90);

/** Returns the start of the caller's first long burst, or null if none comes. */
function* awaitFirstBurst(port: Port, receiver: Receiver, found: Call): Routine<number | null> {
  const { profile } = found;
  let frameTick: number | null = null;
  function* search(): Routine {
    const endTick = port.now + MAX_OFDM_LINK * profile.cycleTicks;
    for (let from = port.now; frameTick === null && from < endTick; from += SEARCH_TICKS) {
      yield* port.untilHeard(from + SEARCH_TICKS);
      frameTick = receiver.find('long', from, from + SEARCH_TICKS, true);
    }
  }
  yield* together(search(), answerCalls(port, found));
  return frameTick === null ? null : frameTick - frameStartTicks(profile, 'long', 0);
}

export function openOfdm(mode: OfdmMode, options: ModemOptions, emit: (event: ModemEvent) => void): Modem {
  const { me, to, leadMs, ofdmExtension } = options;
  const port = new Port(openBaseband(), leadMs, emit);
  let arq: Arq | null = null;

  function link(profile: Profile, side: Side, receiver: Receiver, startTick: number): Routine {
    arq = new Arq(profile, me, to, emit);
    emit({ type: 'speed', text: `P = ${profile.extension}` });
    return new Cycle(port, profile, side, arq, receiver, startTick).run();
  }

  function* asMaster(called: string): Routine {
    const profile = profileOf(mode, ofdmExtension);
    const receiver = new Receiver(port.baseband, profile, 'slave');
    const startTick = yield* call(port, called, profile);
    if (startTick === null) emit({ type: 'down', error: `${called} does not answer` });
    else yield* link(profile, 'master', receiver, startTick);
  }

  /** It answers in whichever framing it is called. */
  function* asSlave(): Routine {
    const found = yield* awaitCall(port, me);
    const receiver = new Receiver(port.baseband, found.profile, 'master');
    const startTick = yield* awaitFirstBurst(port, receiver, found);
    if (startTick === null) emit({ type: 'down', error: 'a call was answered, but no OFDM followed' });
    else yield* link(found.profile, 'slave', receiver, startTick);
  }

  const life = to === null ? asSlave() : asMaster(to);
  return { hear: (samples) => port.run(life, samples), command: (command) => arq?.command(command) };
}
