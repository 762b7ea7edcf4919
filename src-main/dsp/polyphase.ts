// FIR filters that change the rate, on the SIMD kernel. All share one instance of it, and filters that are alike share
// their taps, so that one costs nothing to make.
import { Kernels } from './kernels.ts';

const PIECE_SAMPLES = 32_768;
/** Half of the kernels' memory. After that a new instance is begun. */
const MOST_KEPT_TAPS = 8_000_000;

class Workshop {
  readonly kernels = new Kernels();
  readonly input = this.kernels.floats(PIECE_SAMPLES);
  readonly output = this.kernels.floats(PIECE_SAMPLES);
  readonly taps = new Map<string, Float32Array>();
  tapTotal = 0;
}

let shared: Workshop | undefined;

export class Polyphase {
  private readonly workshop: Workshop;
  private readonly taps: Float32Array;
  private readonly rowLength: number;

  /** `key` must differ if the taps do. `rowOf` gives the taps for outputs that lie `phase / phaseCount` past an input. */
  constructor(key: string, tapCount: number, phaseCount: number, rowOf: (phase: number) => Float32Array) {
    if (shared === undefined || shared.tapTotal > MOST_KEPT_TAPS) shared = new Workshop();
    this.workshop = shared;
    this.rowLength = 8 * Math.ceil(tapCount / 8);
    if (!shared.taps.has(key)) {
      const taps = shared.kernels.floats(phaseCount * this.rowLength);
      for (let phase = 0; phase < phaseCount; phase++) taps.set(rowOf(phase), phase * this.rowLength);
      shared.taps.set(key, taps);
      shared.tapTotal += taps.length;
    }
    this.taps = shared.taps.get(key)!;
  }

  /** The taps of output i begin at (`position` + i × `step`) / `unit` in `input`. All are whole numbers. */
  apply(input: Float32Array, position: number, step: number, unit: number, count: number): Float32Array {
    const { taps, rowLength, workshop } = this;
    const output = new Float32Array(count);
    const most = Math.min(PIECE_SAMPLES, Math.floor(((PIECE_SAMPLES - rowLength - 1) * unit) / step));
    for (let done = 0; done < count; done += most) {
      const length = Math.min(most, count - done);
      const place = position + done * step;
      const first = Math.floor(place / unit);
      const piece = input.subarray(first, first + PIECE_SAMPLES);
      workshop.input.set(piece);
      // The taps that fill up a row are 0, but 0 times what another caller left here need not be.
      workshop.input.fill(0, piece.length, piece.length + 8);
      workshop.kernels.run.filterPhases(
        workshop.input.byteOffset,
        taps.byteOffset,
        rowLength,
        taps.length / rowLength,
        place % unit,
        step,
        unit,
        workshop.output.byteOffset,
        length,
      );
      output.set(workshop.output.subarray(0, length), done);
    }
    return output;
  }
}
