// Hears the bursts of one station: follows its frequency, and turns its frames into blocks and words.
import type { LinkQuality } from '../../../../src-shared/link.ts';
import { Baseband, type Complex } from '../../../dsp/baseband.ts';
import { Kernels } from '../../../dsp/kernels.ts';
import { quantile, sum, toDb } from '../../../dsp/statistics.ts';
import { constellationOf, shownDb } from '../../link/quality.ts';
import type { Block } from '../block.ts';
import { SAMPLES_PER_TICK } from '../modulator.ts';
import {
  CARRIER_SPACING_HZ,
  carrierHz,
  CARRIERS,
  CENTRE_HZ,
  WORD_SYMBOLS,
  type BurstKind,
  type Profile,
  type Word,
} from '../protocol.ts';
import type { Side } from '../symbols.ts';
import { BlockReader } from './block-reader.ts';
import { Demodulator } from './demodulator.ts';
import { detect, type Detection } from './detector.ts';
import { PreambleSearch, type Template } from './preamble-search.ts';
import { readWords } from './word-reader.ts';

/** "Timing and frequency recovery" asks for ±50 Hz. */
const SPREAD_HZ = 64;
/** Noise matches this well less than once in ten million tries; a signal at 3 dB on two paths, 0.33. */
const LEAST_SHARE = 0.21;
/** Once the frequency is known, a measure over this many symbols counts as much as all before it. */
const FREQUENCY_MEMORY_SYMBOLS = 150;

export function openBaseband(): Baseband {
  return new Baseband({ centreHz: CENTRE_HZ, decimation: SAMPLES_PER_TICK, cutoffHz: 1720, reach: 30, keptSeconds: 8 });
}

export class Receiver {
  /** Of the last frame that was read. */
  quality: LinkQuality | null = null;
  readonly profile: Profile;
  private readonly search: PreambleSearch;
  private readonly demodulator: Demodulator;
  private readonly templates: Record<BurstKind, Template>;
  private readonly blockReader = new BlockReader();
  private offsetHz = 0;
  /** What `offsetHz` rests on. */
  private measuredSymbols = 0;

  constructor(baseband: Baseband, profile: Profile, sender: Side, kernels = new Kernels()) {
    this.profile = profile;
    this.search = new PreambleSearch(kernels, baseband);
    this.demodulator = new Demodulator(kernels, baseband);
    this.templates = {
      long: this.search.template(profile, sender, 'long'),
      short: this.search.template(profile, sender, 'short'),
    };
  }

  /** Where the first frame of such a burst begins, if it does from `from` to `to`. */
  find(kind: BurstKind, from: number, to: number, isAnyFrequency: boolean): number | null {
    const [centreHz, spreadHz] = isAnyFrequency ? [0, SPREAD_HZ] : [this.offsetHz, 0];
    const { frameTick, offsetHz, share } = this.search.find(this.templates[kind], from, to, centreHz, spreadHz);
    if (share < LEAST_SHARE) return null;
    if (Math.abs(offsetHz - this.offsetHz) > SPREAD_HZ / 4) [this.offsetHz, this.measuredSymbols] = [offsetHz, 0];
    return frameTick;
  }

  /** The soft bits of a frame of a long burst whose first frame begins at `frameTick`. */
  detectFrame(frameTick: number, frame: number): Float32Array[] {
    const { symbolTicks, long } = this.profile;
    const { detections } = this.demodulate(frameTick + frame * long.frameSymbols * symbolTicks, long.frameSymbols);
    return detections.map(({ odds }) => odds);
  }

  readBlocks(frameTick: number, frame: number): (Block | null)[] {
    return this.blockReader.read(this.detectFrame(frameTick, frame), frame * CARRIERS);
  }

  readWords(frameTick: number): Word[] {
    const { frames } = this.profile;
    return readWords(this.demodulate(frameTick, frames * WORD_SYMBOLS).carriers, frames);
  }

  private demodulate(tick: number, symbols: number): { carriers: Complex[]; detections: Detection[] } {
    const trust = symbols / (symbols + this.measuredSymbols);
    const { carriers, errorHz, isHeard } = this.demodulator.demodulate(
      this.profile,
      tick,
      symbols,
      this.offsetHz,
      trust,
    );
    if (isHeard) {
      this.offsetHz += trust * errorHz;
      this.measuredSymbols = Math.min(FREQUENCY_MEMORY_SYMBOLS, this.measuredSymbols + symbols);
    }
    const detections = detect(carriers);
    this.quality = isHeard ? this.qualityOf(detections) : null;
    return { carriers, detections };
  }

  private qualityOf(detections: Detection[]): LinkQuality {
    const noiseIn3Khz =
      (3000 / CARRIER_SPACING_HZ) *
      quantile(
        detections.map(({ noisePower }) => noisePower),
        0.5,
      );
    return {
      snrDb: shownDb(toDb(sum(detections.map(({ signalPower }) => signalPower)) / noiseIn3Khz)),
      offsetHz: Number(this.offsetHz.toFixed(1)),
      carriers: detections.map(({ signalPower, noisePower }, carrier) => ({
        hz: Math.round(carrierHz(carrier)),
        snrDb: shownDb(toDb(signalPower / noisePower)),
        success: null,
      })),
      constellation: constellationOf(detections.map(({ steps }) => steps)),
    };
  }
}
