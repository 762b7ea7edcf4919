// Loads the WebAssembly kernels, and hands out arrays in their memory. The functions are described in `kernels/`.
import { readFileSync } from 'node:fs';
import { builtFile } from './built-file.ts';

/** The `byteOffset` of an array from the same `Kernels`. */
type Pointer = number;
interface Global {
  readonly value: number;
}

export interface KernelExports {
  memory: WebAssembly.Memory;
  firstFreeByte(): Pointer;

  fftArrays(fromRe: Pointer, fromIm: Pointer, toRe: Pointer, toIm: Pointer): void;
  fftPass(radix: number, count: number, stride: number, turns: Pointer): void;
  powerSpectrum(re: Pointer, im: Pointer, out: Pointer, bins: number): void;
  takeBand(
    re: Pointer,
    im: Pointer,
    centreBin: number,
    shift: number,
    shape: Pointer,
    band: Pointer,
    size: number,
  ): void;
  addBand(re: Pointer, im: Pointer, centreBin: number, shift: number, scale: number, band: Pointer, size: number): void;

  filterPhases(
    input: Pointer,
    taps: Pointer,
    tapCount: number,
    phaseCount: number,
    position: number,
    fromHz: number,
    toHz: number,
    out: Pointer,
    count: number,
  ): void;

  CELLS: Global;
  setFrame(symbols: number, bitsPerSymbol: number, syncTones: Pointer, toneBits: Pointer): void;
  setHeardSymbols(first: number, end: number): void;

  setSearchGrid(powers: Pointer, scratch: Pointer, bins: number, rowsPerSymbol: number, binsPerTone: number): void;
  meanSpectrum(rows: number, means: Pointer): void;
  normaliseSpectrogram(rows: number, levels: Pointer, steadiness: number): void;
  scoreSync(rows: number, firstLag: number, lags: number, scores: Pointer): void;
  findSyncPeaks(scores: Pointer, lags: number, threshold: number, peaks: Pointer, capacity: number): number;

  SAMPLES_PER_SYMBOL: Global;
  measureTones(
    baseband: Pointer,
    size: number,
    start: number,
    lowestTone: number,
    isSlope: boolean,
    cells: Pointer,
  ): void;
  toneStrength(cells: Pointer, noise: Pointer): number;
  syncShare(cells: Pointer, noise: Pointer): number;
  signalPower: Global;
  estimateLevels(cells: Pointer, noise: Pointer, chances: Pointer, rounds: number): void;
  weighPowers(cells: Pointer, noise: Pointer, power: number, tail: number, bits: Pointer): void;
  correlateCarrier(cells: Pointer, noise: Pointer, chances: Pointer, signalPower: number, step: number): void;
  alignCarrier(span: number, range: number, result: Pointer): void;

  loadLane(
    lane: number,
    cells: Pointer,
    noise: Pointer,
    bonus: Pointer,
    signalPower: number,
    coherence: number,
    tail: number,
  ): void;
  prepareLanes(): void;
  trackForward(evidence: Pointer): void;
  trackBackward(): void;
  keepHindsight(): void;
  useHindsight(): void;
  bitsToPriors(odds: Pointer): void;
  likelihoodsToBits(odds: Pointer, heard: Pointer): void;
  measureCellBits(bits: Pointer): void;
  measureInformation(information: Pointer): void;

  setParityChecks(bits: number, checks: number, starts: Pointer, edges: Pointer): void;
  resetBeliefs(): void;
  informBits(heard: Pointer, assumed: Pointer): void;
  propagateBeliefs(beliefs: Pointer): number;
  extrinsicOdds(assumed: Pointer, odds: Pointer): void;
  averageBeliefs(beliefs: Pointer, keep: number, average: Pointer): void;
  BEST_WORDS: Global;
  setGenerator(words: Pointer, dimension: number, bits: number): void;
  decodeOrdered(
    beliefs: Pointer,
    heard: Pointer,
    assumed: Pointer,
    budget: number,
    words: Pointer,
    costs: Pointer,
  ): void;

  REPLICA_SAMPLES_PER_SYMBOL: Global;
  BLOCK_SAMPLES: Global;
  buildReplica(tones: Pointer, count: number, lowestTone: number, bends: Pointer, replica: Pointer, size: number): void;
  measureGains(baseband: Pointer, replica: Pointer, size: number, blocks: number, re: Pointer, im: Pointer): void;
  applyGains(replica: Pointer, size: number, blocks: number, re: Pointer, im: Pointer): void;
  convolve(values: Pointer, taps: Pointer, tapCount: number, out: Pointer, count: number): void;

  weighPhaseSteps(re: Pointer, im: Pointer, wanders: Pointer, count: number, chances: Pointer, evidence: Pointer): void;
  setConvolution(states: number, signs: Pointer): void;
  decodeConvolution(
    odds: Pointer,
    steps: number,
    favour: number,
    paths: Pointer,
    coded: Pointer,
    inputs: Pointer,
  ): void;
}

/** Kernels read whole vectors, and so a little past the end of an array. */
const GAP_BYTES = 64;

let compiled: WebAssembly.Module | undefined;

/** One instance of the kernels. Its memory never grows, so its arrays stay valid; pages cost nothing until used. */
export class Kernels {
  readonly run: KernelExports;
  private freeByte: number;

  constructor() {
    compiled ??= new WebAssembly.Module(readFileSync(builtFile('kernels.wasm')));
    // oxlint-disable-next-line typescript/no-unsafe-type-assertion -- a test compares the two lists of names
    this.run = new WebAssembly.Instance(compiled).exports as unknown as KernelExports;
    this.freeByte = this.run.firstFreeByte();
  }

  floats(length: number): Float32Array {
    return new Float32Array(this.run.memory.buffer, this.reserve(4 * length), length);
  }

  integers(values: ArrayLike<number>): Int32Array {
    const array = new Int32Array(this.run.memory.buffer, this.reserve(4 * values.length), values.length);
    array.set(values);
    return array;
  }

  private reserve(bytes: number): Pointer {
    const start = Math.ceil(this.freeByte / GAP_BYTES) * GAP_BYTES;
    this.freeByte = start + bytes + GAP_BYTES;
    return start;
  }
}
