// Takes crashes of static out of the audio while they are still short, before a narrow filter spreads them.
import { quantile } from '../../dsp/statistics.ts';

const BLOCK_SAMPLES = 20;
/** 50 ms. A signal that stays on for longer is never taken for a crash. */
const GROUP_BLOCKS = 30;
const CRASH_RATIO = 4;

/** In place. */
export function blankCrashes(samples: Float32Array): void {
  const powers = new Float64Array(Math.floor(samples.length / BLOCK_SAMPLES));
  for (let block = 0; block < powers.length; block++) {
    let power = 0;
    for (let at = block * BLOCK_SAMPLES; at < (block + 1) * BLOCK_SAMPLES; at++) power += samples[at]! * samples[at]!;
    powers[block] = power;
  }
  const usual = Array.from({ length: Math.floor(powers.length / GROUP_BLOCKS) }, (_, group) =>
    quantile(powers.subarray(group * GROUP_BLOCKS, (group + 1) * GROUP_BLOCKS), 0.5),
  );
  // The groups at the ends have only one neighbour, and are left for a call that overlaps this one.
  for (let group = 1; group < usual.length - 1; group++) {
    const limit = CRASH_RATIO * Math.max(usual[group - 1]!, usual[group]!, usual[group + 1]!);
    for (let block = group * GROUP_BLOCKS; block < (group + 1) * GROUP_BLOCKS; block++) {
      if (powers[block]! <= limit) continue;
      const gain = limit / powers[block]! / 2;
      for (let at = block * BLOCK_SAMPLES; at < (block + 1) * BLOCK_SAMPLES; at++) samples[at]! *= gain;
    }
  }
}

/** What `blankCrashes` leaves untouched at each end. */
export const BLANKER_MARGIN_SAMPLES = BLOCK_SAMPLES * GROUP_BLOCKS;
