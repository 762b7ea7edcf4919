// Waits for a call in several modes at once. The first modem that would answer has the link from then on.
import { SAMPLE_RATE_HZ } from '../../dsp/sample-rate.ts';
import type { Modem, ModemEvent, ModemOptions, OpenModem } from './modem.ts';

/** After a call that is not answered, so that it is not told at every repeat. */
const DEAF_SAMPLES = 5 * SAMPLE_RATE_HZ;

export function answerAny(options: ModemOptions, open: OpenModem, emit: (event: ModemEvent) => void): Modem {
  const { names, isMute } = options.watch!;
  let chosen: Modem | null = null;
  let waiting: Modem[] = [];
  let deafSamples = 0;

  const listen = (): Modem[] =>
    names.map(({ mode, me }) => {
      const modem = open({ ...options, mode, me }, (event) => {
        if (chosen === null && event.type === 'burst' && waiting.includes(modem)) {
          [chosen, waiting, deafSamples] = [isMute ? null : modem, [], DEAF_SAMPLES];
          emit({ type: 'called', mode });
        }
        if (chosen === modem) emit(event);
      });
      return modem;
    });

  return {
    hear(samples) {
      if (chosen !== null) return chosen.hear(samples);
      deafSamples -= samples.length;
      if (waiting.length === 0 && deafSamples < 0) waiting = listen();
      return waiting.forEach((modem) => modem.hear(samples));
    },
    command: (command) => chosen?.command(command),
  };
}
