import type { Pulse } from '../../src-shared/station-state.ts';

const SILENT_DB = -100;
const CLIPPING = 0.99;

export class LevelMeter {
  private energy = 0;
  private count = 0;
  private peak = 0;

  push(samples: Float32Array): void {
    this.count += samples.length;
    for (const sample of samples) {
      this.energy += sample * sample;
      this.peak = Math.max(this.peak, Math.abs(sample));
    }
  }

  /** The level since the last reading. */
  read(): Pick<Pulse, 'levelDb' | 'isClipping'> {
    const levelDb =
      this.count === 0 ? null : Math.round(Math.max(SILENT_DB, 10 * Math.log10(this.energy / this.count)));
    const isClipping = this.peak >= CLIPPING;
    this.energy = this.count = this.peak = 0;
    return { levelDb, isClipping };
  }
}
