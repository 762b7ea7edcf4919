import type { Random } from './random.ts';

/** The gain is drawn this many times per second for each hertz of spread, and joined by straight lines. */
const POINTS_PER_HZ = 64;

/**
 * One path's complex gain, of mean power 1: Rayleigh fading with a Gaussian Doppler spectrum whose spread is twice its
 * standard deviation (ITU-R F.1487). With no spread the gain is 1.
 */
export class Fading {
  re = 1;
  im = 0;
  private readonly random: Random;
  private readonly pointsPerSample: number;
  private readonly taps: number[];
  private readonly noise: [number, number][];
  private from: [number, number];
  private to: [number, number];
  private fraction = 0;

  constructor(spreadHz: number, sampleRateHz: number, random: Random) {
    this.random = random;
    this.pointsPerSample = (POINTS_PER_HZ * spreadHz) / sampleRateHz;
    // The filter's power response has the standard deviation spread / 2, which makes its impulse response this wide.
    const widthPoints = POINTS_PER_HZ / (Math.SQRT2 * Math.PI);
    const reach = Math.ceil(4 * widthPoints);
    const shape = Array.from({ length: 2 * reach + 1 }, (_, tap) =>
      Math.exp(-0.5 * ((tap - reach) / widthPoints) ** 2),
    );
    const scale = 1 / Math.sqrt(2 * shape.reduce((sum, tap) => sum + tap * tap, 0));
    this.taps = shape.map((tap) => tap * scale);
    this.noise = shape.map(() => [random.gaussian(), random.gaussian()]);
    this.from = this.nextPoint();
    this.to = this.nextPoint();
  }

  /** Moves `re` and `im` on by one sample. */
  step(): void {
    if (this.pointsPerSample === 0) return;
    for (this.fraction += this.pointsPerSample; this.fraction >= 1; this.fraction--) {
      this.from = this.to;
      this.to = this.nextPoint();
    }
    this.re = this.from[0] + this.fraction * (this.to[0] - this.from[0]);
    this.im = this.from[1] + this.fraction * (this.to[1] - this.from[1]);
  }

  private nextPoint(): [number, number] {
    this.noise.shift();
    this.noise.push([this.random.gaussian(), this.random.gaussian()]);
    const point: [number, number] = [0, 0];
    this.noise.forEach(([re, im], tap) => {
      point[0] += re * this.taps[tap]!;
      point[1] += im * this.taps[tap]!;
    });
    return point;
  }
}
