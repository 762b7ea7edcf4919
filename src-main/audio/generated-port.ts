import { EventEmitter } from 'node:events';
import { monotonicMs } from '../dsp/monotonic.ts';
import { SAMPLE_RATE_HZ } from '../dsp/sample-rate.ts';
import type { AudioEvents, AudioPort } from './audio-port.ts';

const BLOCK_MS = 50;
const LINKING_BLOCK_MS = 10;
/** After a sleep or a stall, audio older than this is not made up. */
const MAX_BACKLOG_MS = 3000;

/** A port whose input is computed as time passes, and which touches no device. */
export abstract class GeneratedPort extends EventEmitter<AudioEvents> implements AudioPort {
  readonly inputProblem = null;
  abstract readonly outputProblem: string | null;
  private nextMs = monotonicMs();
  private blockMs = BLOCK_MS;
  private timer = setInterval(() => this.catchUp(), BLOCK_MS);

  abstract play(samples: Float32Array, startMs: number): void;
  abstract silence(): void;
  protected abstract generate(block: Float32Array, startMs: number): void;

  get roundTripMs(): number {
    return 2 * this.blockMs;
  }

  setLinking(isLinking: boolean): void {
    clearInterval(this.timer);
    this.blockMs = isLinking ? LINKING_BLOCK_MS : BLOCK_MS;
    this.timer = setInterval(() => this.catchUp(), this.blockMs);
  }

  setGain(): void {}

  close(): void {
    clearInterval(this.timer);
  }

  private catchUp(): void {
    const nowMs = monotonicMs();
    if (nowMs - this.nextMs > MAX_BACKLOG_MS) this.nextMs = nowMs;
    while (this.nextMs + this.blockMs <= nowMs) {
      const [block, startMs] = [new Float32Array((this.blockMs * SAMPLE_RATE_HZ) / 1000), this.nextMs];
      this.nextMs += this.blockMs;
      this.generate(block, startMs);
      this.emit('samples', block, startMs);
    }
  }
}
