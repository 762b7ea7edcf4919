import { expect, test } from 'vitest';
import { RecordingPort } from '../src-main/audio/recording-port.ts';
import { pass, simulateTime } from './support/stations.ts';

test.each([
  [18, 18],
  [15.2, 30],
])('of a recording of %d s, %d s are played in 30', async (seconds, playedSeconds) => {
  simulateTime();
  const port = new RecordingPort(new Float32Array(12_000 * seconds).fill(1), (ms) => ms);
  let played = 0;
  port.on('samples', (samples) => (played += samples.filter(Boolean).length));
  await pass(30);
  port.close();
  expect(played / 12_000).toBeCloseTo(playedSeconds, 0);
});
