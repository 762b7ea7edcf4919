import { Fading } from '../../dsp/fading.ts';
import type { Random } from '../../dsp/random.ts';
import { SAMPLE_RATE_HZ } from '../../dsp/sample-rate.ts';
import type { Waveform } from '../../modes/ftx/waveform.ts';

/** A transmission on its way through a fading path, computed a block at a time. */
export class FadedSignal {
  private readonly waveform: Waveform;
  private readonly startMs: number;
  private readonly amplitude: number;
  private readonly fading: Fading;

  /** `startMs` is on the monotonic clock. */
  constructor(waveform: Waveform, startMs: number, amplitude: number, dopplerHz: number, random: Random) {
    this.waveform = waveform;
    this.startMs = startMs;
    this.amplitude = amplitude;
    this.fading = new Fading(dopplerHz, SAMPLE_RATE_HZ, random);
  }

  /** Returns false once it is over. */
  addTo(block: Float32Array, blockMs: number): boolean {
    const { waveform, fading } = this;
    const first = (blockMs - this.startMs) / 1000;
    for (let index = Math.max(0, Math.ceil(-first * SAMPLE_RATE_HZ)); index < block.length; index++) {
      const seconds = first + index / SAMPLE_RATE_HZ;
      if (seconds >= waveform.seconds) return false;
      const phase = waveform.phaseAt(seconds);
      fading.step();
      block[index]! +=
        this.amplitude * waveform.amplitudeAt(seconds) * (fading.re * Math.sin(phase) + fading.im * Math.cos(phase));
    }
    return true;
  }
}
