// A modem's side of the sound card, in the ticks of its baseband: what it has heard, and when it must speak.
import type { Baseband } from '../../dsp/baseband.ts';
import { SAMPLE_RATE_HZ } from '../../dsp/sample-rate.ts';
import type { ModemEvent, Routine } from './modem.ts';

const STEP_MS = 10;
/** The baseband's filter keeps it this far behind the audio, at most. */
const FILTER_MS = 4;

export class Port {
  readonly baseband: Baseband;
  readonly emit: (event: ModemEvent) => void;
  /** What is sent must begin this long after `now`. */
  readonly leadTicks: number;
  private readonly stepMs: number;
  private isDone = false;

  /** The modem looks up from its audio every `stepMs`. */
  constructor(baseband: Baseband, leadMs: number, emit: (event: ModemEvent) => void, stepMs = STEP_MS) {
    this.stepMs = stepMs;
    this.baseband = baseband;
    this.emit = emit;
    this.leadTicks = Math.ceil(((leadMs + stepMs + FILTER_MS) * baseband.rateHz) / 1000);
  }

  get now(): number {
    return this.baseband.length;
  }

  /** The first at which a sound can still begin. It is up to a step sooner than `untilDue` plans for. */
  get earliestTick(): number {
    return this.now + this.leadTicks - Math.ceil((this.stepMs * this.baseband.rateHz) / 1000);
  }

  /** Takes the audio in, and lets the routine act on it. */
  run(routine: Routine, samples: Float32Array): void {
    const step = (this.stepMs * SAMPLE_RATE_HZ) / 1000;
    for (let start = 0; start < samples.length && !this.isDone; start += step) {
      this.baseband.push(samples.subarray(start, start + step));
      this.isDone = routine.next().done === true;
    }
  }

  *untilHeard(tick: number): Routine {
    while (this.now < tick) yield;
  }

  /** Until the last moment at which something can be sent for that tick. The tick may move meanwhile. */
  *untilDue(tick: number | (() => number)): Routine {
    while (this.now + this.leadTicks < (typeof tick === 'number' ? tick : tick())) yield;
  }

  send(tick: number, samples: Float32Array, rms: number): void {
    this.emit({ type: 'burst', atSample: Math.round((tick * SAMPLE_RATE_HZ) / this.baseband.rateHz), samples, rms });
  }
}
