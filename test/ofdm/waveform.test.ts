// The transmitter against the Recommendation's text.
import { describe, expect, test } from 'vitest';
import { parseWav, formatWav } from '../../src-main/audio/wav.ts';
import { Random } from '../../src-main/dsp/random.ts';
import { withCrc } from '../../src-main/modes/link/bytes.ts';
import { packBlock, unpackBlock } from '../../src-main/modes/ofdm/block.ts';
import { callBytes } from '../../src-main/modes/ofdm/calling.ts';
import { BurstMaker } from '../../src-main/modes/ofdm/modulator.ts';
import { profileOf } from '../../src-main/modes/ofdm/protocol.ts';
import { LINK_REGISTRY } from '../../src-main/modes/registry.ts';
import { randomBlocks } from '../support/ofdm.ts';
import { lacks, run } from '../support/programs.ts';
import { powerBetween } from '../support/spectrum.ts';

const hex = (bytes) => Buffer.from(bytes).toString('hex');

function longBurst(profile) {
  const [maker, random] = [new BurstMaker(profile, 'master', 'long'), new Random(1)];
  const frames = Array.from({ length: profile.frames }, () => randomBlocks(profile, random));
  for (const frame of frames) maker.addFrame(frame);
  return { samples: maker.samplesFrom(), frames };
}

test.each([
  ['ofdm', 1998, 270, 2492, 2876],
  ['ofdm-short', 1080, 216, 1520, 1684],
])('%s has the lengths and the peak rate of the Recommendation', (mode, ...expected) => {
  const { long, short, cycleTicks, frames, dataBytes } = profileOf(mode, 4);
  const rate = Math.floor((8 * 32 * frames * dataBytes * 4000) / cycleTicks);
  expect([long.ticks / 4, short.ticks / 4, cycleTicks / 4, rate]).toEqual(expected);
});

test('blocks are laid out as printed', () => {
  // The check value of CRC-16/X-25 in the catalogue of CRCs is 906E.
  expect(hex(withCrc(Buffer.from('123456789')).subarray(-2))).toBe('6e90');
  const body = (block) => hex(packBlock(block, 10).subarray(0, -2));
  expect(body({ sequence: 7, type: 'over' })).toBe(`00ff86${'aa'.repeat(9)}`);
  expect(body({ sequence: 2047, type: 'end' })).toBe(`ffff98${'aa'.repeat(9)}`);
  expect(body({ sequence: 1, type: 'myCall', selcal: '123456789' })).toBe('003fe01234567890aaaaaaaa');
  expect(body({ sequence: 2, type: 'data', bytes: [1, 2, 3] })).toMatch(/^0043010203/);
  expect(unpackBlock(withCrc([0, 0x4b, ...new Uint8Array(10)]))).toBeNull();
  expect(hex(callBytes('123456789', profileOf('ofdm-short', 4)))).toBe('ac3512345678980054');
});

/** Equations 7 and 18, on lists of bits. */
function descrambled(bits, slot) {
  const line = Array.from({ length: 17 }, () => 0);
  for (let step = 0; step < 18 + slot; step++) line.push((step % 2) ^ line.at(-14) ^ line.at(-17));
  return bits.map((bit) => (line.push(bit), bit ^ line.at(-15) ^ line.at(-18)));
}

describe.skipIf(lacks('sox'))("the Recommendation's own demodulator, at 8000 samples/s,", () => {
  test.each([
    ['ofdm', 4, 4, 72],
    ['ofdm', 16, 4, 72],
    ['ofdm-short', 8, 24, 56],
  ])('reads %s with P = %d', (mode, extension, preamble, symbols) => {
    const { samples, frames } = longBurst(profileOf(mode, extension));
    const input = formatWav(
      samples.map((sample) => sample / 2),
      12_000,
    );
    const [audio] = parseWav(run('sox', ['-', '-r', 8000, '-t', 'wav', '-'], { input, encoding: 'buffer' })).channels;
    const phase = (symbol, hz) => {
      const start = 16 + 3 * (32 + extension) * symbol + 1.5 * extension;
      let [re, im] = [0, 0];
      for (let at = start; at < start + 96; at++) {
        const angle = (2 * Math.PI * (1700 * at + (hz - 1700) * (at - start))) / 8000;
        [re, im] = [re + audio[at] * Math.cos(angle), im - audio[at] * Math.sin(angle)];
      }
      return { turns: Math.atan2(im, re) / (2 * Math.PI), size: Math.hypot(re, im) };
    };
    expect(phase(1, 1700).size / phase(1, 1700 + 250 / 3).size).toBeGreaterThan(100);
    const read = frames.map((frame, index) =>
      frame.map((_, carrier) => {
        const hz = 1700 + ((carrier - 16) * 250) / 3;
        const bits = Array.from({ length: symbols }, (_symbol, step) => {
          const symbol = preamble + index * symbols + step;
          // Table 5.
          return [
            [0, 0],
            [0, 1],
            [1, 1],
            [1, 0],
          ][Math.round(4 * (phase(symbol, hz).turns - phase(symbol - 1, hz).turns)) & 3];
        });
        const plain = descrambled(bits.flat(), 32 * index + carrier).join('');
        return hex(plain.match(/.{8}/g).map((byte) => Number.parseInt(Array.from(byte).toReversed().join(''), 2)));
      }),
    );
    expect(read).toEqual(frames.map((frame) => frame.map(hex)));
  });
});

test('the band that the guard is told of holds all but a thousandth of the power, and little is clipped', () => {
  const { samples } = longBurst(profileOf('ofdm', 4));
  const { lowHz, highHz } = LINK_REGISTRY.ofdm.band;
  const share = (from, to) => powerBetween(samples, from, to) / powerBetween(samples, 0, 6000);
  expect(share(lowHz, highHz)).toBeGreaterThan(0.999);
  expect(share(300, 3000)).toBeGreaterThan(0.97);
  expect(samples.filter((sample) => Math.abs(sample) === 1).length / samples.length).toBeLessThan(0.001);
});
