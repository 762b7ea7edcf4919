// Tells within a second that something like FSK is there, which the receiver takes several to be sure of.
import { SAMPLE_RATE_HZ } from '../../dsp/sample-rate.ts';
import { quantile } from '../../dsp/statistics.ts';
import { SignalFinder } from '../fsk/finder.ts';

const PIECE_SAMPLES = SAMPLE_RATE_HZ / 2;
const KEPT_PIECES = 2;
const PASSBAND_HZ = Array.from({ length: 97 }, (_, step) => 300 + 25 * step);
/** Over the passband's median. The finder's own limit is one that noise often passes. */
const LEAST_RATIO = 3;

/** Returns what is to hear the audio. It calls `onSignal` twice a second for as long as there is one. */
export function senseSignals(onSignal: () => void): (samples: Float32Array) => void {
  const finder = new SignalFinder(KEPT_PIECES);
  const piece = new Float32Array(PIECE_SAMPLES);
  let filled = 0;
  return (samples) => {
    for (const sample of samples) {
      piece[filled] = sample;
      filled = (filled + 1) % PIECE_SAMPLES;
      if (filled > 0) continue;
      finder.add(piece);
      const strengths = Float64Array.from(PASSBAND_HZ, (hz) => finder.strengthAt(hz));
      if (Math.max(...strengths) > LEAST_RATIO * quantile(strengths, 0.5)) onSignal();
    }
  };
}
