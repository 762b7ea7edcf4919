// Measures how much later a sound comes back through a cable than the sound card says that it should.
import { setTimeout as sleep } from 'node:timers/promises';
import type { AudioPort } from '../../audio/audio-port.ts';
import { SAMPLE_RATE_HZ } from '../../dsp/sample-rate.ts';
import { quantile, sum } from '../../dsp/statistics.ts';

const SAMPLES_PER_MS = SAMPLE_RATE_HZ / 1000;
const SWEEP = { fromHz: 500, toHz: 2500, ms: 50 };
const SOUND = Float32Array.from({ length: SWEEP.ms * SAMPLES_PER_MS }, (_, at) => {
  const meanHz = SWEEP.fromHz + ((SWEEP.toHz - SWEEP.fromHz) * at) / (2 * SWEEP.ms * SAMPLES_PER_MS);
  return Math.sin((2 * Math.PI * meanHz * at) / SAMPLE_RATE_HZ);
});
const TRIES = 3;
/** Each sweep is planned this far beyond the round trip, and listened for this long after its time. */
const NOTICE_MS = 100;
export const MOST_LAG_MS = 600;
/** Of the power heard during the sweep. Noise gives it less than a tenth. */
const LEAST_SHARE = 0.4;

/** The sample at which the sweep begins, if it is there. */
function findSweep(heard: number[]): number | null {
  const energy = sum(SOUND.map((sample) => sample ** 2));
  let best = { at: null as number | null, share: LEAST_SHARE };
  for (let at = 0; at + SOUND.length <= heard.length; at++) {
    let [match, power] = [0, 0];
    for (let index = 0; index < SOUND.length; index++) {
      match += SOUND[index]! * heard[at + index]!;
      power += heard[at + index]! ** 2;
    }
    const share = match ** 2 / (energy * power);
    if (share > best.share) best = { at, share };
  }
  return best.at;
}

async function timeSweep(card: AudioPort): Promise<number | null> {
  const heard: number[] = [];
  let [originMs, dueMs] = [0, 0];
  const hear = (samples: Float32Array, startMs: number): void => {
    originMs = startMs - heard.length / SAMPLES_PER_MS;
    if (heard.length === 0) card.play(SOUND, (dueMs = startMs + card.roundTripMs + NOTICE_MS));
    heard.push(...samples);
  };
  card.on('samples', hear);
  await sleep(card.roundTripMs + NOTICE_MS + MOST_LAG_MS + SWEEP.ms);
  card.off('samples', hear);
  const at = findSweep(heard);
  return at === null ? null : originMs + at / SAMPLES_PER_MS - dueMs;
}

/** The median of a few sweeps; null if none came back. */
export async function measureLagMs(card: AudioPort): Promise<number | null> {
  const lagsMs: number[] = [];
  for (let tries = 0; tries < TRIES; tries++) {
    const lagMs = await timeSweep(card);
    if (lagMs !== null) lagsMs.push(lagMs);
  }
  return lagsMs.length === 0 ? null : quantile(lagsMs, 0.5);
}
