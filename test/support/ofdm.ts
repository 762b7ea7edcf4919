// Long bursts of known blocks, through the channel and into a receiver that is told nothing of them.
import { applyChannel } from '../../src-main/dsp/channel.ts';
import { Kernels } from '../../src-main/dsp/kernels.ts';
import { Random } from '../../src-main/dsp/random.ts';
import { packBlock } from '../../src-main/modes/ofdm/block.ts';
import { BurstMaker } from '../../src-main/modes/ofdm/modulator.ts';
import { CARRIERS } from '../../src-main/modes/ofdm/protocol.ts';
import { openBaseband, Receiver } from '../../src-main/modes/ofdm/receiver/receiver.ts';
import { CHANNELS } from '../../src-shared/link.ts';

export const randomBytes = (length, random) => Uint8Array.from({ length }, () => 256 * random.uniform());

export function randomBlocks(profile, random) {
  return Array.from({ length: CARRIERS }, () => {
    const block = { type: 'data', sequence: 1 + Math.floor(2047 * random.uniform()) };
    return packBlock({ ...block, bytes: randomBytes(profile.dataBytes, random) }, profile.dataBytes);
  });
}

const kernels = new Kernels();

/** Yields each burst that is found, with the bytes of its frames. `makeFrame` gives those for every carrier. */
export function* hearBursts(profile, kind, makeFrame, { channel = 'awgn', snrDb, seed = 1, bursts, offsetHz = 0 }) {
  const random = new Random(seed);
  const baseband = openBaseband();
  const receiver = new Receiver(baseband, profile, 'master', kernels);
  for (let burst = 0; burst < bursts; burst++) {
    const maker = new BurstMaker(profile, 'master', kind);
    const frames = Array.from({ length: profile.frames }, () => makeFrame(random));
    for (const frame of frames) maker.addFrame(frame);
    const samples = maker.samplesFrom();
    const audio = new Float32Array(samples.length + 1200);
    audio.set(samples, Math.floor(random.between(100, 700)));
    const from = baseband.length;
    const conditions = { ...CHANNELS[channel], snrDb, bandwidthHz: 3000, offsetHz, seed: 100_003 * seed + burst };
    baseband.push(applyChannel(audio, 12_000, conditions));
    const tick = receiver.find(kind, from, from + 400 + profile[kind].preambleSymbols * profile.symbolTicks, burst < 3);
    if (tick !== null) yield { receiver, baseband, tick, frames };
  }
}
