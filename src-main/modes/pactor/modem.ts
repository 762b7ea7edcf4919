// A PACTOR link from the first call to the end.
import type { Modem, ModemCommand, ModemEvent, ModemOptions, Routine } from '../link/modem.ts';
import { Port } from '../link/port.ts';
import { Arq } from './arq/arq.ts';
import { MOST_LEAD_MS } from './choices.ts';
import { Cycle } from './cycle.ts';
import { awaitCall, call } from './one/calling.ts';
import type { Protocol } from './packet.ts';
import { LayerThree } from './three/layer.ts';
import { openBaseband } from './tones.ts';

/** The gaps are short, so the modem looks up from its audio as often as a sound card gives any. */
const STEP_MS = 5;

export function openPactor(protocol: Protocol, options: ModemOptions, emit: (event: ModemEvent) => void): Modem {
  const { me, to, leadMs, pactorEqualizer = 0, pactorLongPath = false } = options;
  const port = new Port(openBaseband(), leadMs, emit, STEP_MS);
  const three = new LayerThree(port, pactorEqualizer);
  let arq: Arq | null = null;

  function* life(): Routine {
    const isLongPath = pactorLongPath || leadMs > MOST_LEAD_MS.shortPath;
    const connected = yield* to === null ? awaitCall(port, me) : call(port, to, isLongPath);
    if (connected === null) return emit({ type: 'down', error: `${to} does not answer` });
    arq = new Arq({ me, to, protocol, speed: connected.speed }, emit);
    return yield* new Cycle(port, arq, connected.track, three).run();
  }

  const routine = life();
  return { hear: (samples) => port.run(routine, samples), command: (command: ModemCommand) => arq?.command(command) };
}
