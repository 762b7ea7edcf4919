import { SAMPLE_RATE_HZ } from '../dsp/sample-rate.ts';
import { GeneratedPort } from './generated-port.ts';

/** Each mode's slots divide this. */
const PERIOD_SECONDS = 15;
/** A recording of whole slots may run a little over. */
const SLACK_SECONDS = 0.5;

/** Plays a recording over and over as if it came from the air, starting on a slot each time. */
export class RecordingPort extends GeneratedPort {
  readonly outputProblem = 'a recording is being played';
  private readonly samples: Float32Array;
  private readonly loopLength: number;
  private readonly toUtcMs: (monotonicMs: number) => number;
  private position = -Infinity;

  constructor(samples: Float32Array, toUtcMs: (monotonicMs: number) => number) {
    super();
    const period = PERIOD_SECONDS * SAMPLE_RATE_HZ;
    this.samples = samples;
    this.loopLength = period * Math.max(1, Math.ceil((samples.length - SLACK_SECONDS * SAMPLE_RATE_HZ) / period));
    this.toUtcMs = toUtcMs;
  }

  play(): void {
    throw new Error(this.outputProblem);
  }

  silence(): void {}

  protected generate(block: Float32Array, startMs: number): void {
    const due = Math.round((this.toUtcMs(startMs) * SAMPLE_RATE_HZ) / 1000);
    // The clock is slewed all the time; following it sample by sample would break every signal's phase.
    if (Math.abs(due - this.position) > block.length) this.position = due;
    for (let index = 0; index < block.length; index++)
      block[index] = this.samples[this.position++ % this.loopLength] ?? 0;
  }
}
