// Looks at one candidate in four ways at once, from a path that holds its phase for the whole frame to one that holds
// it for no time at all, and says how likely each tone is under each.
import { Baseband, type Place, type SlotSpectrum } from './slot-spectrum.ts';

export const LANES = 4;

interface PathModel {
  /** The correlation of the path's gain from one symbol to the next. */
  coherence: number;
  /** The symbols over which phases are added up to find time and frequency; 0 to use amplitudes alone. */
  span: number;
  /** The power in the gain's change within a symbol, over that in its mean. */
  flutter: number;
}

/** Steady, slowly fading, quickly fading, and fluttering as over the poles. */
const PATHS: readonly PathModel[] = [
  { coherence: 0.9999, span: 100, flutter: 0 },
  { coherence: 0.975, span: 10, flutter: 0 },
  { coherence: 0.8, span: 3, flutter: 0 },
  { coherence: 0.3, span: 0, flutter: 0.4 },
];

/** Degrees of freedom of the noise: the fewer, the more readily a loud cell is put down to interference. */
const NOISE_TAIL = 7;
/** The filter is flat this far outside the tones, for their skirts, and shuts out neighbours from this far. */
const FLAT_TONES = 1;
const EDGE_TONES = 3;
/** Symbols of baseband before the frame: room for the time to be corrected. */
const LEAD_SYMBOLS = 1;
/** The steps, in symbols and in tones, of the search on amplitudes. */
const COARSE_STEP = 0.15;
/** The search on phases reaches this far from there, in tones. */
const FINE_RANGE_TONES = 0.3;

/** It tries times at which the highest tone's phase differs by this much. */
const FINE_STEP_TURNS = 0.3;
/** Ever finer steps, in those turns and in tones, for a signal that is to be subtracted. */
const LOCATING_STEPS = [0.3, 0.1, 0.04];
/** Subtraction follows the gain anyway, so a longer span would only risk locking to a fade. */
const LOCATING_SPAN = 20;

interface View extends Place {
  cells: Float32Array;
  /** What the slopes of the cells add to their likelihoods, in bits. */
  bonus: Float32Array;
}

function vertexOffset(before: number, middle: number, after: number): number {
  const curvature = 2 * middle - before - after;
  const offset = curvature > 0 ? (0.5 * (after - before)) / curvature : Math.sign(after - before) * Infinity;
  return Math.max(-1, Math.min(1, offset || 0));
}

export class Demodulator {
  readonly views: readonly View[];
  /** Per lane, in bits: how much likelier the cells are with a signal than without, and how much its data tell. */
  readonly evidence: Float32Array;
  readonly information: Float32Array;
  private readonly spectrum: SlotSpectrum;
  private readonly band: Baseband;
  private readonly probe: View;
  private readonly noise: Float32Array;
  private readonly chances: Float32Array;
  private readonly shift: Float32Array;
  private readonly evenOdds: Float32Array;
  private signalPower = 1;

  constructor(spectrum: SlotSpectrum) {
    const { kernels, protocol } = spectrum;
    const cells = kernels.run.CELLS.value;
    const view = (): View => ({ start: 0, tone: 0, cells: kernels.floats(2 * cells), bonus: kernels.floats(cells) });
    const halfWidth = protocol.toneCount / 2;
    this.spectrum = spectrum;
    this.band = new Baseband(
      spectrum,
      kernels.run.SAMPLES_PER_SYMBOL.value,
      halfWidth + FLAT_TONES,
      halfWidth + EDGE_TONES,
    );
    this.views = PATHS.map(view);
    this.probe = view();
    this.noise = kernels.floats(cells);
    this.chances = kernels.floats(cells);
    this.shift = kernels.floats(2);
    this.evidence = kernels.floats(LANES);
    this.information = kernels.floats(LANES);
    this.evenOdds = kernels.floats(LANES * cells).fill(1);
  }

  /** The cheap first look, which leaves out the symbols before `from`. Returns the sync score as the spectrum now stands. */
  open(place: Place, from = 0): number {
    const { kernels, protocol } = this.spectrum;
    const [recorded, end] = this.spectrum.heardSymbols(place.start);
    const first = Math.max(from, recorded);
    if (end - first < protocol.frame.length / 3) return 0;
    kernels.run.setHeardSymbols(first, end);
    this.spectrum.extract(this.band, place, LEAD_SYMBOLS);
    this.measure(this.probe, place.start, place.tone);
    this.estimateLevels(this.probe, 1);
    return kernels.run.syncShare(this.probe.cells.byteOffset, this.noise.byteOffset);
  }

  /** Finds time and frequency for each path model, and fills `evidence`. */
  demodulate(): void {
    const { kernels, protocol } = this.spectrum;
    const { run } = kernels;
    const { probe, shift } = this;
    this.climb();
    this.estimateLevels(probe, 2);
    const delayStep = FINE_STEP_TURNS / protocol.toneCount;
    run.correlateCarrier(
      probe.cells.byteOffset,
      this.noise.byteOffset,
      this.chances.byteOffset,
      this.signalPower,
      delayStep,
    );
    PATHS.forEach(({ span, flutter }, lane) => {
      const view = this.views[lane]!;
      if (flutter > 0) {
        this.measure(view, probe.start, probe.tone, true);
        run.weighPowers(
          view.cells.byteOffset,
          this.noise.byteOffset,
          flutter * this.signalPower,
          NOISE_TAIL,
          view.bonus.byteOffset,
        );
      }
      if (span === 0) shift.fill(0);
      else run.alignCarrier(span, FINE_RANGE_TONES, shift.byteOffset);
      this.measure(view, probe.start + shift[0]!, probe.tone + shift[1]!);
    });
    this.loadLanes(null);
    run.bitsToPriors(this.evenOdds.byteOffset);
    run.trackForward(this.evidence.byteOffset);
  }

  /** The second half of the work, for a candidate with enough evidence: fills `information` and the likelihoods. */
  finish(): void {
    const { run } = this.spectrum.kernels;
    run.trackBackward();
    run.measureInformation(this.information.byteOffset);
  }

  /** The lane with the most evidence. */
  bestLane(): number {
    return this.evidence.indexOf(Math.max(...this.evidence));
  }

  /** Gives the tracker one view in all its lanes or, with null, each view in its own. */
  loadLanes(only: number | null): void {
    const { run } = this.spectrum.kernels;
    for (let lane = 0; lane < LANES; lane++) {
      const { cells, bonus } = this.views[only ?? lane]!;
      const { coherence } = PATHS[only ?? lane]!;
      run.loadLane(
        lane,
        cells.byteOffset,
        this.noise.byteOffset,
        bonus.byteOffset,
        this.signalPower,
        coherence,
        NOISE_TAIL,
      );
    }
    run.prepareLanes();
  }

  /** Time and frequency once the tones are known, as exactly as subtraction needs them. */
  locate(place: Place, tones: Uint8Array, lane: number): Place {
    const { kernels, protocol } = this.spectrum;
    const { probe, shift } = this;
    this.open(place);
    this.chances.fill(0);
    tones.forEach((tone, symbol) => (this.chances[symbol * protocol.toneCount + tone] = 1));
    for (const step of LOCATING_STEPS) {
      const delayStep = step / protocol.toneCount;
      kernels.run.correlateCarrier(
        probe.cells.byteOffset,
        this.noise.byteOffset,
        this.chances.byteOffset,
        this.signalPower,
        delayStep,
      );
      kernels.run.alignCarrier(Math.min(LOCATING_SPAN, Math.max(2, PATHS[lane]!.span)), step, shift.byteOffset);
      this.measure(probe, probe.start + shift[0]!, probe.tone + shift[1]!);
    }
    return { start: probe.start, tone: probe.tone };
  }

  private measure(view: View, start: number, tone: number, isSlope = false): void {
    const { samples, origin, centreTone, samplesPerSymbol } = this.band;
    view.start = start;
    view.tone = tone;
    // prettier-ignore
    this.spectrum.kernels.run.measureTones(samples.both.byteOffset, samples.length, (start - origin) * samplesPerSymbol,
      tone - centreTone, isSlope, view.cells.byteOffset);
  }

  private estimateLevels(view: View, rounds: number): void {
    const { run } = this.spectrum.kernels;
    run.estimateLevels(view.cells.byteOffset, this.noise.byteOffset, this.chances.byteOffset, rounds);
    this.signalPower = run.signalPower.value;
  }

  /** Moves the probe to where the tones are strongest, whatever their phases. */
  private climb(): void {
    const { probe } = this;
    const { start, tone } = probe;
    const strength = (): number =>
      this.spectrum.kernels.run.toneStrength(probe.cells.byteOffset, this.noise.byteOffset);
    const strengthAt = (late: number, high: number): number => {
      this.measure(probe, start + late, tone + high);
      return strength();
    };
    const middle = strength();
    const late = COARSE_STEP * vertexOffset(strengthAt(-COARSE_STEP, 0), middle, strengthAt(COARSE_STEP, 0));
    const high = COARSE_STEP * vertexOffset(strengthAt(0, -COARSE_STEP), middle, strengthAt(0, COARSE_STEP));
    this.measure(probe, start + late, tone + high);
  }
}
