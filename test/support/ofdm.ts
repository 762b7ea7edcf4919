// Long bursts of known blocks, through the channel and into a receiver that is told nothing of them.
import { applyChannel } from '../../src-main/dsp/channel.ts';
import { Kernels } from '../../src-main/dsp/kernels.ts';
import { Random } from '../../src-main/dsp/random.ts';
import { bytesOf, crcSyndrome, hardBits } from '../../src-main/modes/link/bytes.ts';
import { packBlock } from '../../src-main/modes/ofdm/block.ts';
import { BurstMaker } from '../../src-main/modes/ofdm/modulator.ts';
import { CARRIERS } from '../../src-main/modes/ofdm/protocol.ts';
import { openBaseband, Receiver } from '../../src-main/modes/ofdm/receiver/receiver.ts';
import { checkBlock, unslotted } from '../../src-main/modes/ofdm/receiver/block-reader.ts';
import { descramble } from '../../src-main/modes/ofdm/scrambler.ts';
import { wordBytes } from '../../src-main/modes/ofdm/symbols.ts';
import { CHANNELS } from '../../src-shared/link.ts';
import { randomBytes } from './links.ts';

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

/** Of blocks with errors, those that a CRC alone would pass and those that the receiver passes. */
export function countBlocks(profile, conditions) {
  const counts = { blocks: 0, read: 0, damaged: 0, passedByCrc: 0, passed: 0 };
  const heard = hearBursts(profile, 'long', (random) => randomBlocks(profile, random), conditions);
  for (const { receiver, tick, frames } of heard) {
    frames.forEach((frame, index) =>
      receiver.detectFrame(tick, index).forEach((slotted, carrier) => {
        const odds = unslotted(slotted, CARRIERS * index + carrier);
        const [hard, checked] = [hardBits(odds), checkBlock(odds)].map(
          (bits) => bits && Buffer.from(bytesOf(descramble(bits, 0))),
        );
        counts.blocks++;
        if (!hard.equals(frame[carrier])) counts.damaged++;
        if (!hard.equals(frame[carrier]) && crcSyndrome(hard) === 0) counts.passedByCrc++;
        if (checked !== null) counts[checked.equals(frame[carrier]) ? 'read' : 'passed']++;
      }),
    );
  }
  return counts;
}

/** Responses of random ACKs and NAKs. */
export function countWords(profile, conditions) {
  const counts = { acks: 0, acksMissed: 0, naks: 0, naksTaken: 0 };
  const makeFrame = (random) => Array.from({ length: CARRIERS }, () => wordBytes(random.pick(['ack', 'nak'])));
  for (const { receiver, tick, frames } of hearBursts(profile, 'short', makeFrame, conditions)) {
    const sent = frames.flat();
    receiver.readWords(tick).forEach((word, slot) => {
      const isAck = sent[slot][0] === 0x56;
      counts[isAck ? 'acks' : 'naks']++;
      if (word !== (isAck ? 'ack' : 'nak')) counts[isAck ? 'acksMissed' : 'naksTaken']++;
    });
  }
  return counts;
}
