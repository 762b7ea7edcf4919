import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { formatWav, parseWav } from '../../src-main/audio/wav.ts';
import { powerWhileOn } from '../../src-main/dsp/channel.ts';
import { Random } from '../../src-main/dsp/random.ts';
import { parsePackets } from '../../src-main/modes/stt/commands/notation.ts';
import { checkByte } from '../../src-main/modes/stt/framing.ts';
import { modulate } from '../../src-main/modes/stt/modulator.ts';
import { readStt, SttReceiver } from '../../src-main/modes/stt/receiver.ts';
import { describeStt } from '../../src-shared/stt-words.ts';
import { jsonLines, lacks, run, scratchFolder, sparks } from '../support/programs.ts';
import { speakTo } from '../support/stt.ts';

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

test('sparks rx37 encodes and decodes, and names bad input', () => {
  const outcome = (...args) => {
    const { status, stdout, stderr } = sparks(['rx37', ...args]);
    return `${status} ${stdout}${stderr}`;
  };
  expect(outcome('encode', '--call', 'cqcqcq')).toBe('0 0E4F2580\n');
  expect(outcome('decode', '--call', '$10f8a33a')).toBe('0 DC7GB\n');
  expect(outcome('decode', outcome('encode', '-5 dB').slice(2, -1))).toBe('0 -5 dB\n');
  expect(outcome('decode', '51CG')).toMatch(/^2 sparks: hex takes[^\n]*\n$/);
});

test.skipIf(lacks('espeak-ng', 'sox'))(
  'sparks encode puts STT 26 dB under speech, and decode reads it after SoX',
  () => {
    using folder = scratchFolder();
    const [speech, mixed, other] = ['speech', 'mixed', 'other'].map((name) => folder.file(`${name}.wav`));
    speakTo(speech);
    const encode = ['encode', '--mode', 'stt', '-o', mixed, 'QRZ DC7GB; INFO Tom, Berlin.', '--under'];
    expect(sparks([...encode, speech]).status).toBe(0);
    const levelDb = (...filter) => {
      run('sox', [mixed, other, 'sinc', '-t', 40, ...filter, 'trim', 1, 8]);
      const [samples] = parseWav(readFileSync(other)).channels;
      return 10 * Math.log10(powerWhileOn(samples, 12_000));
    };
    expect(Math.abs(levelDb(150) - levelDb(-80) - 26)).toBeLessThan(0.5);

    run('sox', ['-R', mixed, '-r', 44_100, '-c', 2, other]);
    const lines = jsonLines(sparks(['decode', '--mode', 'stt', '--json', other]).stdout);
    expect(lines.length).toBeGreaterThanOrEqual(6);
    expect(lines.at(-1)).toMatchObject({
      file: other,
      mode: 'stt',
      text: 'INFO Tom, Berlin.',
      station: 'DC7GB',
      speed: 'normal',
    });

    writeFileSync(speech, formatWav(new Float32Array(12_000), 12_000));
    expect(sparks([...encode, speech])).toMatchObject({ status: 2, stderr: 'sparks: the speech is silent\n' });
  },
);
