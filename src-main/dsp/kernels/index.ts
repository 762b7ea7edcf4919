// What the WebAssembly module exports. `../kernels.ts` declares the same for TypeScript.
export { alignCarrier, correlateCarrier } from './alignment';
export { averageBeliefs, extrinsicOdds, informBits, propagateBeliefs, resetBeliefs, setParityChecks } from './belief';
export { bitsToPriors, likelihoodsToBits, measureCellBits, measureInformation } from './bit-mapping';
export { fftArrays, fftPass } from './fft';
export { CELLS, setFrame, setHeardSymbols } from './frame';
export { estimateLevels, signalPower, weighPowers } from './levels';
export { BEST_WORDS, decodeOrdered, setGenerator } from './ordered-statistics';
export { weighPhaseSteps } from './phase-steps';
export { filterPhases } from './polyphase';
export { applyGains, BLOCK_SAMPLES, buildReplica, convolve, measureGains, REPLICA_SAMPLES_PER_SYMBOL } from './replica';
export { addBand, powerSpectrum, takeBand } from './spectrum';
export { findSyncPeaks, meanSpectrum, normaliseSpectrogram, scoreSync, setSearchGrid } from './sync-search';
export { measureTones, SAMPLES_PER_SYMBOL, syncShare, toneStrength } from './tone-matrix';
export { keepHindsight, loadLane, prepareLanes, trackBackward, trackForward, useHindsight } from './tracker';
export { decodeConvolution, setConvolution } from './viterbi';

/** Memory from here on is the caller's to divide. */
export function firstFreeByte(): usize {
  return __heap_base;
}
