import { SAMPLE_RATE_HZ } from '../dsp/sample-rate.ts';

const SAMPLES_PER_MS = SAMPLE_RATE_HZ / 1000;
/** A block that comes this much later than the last one ended has a gap before it; less is jitter or drift. */
const GAP_MS = 60;

/** The last so many seconds of audio, to be read by the monotonic clock. What was not heard reads as silence. */
export class SampleRing {
  private readonly samples: Float32Array;
  private written = 0;
  private endMs: number | null = null;

  constructor(seconds: number) {
    this.samples = new Float32Array(seconds * SAMPLE_RATE_HZ);
  }

  write(block: Float32Array, startMs: number): void {
    const { samples } = this;
    const lateMs = startMs - (this.endMs ?? startMs);
    const gap = lateMs > GAP_MS ? Math.min(samples.length, Math.round(lateMs * SAMPLES_PER_MS)) : 0;
    for (let index = 0; index < gap; index++) samples[this.written++ % samples.length] = 0;
    for (const sample of block) samples[this.written++ % samples.length] = sample;
    this.endMs = startMs + block.length / SAMPLES_PER_MS;
  }

  /** From that time to the newest sample, but no more than `lengthMs`. */
  read(fromMs: number, lengthMs: number): Float32Array {
    const { samples, written } = this;
    const behind = Math.round(((this.endMs ?? fromMs) - fromMs) * SAMPLES_PER_MS);
    const out = new Float32Array(Math.max(0, Math.min(behind, Math.round(lengthMs * SAMPLES_PER_MS))));
    for (let index = Math.max(0, behind - Math.min(written, samples.length)); index < out.length; index++) {
      out[index] = samples[(written - behind + index) % samples.length]!;
    }
    return out;
  }

  clear(): void {
    this.written = 0;
    this.endMs = null;
  }
}
