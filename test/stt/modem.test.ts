import { describe, expect, test } from 'vitest';
import { Random } from '../../src-main/dsp/random.ts';
import { parsePackets } from '../../src-main/modes/stt/commands/notation.ts';
import { checkByte } from '../../src-main/modes/stt/framing.ts';
import { modulate } from '../../src-main/modes/stt/modulator.ts';
import { readStt, SttReceiver } from '../../src-main/modes/stt/receiver.ts';
import { describeStt } from '../../src-shared/stt-words.ts';

const LINES = ['QRZ DC7GB TO DB0BLN', 'QTH JO62OM', `DATA #70000 ${'00'.repeat(64)}`, 'QRU', 'INFO Tom, Berlin.'];
const PACKETS = parsePackets(LINES.join('\n'), 0);
const texts = (heard) => heard.map(({ command }) => describeStt(command));

test('the check byte is CRC-8/AUTOSAR', () => {
  expect(checkByte(Buffer.from('123456789'))).toBe(0xdf);
});

describe.each(['normal', 'fast'])('at %s speed', (speed) => {
  const signal = modulate(PACKETS, speed, 0.01);

  test('frames are read in blocks of any size, upside down and on an offset', () => {
    const receiver = new SttReceiver();
    const random = new Random(1);
    const samples = Float32Array.from({ length: signal.length + 6000 }, (_, at) => 0.02 - (signal[at] ?? 0));
    const heard = [];
    for (let at = 0; at < samples.length;)
      heard.push(...receiver.push(samples.subarray(at, (at += Math.floor(random.between(0, 900))))));
    expect(texts(heard)).toEqual(LINES);
    expect(heard.at(-1)).toMatchObject({
      speed,
      station: 'DC7GB',
      endSeconds: expect.closeTo(signal.length / 12_000, 0),
    });
  });

  test('a frame that is cut off, joined late or hit is dropped, and hides no other', () => {
    const half = Math.floor(signal.length / 2);
    const again = Float32Array.from([...signal.subarray(0, half), ...modulate(PACKETS.slice(0, 1), speed, 0.01)]);
    expect(texts(readStt(again))).toEqual([...LINES.slice(0, 2), LINES[0]]);
    expect(texts(readStt(signal.subarray(half)))).toEqual(LINES.slice(3));
    const hit = signal.map((sample, at) => (at > half && at < half + 2000 ? -sample : sample));
    expect(texts(readStt(hit))).toEqual(LINES.toSpliced(2, 1));
  });

  test('a sender whose clock is 1000 ppm off is read', () => {
    for (const rateHz of [11_988, 12_012]) expect(texts(readStt(modulate(PACKETS, speed, 1, rateHz)))).toEqual(LINES);
  });
});
