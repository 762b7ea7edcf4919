import { EventEmitter } from 'node:events';
import { monotonicMs } from '../dsp/monotonic.ts';
import { SAMPLE_RATE_HZ } from '../dsp/sample-rate.ts';
import type { AudioEvents, AudioPort } from './audio-port.ts';

const BLOCK_MS = 50;
/** After a sleep or a stall, audio older than this is not made up. */
const MAX_BACKLOG_MS = 3000;

/** A port whose input is computed as time passes, and which touches no device. */
export abstract class GeneratedPort extends EventEmitter<AudioEvents> implements AudioPort {
  readonly inputProblem = null;
  abstract readonly outputProblem: string | null;
  private nextMs = monotonicMs();
  private readonly timer = setInterval(() => this.catchUp(), BLOCK_MS);

  abstract play(samples: Float32Array, startMs: number): void;
  abstract silence(): void;
  protected abstract generate(block: Float32Array, startMs: number): void;

  setGain(): void {}

  close(): void {
    clearInterval(this.timer);
  }

  private catchUp(): void {
    const nowMs = monotonicMs();
    if (nowMs - this.nextMs > MAX_BACKLOG_MS) this.nextMs = nowMs;
    for (; this.nextMs + BLOCK_MS <= nowMs; this.nextMs += BLOCK_MS) {
      const block = new Float32Array((BLOCK_MS * SAMPLE_RATE_HZ) / 1000);
      this.generate(block, this.nextMs);
      this.emit('samples', block, this.nextMs);
    }
  }
}
