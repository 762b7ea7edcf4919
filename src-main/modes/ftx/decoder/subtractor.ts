// Takes a decoded signal out of the slot's spectrum, so that the weaker ones under it can be heard.
import { ComplexArray } from '../../../dsp/fft.ts';
import { phaseBend } from '../waveform.ts';
import { GainSmoother } from './gain-smoother.ts';
import { Baseband, type Place, type SlotSpectrum } from './slot-spectrum.ts';

/** What was taken out for one signal, kept so that it can be put back and fitted again. */
export interface Removal {
  bins: ComplexArray;
  centreTone: number;
  origin: number;
  samplesPerSymbol: number;
  /** The signal's mean power, on the scale of `SlotSpectrum.powerPerTone`. */
  power: number;
}

export class Subtractor {
  private readonly spectrum: SlotSpectrum;
  private readonly band: Baseband;
  private readonly smoother: GainSmoother;
  private readonly blocksPerSymbol: number;
  private readonly bends: Float32Array;
  private readonly tones: Int32Array;
  private readonly rest: ComplexArray;
  private readonly model: ComplexArray;
  private readonly envelope: Float32Array;
  private readonly tilt: Float32Array;
  private readonly store: ComplexArray[] = [];
  private stored = 0;

  constructor(spectrum: SlotSpectrum) {
    const { kernels, protocol } = spectrum;
    const samplesPerSymbol = kernels.run.REPLICA_SAMPLES_PER_SYMBOL.value;
    const symbols = protocol.frame.length + 2 * protocol.rampSymbols;
    this.spectrum = spectrum;
    this.band = new Baseband(spectrum, samplesPerSymbol, samplesPerSymbol / 2 - 3, samplesPerSymbol / 2);
    this.blocksPerSymbol = samplesPerSymbol / kernels.run.BLOCK_SAMPLES.value;
    this.smoother = new GainSmoother(kernels, symbols, this.blocksPerSymbol);
    this.tones = kernels.integers(new Int32Array(symbols + 2));
    this.bends = kernels.floats(2 * samplesPerSymbol);
    for (let sample = 0; sample < samplesPerSymbol; sample++) {
      const within = (sample + 0.5) / samplesPerSymbol;
      this.bends[sample] = phaseBend(protocol, 1 - within);
      this.bends[samplesPerSymbol + sample] = phaseBend(protocol, within);
    }
    const blocks = symbols * this.blocksPerSymbol;
    this.rest = new ComplexArray(kernels, blocks);
    this.model = new ComplexArray(kernels, blocks);
    this.envelope = new Float32Array(blocks);
    this.tilt = new Float32Array(blocks);
  }

  /** Earlier removals are forgotten, and their memory is used again. */
  beginSlot(): void {
    this.stored = 0;
  }

  putBack(removal: Removal): void {
    this.spectrum.add(removal, removal.bins, 1);
  }

  /** `reuse` is an earlier removal of this signal that has been put back. */
  remove(place: Place, frameTones: Uint8Array, reuse?: Removal): Removal {
    const { spectrum, band, rest, model, tones } = this;
    const { kernels, protocol } = spectrum;
    const bins = reuse?.bins ?? (this.store[this.stored++] ??= new ComplexArray(kernels, band.samples.length));
    const [replica, size] = [bins.both.byteOffset, bins.length];
    tones.fill(0).set(frameTones, 1 + protocol.rampSymbols);
    tones[0] = tones[1]!;
    tones[tones.length - 1] = tones.at(-2)!;

    spectrum.extract(band, place, protocol.rampSymbols);
    bins.both.fill(0);
    kernels.run.buildReplica(
      tones.byteOffset,
      tones.length - 2,
      place.tone - band.centreTone,
      this.bends.byteOffset,
      replica,
      size,
    );
    kernels.run.measureGains(
      band.samples.both.byteOffset,
      replica,
      size,
      rest.length,
      rest.re.byteOffset,
      rest.im.byteOffset,
    );
    this.drawShapes();
    model.both.fill(0);
    const flutterPower = this.neighbourPower();
    this.smoother.explain(this.envelope, rest, model, true);
    // A second path, a filter's slope and what is left of the timing error all make the gain depend on the tone.
    this.smoother.explain(this.tilt, rest, model, false);
    kernels.run.applyGains(replica, size, model.length, model.re.byteOffset, model.im.byteOffset);
    band.fft.forward(bins);
    spectrum.add(band, bins, -1);
    const { centreTone, origin, samplesPerSymbol } = band;
    return { bins, centreTone, origin, samplesPerSymbol, power: Math.max(this.modelPower(), flutterPower) };
  }

  /** The product of gains a quarter of a symbol apart: free of noise, and it counts what changes too fast to follow. */
  private neighbourPower(): number {
    const { re, im } = this.rest;
    const lag = this.blocksPerSymbol / 4;
    let [sum, length] = [0, 1e-9];
    for (let block = lag; block < re.length; block++) {
      const weight = this.envelope[block]! * this.envelope[block - lag]!;
      sum += weight * (re[block]! * re[block - lag]! + im[block]! * im[block - lag]!);
      length += weight * weight;
    }
    return sum / length;
  }

  private drawShapes(): void {
    const { protocol, heardFrom, heardTo } = this.spectrum;
    const symbols = this.tones.length - 2;
    for (let block = 0; block < this.envelope.length; block++) {
      const time = (block + 0.5) / this.blocksPerSymbol;
      const rise = (Math.min(time, symbols - time) * protocol.symbolSeconds) / protocol.rampSeconds;
      const isHeard = this.band.origin + time > heardFrom && this.band.origin + time < heardTo;
      this.envelope[block] = !isHeard ? 0 : rise >= 1 ? 1 : 0.5 - 0.5 * Math.cos(Math.PI * rise);
      this.tilt[block] = this.envelope[block]! * (this.tones[1 + Math.floor(time)]! - (protocol.toneCount - 1) / 2);
    }
  }

  private modelPower(): number {
    let [energy, length] = [0, 1e-9];
    for (let block = 0; block < this.envelope.length; block++) {
      energy += this.model.re[block]! ** 2 + this.model.im[block]! ** 2;
      length += this.envelope[block]! ** 2;
    }
    return energy / length;
  }
}
