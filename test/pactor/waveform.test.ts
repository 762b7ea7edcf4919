import { expect, test } from 'vitest';
import { applyChannel } from '../../src-main/dsp/channel.ts';
import { Kernels } from '../../src-main/dsp/kernels.ts';
import { Random } from '../../src-main/dsp/random.ts';
import { toDb } from '../../src-main/dsp/statistics.ts';
import { breakInFormat, formatOf } from '../../src-main/modes/pactor/packet.ts';
import { packetCarriers } from '../../src-main/modes/pactor/three/bursts.ts';
import { ReaderThree } from '../../src-main/modes/pactor/three/reader.ts';
import { refine } from '../../src-main/modes/pactor/three/demodulator.ts';
import { BREAK_INS, findHeader, HEADERS } from '../../src-main/modes/pactor/three/headers.ts';
import { symbolsIn } from '../../src-main/modes/pactor/three/protocol.ts';
import { openBaseband } from '../../src-main/modes/pactor/tones.ts';
import { powerBetween } from '../support/spectrum.ts';
import { CREST_DB, crestDb, outsideDb, randomPacket, soundOf } from './signals.ts';

const LEVELS = [1, 2, 3, 4, 5, 6];
const random = new Random(1);

test.each(LEVELS)(
  'level %d peaks at full scale, within 1 dB of its crest factor and inside 400 to 2600 Hz',
  (level) => {
    for (const isLong of [false, true]) {
      const { samples } = soundOf(randomPacket(formatOf(3, level, isLong), random), { isSwapped: isLong });
      expect(samples.reduce((a, b) => Math.max(a, Math.abs(b)))).toBeCloseTo(1, 1);
      expect(Math.abs(crestDb(samples) - CREST_DB[level - 1])).toBeLessThan(1);
      expect(outsideDb(samples)).toBeLessThan(-40);
    }
  },
);

test('the audio has the phase steps on the tones 480 + 120 n Hz, as a plain correlator finds them', () => {
  const packet = randomPacket(formatOf(3, 2), random);
  const { samples } = soundOf(packet);
  for (const { tone, turns } of packetCarriers(packet, false)) {
    const phases = Array.from({ length: turns.length }, (_, symbol) => {
      const middle = 120 * (1 + symbol) + (tone > 8 ? 60 : 0);
      let [re, im] = [0, 0];
      for (let at = middle - 50; at < middle + 50; at++) {
        re += samples[at] * Math.cos((2 * Math.PI * (480 + 120 * tone) * at) / 12_000);
        im -= samples[at] * Math.sin((2 * Math.PI * (480 + 120 * tone) * at) / 12_000);
      }
      return Math.atan2(im, re) / (Math.PI / 2);
    });
    expect(phases.slice(1).map((phase, at) => Math.floor(phase - phases[at] + 4) % 4)).toEqual(turns.slice(0, -1));
  }
});

test('each step of the equalizer lifts the outermost tones by about 2 dB', () => {
  const packet = randomPacket(formatOf(3, 6, true), random);
  const [off, ...lifted] = [0, 1, 2].map((equalizer) => {
    const { samples } = soundOf(packet, { equalizer });
    return toDb(powerBetween(samples, 440, 520) / powerBetween(samples, 1400, 1480));
  });
  expect(lifted.map((db) => db - off)).toEqual([expect.closeTo(2, 0), expect.closeTo(4, 0)]);
});

/** Gives what is read of each burst, in turn. The reader is told only that it begins within 0.1 s of its cycle. */
function receive(sounds, snrDb, set = HEADERS) {
  const baseband = openBaseband();
  const reader = new ReaderThree(baseband, new Kernels());
  return sounds.map(({ samples }, seed) => {
    const air = new Float32Array(samples.length + 2400);
    air.set(samples, Math.floor(random.between(0, 1000)));
    const area = { tick: baseband.length + 150, reachTicks: 150, offsetHz: 0, spreadHz: 90 };
    baseband.push(
      applyChannel(air, 12_000, { snrDb, bandwidthHz: 3000, dopplerHz: 0, delayMs: 0, offsetHz: -73, seed }),
    );
    const found = findHeader(baseband, set, area, () => 0);
    return reader.read(found.key, refine(baseband, found.key, found, 6, symbolsIn(found.key.format)));
  });
}

test.each([
  [1, -7],
  [2, -3],
  [3, 0],
  [4, 3],
  [5, 6],
  [6, 9],
])('level %d is found and read at %d dB, short and long, swapped or not', (level, snrDb) => {
  const packets = [0, 1, 2, 3].map((counter) => randomPacket(formatOf(3, level, counter > 1), random, counter));
  const sounds = packets.map((packet, at) => soundOf(packet, { isSwapped: at % 3 === 0 }));
  expect(receive(sounds, snrDb).map(({ packet }) => packet)).toEqual(packets);
});

test('a changeover packet is read, and so are packets whose encoder does not end in state 0', () => {
  const breakIn = randomPacket(breakInFormat(3), random);
  expect(receive([soundOf(breakIn)], 0, BREAK_INS)[0].packet).toEqual(breakIn);
  const packets = [1, 5, 6].map((level) => randomPacket(formatOf(3, level), random));
  const sounds = packets.map((packet) => soundOf(packet, { tail: [1, 0, 1, 1, 0, 1, 1, 1] }));
  expect(receive(sounds, 15).map(({ packet }) => packet)).toEqual(packets);
});

test('memory ARQ reads a packet from copies that are each too weak', () => {
  const packet = randomPacket(formatOf(3, 6), random);
  const readings = receive(
    [false, true, false, true].map((isSwapped) => soundOf(packet, { isSwapped })),
    3.5,
  );
  const first = readings.find((reading) => reading.packet !== null);
  expect([first.packet, first.copies > 1]).toEqual([packet, true]);
});
