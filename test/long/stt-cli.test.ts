import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { formatWav, parseWav } from '../../src-main/audio/wav.ts';
import { powerWhileOn } from '../../src-main/dsp/channel.ts';
import { jsonLines, lacks, run, scratchFolder, sparks } from '../support/programs.ts';
import { speakTo } from '../support/stt.ts';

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
