import { expect, test } from 'vitest';
import { complex, rotate } from '../../src-main/dsp/baseband.ts';
import { Kernels } from '../../src-main/dsp/kernels.ts';
import { Random } from '../../src-main/dsp/random.ts';
import { bitsOf, hardBits } from '../../src-main/modes/link/bytes.ts';
import { packBlock } from '../../src-main/modes/ofdm/block.ts';
import { BurstMaker } from '../../src-main/modes/ofdm/modulator.ts';
import { profileOf } from '../../src-main/modes/ofdm/protocol.ts';
import { checkBlock } from '../../src-main/modes/ofdm/receiver/block-reader.ts';
import { BlockReader } from '../../src-main/modes/ofdm/receiver/block-reader.ts';
import { Demodulator } from '../../src-main/modes/ofdm/receiver/demodulator.ts';
import { readWords } from '../../src-main/modes/ofdm/receiver/word-reader.ts';
import { scramble, startState } from '../../src-main/modes/ofdm/scrambler.ts';
import { countBlocks, countWords, hearBursts, randomBlocks } from '../support/ofdm.ts';
import { powerBetween } from '../support/spectrum.ts';

const profile = profileOf('ofdm', 4);
const onAir = (bytes, slot = 0) => scramble(bitsOf(bytes), startState(slot));

/** Gray-coded DQPSK, detected differentially (Simon and Alouini's single-integral form). */
function dqpskBitErrors(symbolSnr) {
  const [a, b] = [-1, 1].map((sign) => Math.sqrt(symbolSnr * (1 + sign * Math.SQRT1_2)));
  let total = 0;
  for (let step = 0; step < 1000; step++) {
    const spread = 1 + 2 * (a / b) * Math.sin((2 * Math.PI * step) / 1000) + (a / b) ** 2;
    total += ((1 - (a / b) ** 2) / spread) * Math.exp((-b * b * spread) / 2);
  }
  return total / 2000;
}

test.each([6, 9, 11])(
  'bit errors in white noise at %d dB follow the DQPSK curve, and the detector beats it',
  (snrDb) => {
    const [kernels, maker] = [new Kernels(), new BurstMaker(profile, 'master', 'long')];
    for (const seed of [1, 2]) maker.addFrame(randomBlocks(profile, new Random(seed)));
    // The twenty carriers that the interpolator leaves as they are. The extension's energy is not used.
    const share =
      powerBetween(maker.samplesFrom().subarray(700), 825, 2492) /
      powerBetween(maker.samplesFrom().subarray(700), 0, 6000) /
      20;
    const symbolSnr = 10 ** (snrDb / 10) * 3000 * 0.012 * share;
    const errors = { plain: 0, detector: 0, bits: 0 };
    const heard = hearBursts(profile, 'long', (random) => randomBlocks(profile, random), {
      snrDb,
      bursts: 8 * snrDb - 36,
    });
    for (const { receiver, baseband, tick, frames } of heard) {
      const { carriers } = new Demodulator(kernels, baseband).demodulate(profile, tick, 72, 0, 0);
      const detected = receiver.detectFrame(tick, 0).map(hardBits);
      for (let carrier = 6; carrier < 26; carrier++) {
        const { re, im } = carriers[carrier];
        onAir(frames[0][carrier], carrier).forEach((bit, index) => {
          const at = index >> 1;
          const [x, y] = [re[at + 1] * re[at] + im[at + 1] * im[at], im[at + 1] * re[at] - re[at + 1] * im[at]];
          errors.plain += bit ^ Number((index % 2 === 0 ? x + y : x - y) < 0);
          errors.detector += bit ^ detected[carrier][index];
          errors.bits++;
        });
      }
    }
    expect(errors.plain / errors.bits).toBeGreaterThan(dqpskBitErrors(symbolSnr * 10 ** 0.03));
    expect(errors.plain / errors.bits).toBeLessThan(dqpskBitErrors(symbolSnr / 10 ** 0.03));
    expect(errors.detector / errors.bits).toBeLessThan(dqpskBitErrors(symbolSnr * 10 ** 0.04));
  },
);

test('a block that its CRC would pass is refused when a truer one is near, and weak errors are mended', () => {
  const bits = scramble(bitsOf(randomBlocks(profile, new Random(1))[0]), 0);
  const heard = (wrong, odds) =>
    Float32Array.from(bits, (bit, at) => (1 - 2 * bit) * (wrong.includes(at) ? -odds : 25));
  // The CRC's own polynomial.
  const invisible = [40, 44, 51, 56];
  expect(checkBlock(heard(invisible, 25))).toEqual(hardBits(heard(invisible, 25)));
  expect(checkBlock(heard(invisible, 2))).toBeNull();
  expect(checkBlock(heard([3, 70, 71], 1))).toEqual(bits);
});

test('on the poor channel most good blocks are read, and no damaged one', () => {
  const { blocks, read, damaged, passed } = countBlocks(profile, { channel: 'poor', snrDb: 30, bursts: 40 });
  expect([passed, damaged > blocks / 3, read > 0.7 * (blocks - damaged)]).toEqual([0, true, true]);
});

test('copies too weak to read are added up, and blocks that differ only in their numbers are kept apart', () => {
  const [random, reader] = [new Random(1), new BlockReader()];
  const results = Array.from({ length: 12 }, () => {
    const sequences = Array.from({ length: 32 }, () => 1 + Math.floor(20 * random.uniform()));
    const frame = sequences.map((sequence, slot) => {
      const bits = onAir(packBlock({ sequence, type: 'data', bytes: new Uint8Array(14) }, 14), slot);
      return Float32Array.from(bits, (bit) => 5 * (1 - 2 * bit) + Math.sqrt(10) * random.gaussian());
    });
    return reader
      .read(frame, 0)
      .map((block, slot) => (block === null ? 'none' : block.sequence === sequences[slot] ? 'right' : 'wrong'));
  }).flat();
  expect(results).not.toContain('wrong');
  expect(results.filter((result) => result === 'right').length).toBeGreaterThan(50);
});

test.each([
  ['awgn', 7, 0.1],
  ['poor', 10, 0.4],
])('no NAK is taken for an ACK, and most ACKs are read (%s, %d dB)', (channel, snrDb, missed) => {
  const { acks, acksMissed, naks, naksTaken } = countWords(profile, { channel, snrDb, bursts: 100 });
  expect([naksTaken, naks > 2500]).toEqual([0, true]);
  expect(acksMissed / acks).toBeLessThan(missed);
});

test('noise, and carriers on any frequency, are read as NAK', () => {
  const random = new Random(1);
  const words = Array.from({ length: 300 }, (_, round) => {
    const carriers = Array.from({ length: 32 }, () => {
      const carrier = complex(17);
      carrier.re.fill(round % 2 === 0 ? 0 : random.between(0, 30));
      rotate(carrier, random.uniform());
      return { re: carrier.re.map((x) => x + random.gaussian()), im: carrier.im.map((x) => x + random.gaussian()) };
    });
    return readWords(carriers, 2);
  });
  expect(new Set(words.flat())).toEqual(new Set(['nak']));
});
