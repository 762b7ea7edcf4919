// Static crashes and key clicks are short in time and wide in frequency, so they are cheapest to remove before the FFT.

/** 2 ms. */
const BLOCK_SAMPLES = 24;
/** Blocks whose median is the level that a crash stands out from: half a second, so that signals coming on do not. */
const LEVEL_BLOCKS = 256;
/** Noise, or a few beating signals, reach this many times their median power in under one block in a thousand. */
const CRASH_RATIO = 5;

function median(values: Float32Array): number {
  return values.toSorted()[values.length >> 1]!;
}

/** Turns each block that is far louder than those around it down, the more so the louder it is. */
export function blankImpulses(audio: Float32Array): void {
  const powers = new Float32Array(Math.floor(audio.length / BLOCK_SAMPLES));
  for (let block = 0; block < powers.length; block++) {
    let sum = 0;
    for (let index = block * BLOCK_SAMPLES; index < (block + 1) * BLOCK_SAMPLES; index++) sum += audio[index]! ** 2;
    powers[block] = sum;
  }
  const levels = Array.from({ length: Math.ceil(powers.length / LEVEL_BLOCKS) }, (_, part) =>
    median(powers.subarray(part * LEVEL_BLOCKS, (part + 1) * LEVEL_BLOCKS)),
  );
  for (let block = 0; block < powers.length; block++) {
    const part = Math.floor(block / LEVEL_BLOCKS);
    const level = Math.max(levels[part - 1] ?? 0, levels[part]!, levels[part + 1] ?? 0);
    if (powers[block]! <= CRASH_RATIO * level) continue;
    const gain = (CRASH_RATIO * level) / powers[block]!;
    for (let index = block * BLOCK_SAMPLES; index < (block + 1) * BLOCK_SAMPLES; index++) audio[index]! *= gain;
  }
}
