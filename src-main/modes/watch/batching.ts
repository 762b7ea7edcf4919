// Waking a thread for every 10 ms of audio costs more than the ear's own work, and the ear is in no hurry.
import { SAMPLE_RATE_HZ } from '../../dsp/sample-rate.ts';
import type { Listener } from '../listener-thread.ts';

const BATCH_SAMPLES = SAMPLE_RATE_HZ / 4;

/** A command still comes after all the audio that came before it. */
export function inBatches<Command>(listener: Listener<Command>): Listener<Command> {
  const batch = new Float32Array(BATCH_SAMPLES);
  let filled = 0;

  function flush(): void {
    const samples = batch.subarray(0, filled);
    filled = 0;
    listener.hear(samples);
  }

  return {
    hear(samples) {
      for (const sample of samples) {
        batch[filled++] = sample;
        if (filled === BATCH_SAMPLES) flush();
      }
    },
    command(command) {
      flush();
      listener.command(command);
    },
  };
}
