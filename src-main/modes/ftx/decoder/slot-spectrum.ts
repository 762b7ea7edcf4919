// The whole slot as one long spectrum. Every later stage takes the band it needs from here, and decoded signals are
// subtracted here, so the audio is transformed only once.
import { ComplexArray, Fft } from '../../../dsp/fft.ts';
import type { Kernels } from '../../../dsp/kernels.ts';
import type { Protocol } from '../protocol.ts';

/** Where a signal lies: its frame's start in symbols from the slot's, and its lowest tone in tone spacings from 0 Hz. */
export interface Place {
  start: number;
  tone: number;
}

/** A little more than a slot, and a size that the FFT can do. It is also the number of bins per tone. */
const SPAN_SYMBOLS = { ft8: 100, ft4: 160 };
/** Empty bins at each end, so that a band can reach past 0 Hz. */
const PADDING_TONES = 20;
/** Audio is scaled to this level, which keeps every power well inside the range of a float. */
const WORKING_RMS = 1000;

/** A narrow band of the slot as complex samples, and where it came from. */
export class Baseband {
  readonly samples: ComplexArray;
  readonly fft: Fft;
  readonly shape: Float32Array;
  readonly samplesPerSymbol: number;
  /** The frequency that lies at 0 Hz here, in tone spacings. */
  centreTone = 0;
  /** When the first sample's interval begins, in symbols from the slot's start. */
  origin = 0;

  /** The band's gain is 1 within `flatTones` of its centre, and falls to 0 at `edgeTones`. */
  constructor(spectrum: SlotSpectrum, samplesPerSymbol: number, flatTones: number, edgeTones: number) {
    const { kernels, spanSymbols } = spectrum;
    const size = samplesPerSymbol * spanSymbols;
    this.samplesPerSymbol = samplesPerSymbol;
    this.samples = new ComplexArray(kernels, size);
    this.fft = new Fft(kernels, size);
    this.shape = kernels.floats(size);
    for (let bin = 0; bin < size; bin++) {
      const fall = (Math.min(bin, size - bin) / spanSymbols - flatTones) / (edgeTones - flatTones);
      this.shape[bin] = 0.5 + 0.5 * Math.cos(Math.PI * Math.min(1, Math.max(0, fall)));
    }
  }
}

export class SlotSpectrum {
  readonly kernels: Kernels;
  readonly protocol: Protocol;
  readonly spanSymbols: number;
  /** The bins from 0 Hz to half the sample rate. */
  readonly re: Float32Array;
  readonly im: Float32Array;
  /** The part of the slot that was recorded, in symbols. */
  heardFrom = 0;
  heardTo = 0;
  private readonly padded: ComplexArray;
  private readonly audio: ComplexArray;
  private readonly fft: Fft;

  constructor(kernels: Kernels, protocol: Protocol) {
    this.kernels = kernels;
    this.protocol = protocol;
    this.spanSymbols = SPAN_SYMBOLS[protocol.mode];
    const size = this.spanSymbols * protocol.symbolSamples;
    const padding = PADDING_TONES * this.spanSymbols;
    this.audio = new ComplexArray(kernels, size);
    this.fft = new Fft(kernels, size);
    this.padded = new ComplexArray(kernels, size / 2 + 2 * padding);
    this.re = this.padded.re.subarray(padding, padding + size / 2);
    this.im = this.padded.im.subarray(padding, padding + size / 2);
  }

  /** `clean` may change the audio in place. Returns false if there is only silence. */
  load(samples: Float32Array, clean: (audio: Float32Array) => void): boolean {
    const slot = samples.subarray(0, this.audio.length);
    const first = slot.findIndex((sample) => sample !== 0);
    if (first < 0) return false;
    const end = slot.findLastIndex((sample) => sample !== 0) + 1;
    this.heardFrom = first / this.protocol.symbolSamples;
    this.heardTo = end / this.protocol.symbolSamples;

    let energy = 0;
    for (let index = first; index < end; index++) energy += slot[index]! * slot[index]!;
    const scale = WORKING_RMS / Math.sqrt(energy / (end - first)) / this.audio.length;
    const { re, im } = this.audio;
    this.audio.both.fill(0);
    for (let index = first; index < end; index++) re[index] = scale * slot[index]!;
    clean(re.subarray(first, end));
    this.fft.forward(this.audio);
    this.padded.both.fill(0);
    this.re.set(re.subarray(0, this.re.length));
    this.im.set(im.subarray(0, this.im.length));
    return true;
  }

  /** Fills the baseband with the signal at `place`, beginning `leadSymbols` before its frame. */
  extract(band: Baseband, place: Place, leadSymbols: number): void {
    const centreBin = Math.round((place.tone + (this.protocol.toneCount - 1) / 2) * this.spanSymbols);
    band.centreTone = centreBin / this.spanSymbols;
    band.origin = place.start - leadSymbols;
    const { both, length } = band.samples;
    const { re, im } = this;
    // prettier-ignore
    this.kernels.run.takeBand(re.byteOffset, im.byteOffset, centreBin, this.shiftOf(band), band.shape.byteOffset,
      both.byteOffset, length);
    band.fft.inverse(band.samples);
  }

  /** Adds `gain` times some `bins`, the forward transform of samples that lie where the baseband's do. */
  add(band: Pick<Baseband, 'centreTone' | 'origin' | 'samplesPerSymbol'>, bins: ComplexArray, gain: number): void {
    const centreBin = Math.round(band.centreTone * this.spanSymbols);
    const { re, im } = this;
    // prettier-ignore
    this.kernels.run.addBand(re.byteOffset, im.byteOffset, centreBin, this.shiftOf(band), gain / bins.length,
      bins.both.byteOffset, bins.length);
  }

  /** The symbols of a frame at `start` that are mostly inside the recording: the first, and one past the last. */
  heardSymbols(start: number): [number, number] {
    const within = (symbol: number): number => Math.min(this.protocol.frame.length, Math.max(0, Math.round(symbol)));
    return [within(this.heardFrom - start), within(this.heardTo - start)];
  }

  /** The mean power of the bins within one tone spacing, as a steady tone of that power would show in a baseband. */
  powerPerTone(tone: number): number {
    let sum = 0;
    for (let bin = tone * this.spanSymbols; bin < (tone + 1) * this.spanSymbols; bin++) {
      sum += this.re[bin]! * this.re[bin]! + this.im[bin]! * this.im[bin]!;
    }
    return (sum * this.spanSymbols) / (this.heardTo - this.heardFrom);
  }

  private shiftOf(band: Pick<Baseband, 'origin' | 'samplesPerSymbol'>): number {
    return (band.origin + 0.5 / band.samplesPerSymbol) / this.spanSymbols;
  }
}
