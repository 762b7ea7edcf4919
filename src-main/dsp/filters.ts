/** The least-squares low-pass filter of `2 × reach + 1` taps under a Hamming window. `cutoff` is a share of the rate. */
export function lowPassTaps(cutoff: number, reach: number): Float32Array {
  return Float32Array.from({ length: 2 * reach + 1 }, (_, tap) => {
    const lag = tap - reach;
    const ideal = lag === 0 ? 2 * cutoff : Math.sin(2 * Math.PI * cutoff * lag) / (Math.PI * lag);
    return ideal * (0.54 + 0.46 * Math.cos((Math.PI * lag) / reach));
  });
}

interface Section {
  gain: number;
  middle: number;
  back1: number;
  back2: number;
  state1: number;
  state2: number;
}

const SECTIONS_PER_EDGE = 4;

/** `side` is 1 for a low pass and −1 for a high pass. */
function butterworth(edge: number, side: 1 | -1): Section[] {
  const [cos, sin] = [Math.cos(2 * Math.PI * edge), Math.sin(2 * Math.PI * edge)];
  return Array.from({ length: SECTIONS_PER_EDGE }, (_, pole) => {
    const damping = sin * Math.sin((Math.PI * (2 * pole + 1)) / (4 * SECTIONS_PER_EDGE));
    const scale = 1 / (1 + damping);
    const gain = (scale * (1 - side * cos)) / 2;
    return { gain, middle: 2 * side, back1: -2 * cos * scale, back2: (1 - damping) * scale, state1: 0, state2: 0 };
  });
}

/** Eighth-order Butterworth edges, which delay the tones near them as a radio's filter does. */
export class BandPass {
  private readonly sections: Section[];

  constructor(lowHz: number, highHz: number, rateHz: number) {
    this.sections = [...butterworth(lowHz / rateHz, -1), ...butterworth(highHz / rateHz, 1)];
  }

  /** In place. */
  apply(samples: Float32Array): void {
    for (const section of this.sections) {
      for (let index = 0; index < samples.length; index++) {
        const input = section.gain * samples[index]!;
        const output = input + section.state1;
        section.state1 = section.middle * input - section.back1 * output + section.state2;
        section.state2 = input - section.back2 * output;
        samples[index] = output;
      }
    }
  }
}
