// What Tune and Test PTT send.
import type { Settings } from '../../src-shared/settings.ts';
import { monotonicMs } from '../dsp/monotonic.ts';
import { SAMPLE_RATE_HZ } from '../dsp/sample-rate.ts';
import { audioBandOf } from './ftx-transmitter.ts';
import type { Transmission } from './transmit-guard.ts';

const LEAD_MS = 250;
const RAMP_SECONDS = 0.02;
const TEST_SECONDS = 1;

function carrier(settings: Settings, shiftHz: number, seconds: number): Omit<Transmission, 'kind' | 'text'> {
  const samples = new Float32Array(seconds * SAMPLE_RATE_HZ);
  for (let index = 0; index < samples.length; index++) {
    const time = index / SAMPLE_RATE_HZ;
    const rise = Math.min(1, Math.min(time, seconds - time) / RAMP_SECONDS);
    samples[index] =
      Math.sin((Math.PI * rise) / 2) ** 2 * Math.sin(2 * Math.PI * (settings.txOffsetHz - shiftHz) * time);
  }
  return { samples, shiftHz, startMs: monotonicMs() + LEAD_MS, ...audioBandOf(settings) };
}

/** It ends by itself just inside the key-down limit. */
export function tuneSignal(settings: Settings, shiftHz: number): Transmission {
  return { kind: 'tune', text: 'Tune', ...carrier(settings, shiftHz, settings.keyDownLimitSeconds - 1) };
}

/** A key line is tested in silence, so that nothing is radiated; VOX needs the tone. */
export function pttTestSignal(settings: Settings, shiftHz: number): Transmission {
  const signal = carrier(settings, shiftHz, TEST_SECONDS);
  if (settings.ptt !== 'vox') signal.samples.fill(0);
  return { kind: 'test', text: 'PTT test', ...signal };
}
