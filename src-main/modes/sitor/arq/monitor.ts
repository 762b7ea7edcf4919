// Mode A's listen mode, live or in a recording. It is told nothing, and never transmits.
import { FskReceiver } from '../../fsk/receiver.ts';
import type { Modem, ModemEvent, Overheard } from '../../link/modem.ts';
import { gather } from '../../link/passages.ts';
import { ArqListener } from './listener.ts';

export function watchSitor(emit: (event: ModemEvent) => void): Modem {
  const receiver = new FskReceiver(() => [
    new ArqListener(
      (overheard) => emit({ type: 'overheard', overheard }),
      (quality) => emit({ type: 'quality', quality }),
    ),
  ]);
  return { hear: (samples) => receiver.hear(samples), command: () => {} };
}

/** Links on different frequencies come one after the other. */
export function monitorSitor(samples: Float32Array): Overheard[] {
  const links: Overheard[][] = [];
  const receiver = new FskReceiver(() => {
    const passages: Overheard[] = [];
    links.push(passages);
    return [new ArqListener((overheard) => gather(passages, overheard))];
  });
  receiver.hear(samples);
  receiver.end();
  return links.flat();
}
