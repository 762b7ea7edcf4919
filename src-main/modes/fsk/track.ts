// Follows one signal: its frequency, its clock and the strength of its tones.
import { Baseband } from '../../dsp/baseband.ts';
import { BitClock } from './bit-clock.ts';
import { softBits } from './odds.ts';
import {
  BIT_TICKS,
  levelsAt,
  levelsOf,
  mistuningHz,
  SHIFT_HZ,
  swapped,
  TICK_RATE_HZ,
  TICK_SAMPLES,
  type Levels,
} from './signal.ts';

/** Each stretch is read from a window that reaches this far to both sides of it. */
export const STRETCH_TICKS = 500;
export const REACH_TICKS = 1250;
export const WINDOW_TICKS = STRETCH_TICKS + 2 * REACH_TICKS;

/** Half a second of one signal. Which of its tones is which is for the reader to find out. */
export interface Stretch {
  /** Of its start, counted from the receiver's first sample. */
  seconds: number;
  /** For each bit, the logarithm of the odds that it is the higher tone. */
  odds: Float32Array;
  /** For each tick. */
  levels: Levels;
  centreHz: number;
  /** In 3 kHz. */
  snrDb: number;
}

const FILTER = { decimation: TICK_SAMPLES, cutoffHz: 260, reach: 72, keptSeconds: 4 };
const FILTER_STEP_HZ = 50;
/** A window that is mistuned by more is read again. */
const TOLERANCE_HZ = 10;
const TUNING_GAIN = 0.6;

export class Track {
  centreHz: number;
  private readonly clock = new BitClock();
  private filter: { baseband: Baseband; centreHz: number; firstTick: number; endTick: number } | null = null;
  private nextBitTick = -Infinity;
  private isSwapped = false;

  constructor(centreHz: number) {
    this.centreHz = centreHz;
  }

  /** A move by a whole shift means that one tone had been taken for the other. Its bits keep their sense. */
  moveTo(centreHz: number): void {
    if (Math.abs(centreHz - this.centreHz) > 0.7 * SHIFT_HZ) this.isSwapped = !this.isSwapped;
    this.centreHz = centreHz;
  }

  /** `audio` is the window, and `tick` the time of its start. */
  read(audio: Float32Array, tick: number): Stretch {
    let view = this.look(audio, tick);
    if (Math.abs(view.errorHz) > TOLERANCE_HZ) {
      this.centreHz += view.errorHz;
      view = this.look(audio, tick);
    }
    this.centreHz += TUNING_GAIN * view.errorHz;
    const { starts } = view;
    const levels = this.isSwapped ? swapped(view.levels) : view.levels;
    const { odds, snrDb } = softBits(levelsAt(levels, starts));
    const from = Math.max(this.nextBitTick - tick, REACH_TICKS - BIT_TICKS) - BIT_TICKS / 2;
    const first = starts.findIndex((start) => start >= from);
    const end = starts.findIndex((start) => start >= REACH_TICKS + STRETCH_TICKS);
    this.nextBitTick = tick + starts[end]!;
    const middle = (values: Float32Array): Float32Array => values.subarray(REACH_TICKS, REACH_TICKS + STRETCH_TICKS);
    return {
      seconds: (tick + REACH_TICKS) / TICK_RATE_HZ,
      odds: odds.subarray(first, end),
      levels: { high: middle(levels.high), low: middle(levels.low) },
      centreHz: this.centreHz,
      snrDb,
    };
  }

  private look(audio: Float32Array, tick: number): { levels: Levels; starts: number[]; errorHz: number } {
    if (this.filter === null || Math.abs(this.centreHz - this.filter.centreHz) > FILTER_STEP_HZ) {
      const centreHz = FILTER_STEP_HZ * Math.round(this.centreHz / FILTER_STEP_HZ);
      this.filter = { baseband: new Baseband({ ...FILTER, centreHz }), centreHz, firstTick: tick, endTick: tick };
    }
    const { baseband, centreHz, firstTick, endTick } = this.filter;
    baseband.push(audio.subarray((endTick - tick) * TICK_SAMPLES));
    this.filter.endTick = tick + WINDOW_TICKS;
    const signal = baseband.take(tick - firstTick, WINDOW_TICKS + BIT_TICKS - 1, this.centreHz - centreHz);
    const levels = levelsOf(signal);
    const starts = this.clock.find(levels);
    const near = starts.filter((start) => Math.abs(start - WINDOW_TICKS / 2) < WINDOW_TICKS / 4);
    return { levels, starts, errorHz: mistuningHz(signal, levels, near) };
  }
}
