import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseWav } from '../../src-main/audio/wav.ts';
import { jsonLines, scratchFolder, sparks } from '../support/programs.ts';

const TEXT = 'All well aboard.\u001B[2J\n'.repeat(60);

test('link-test moves a file, its air has the SNR asked for, and decode reads that air', () => {
  using folder = scratchFolder();
  writeFileSync(folder.file('in'), TEXT);
  const args = ['link-test', '--mode', 'ofdm', '--snr', 15, '--seed', 3, '--json', folder.file('in')];
  const { stdout, status } = sparks([...args, '--save', folder.file('new/out')]);
  expect([status, JSON.parse(stdout)]).toMatchObject([
    0,
    { intact: true, seconds: expect.closeTo(4.98, 1), bitsPerSecond: expect.closeTo(2030, -1) },
  ]);
  expect([sparks(args).stdout, readFileSync(folder.file('new/out/received'), 'utf8')]).toEqual([stdout, TEXT]);

  const air = folder.file('new/out/air.wav');
  const [samples] = parseWav(readFileSync(air)).channels;
  const power = (from, to) =>
    samples.subarray(12_000 * from, 12_000 * to).reduce((sum, sample) => sum + sample ** 2, 0) / (to - from);
  const noise = power(0.81, 1.05);
  expect(10 * Math.log10((power(2.3, 4) - noise) / (noise / 2))).toBeCloseTo(15, 0);

  expect(jsonLines(sparks(['decode', '--mode', 'ofdm', '--json', air]).stdout)[2]).toMatchObject({
    file: air,
    mode: 'ofdm',
    kind: 'data',
    text: TEXT,
  });
  const plain = sparks(['decode', '--mode', 'ofdm', air, folder.file('in')]);
  expect([plain.status, plain.stdout]).toEqual([
    2,
    expect.stringMatching(/^\[CALLING.*\n\[MYCALL 009990002]\nAll well aboard.·\[2J\n/),
  ]);
});

test('link-test says so when the file does not get through, and takes an empty one', () => {
  const lost = sparks(['link-test', '--mode', 'ofdm', '--snr', -30, '--json', '-'], { input: 'x' });
  expect([lost.status, JSON.parse(lost.stdout), lost.stderr]).toMatchObject([
    1,
    { intact: false, seconds: 0, bitsPerSecond: 0 },
    expect.stringMatching(/does not answer/),
  ]);
  expect(sparks(['link-test', '--mode', 'ofdm-short', '--snr', 20, '-'], { input: '' }).stdout).toMatch(
    /^intact: 0 of 0/,
  );
});

test.each([
  [['--mode', 'ft8', '--snr', 9, '-'], /one of ofdm/],
  [['--mode', 'ofdm', '-'], /--snr/],
  [['--mode', 'ofdm', '--snr', 9, '--channel', 'awful', '-'], /awgn, good/],
  [['--mode', 'ofdm', '--snr', 9, '--extension', 5, '-'], /4, 8, 16/],
  [['--mode', 'ofdm', '--snr', 9, 'no-such-file'], /no-such-file: no such file/],
  [['--mode', 'ofdm', '--snr', 9, '--save', '/dev/null/x', '-'], /not a directory/],
])('link-test %j is refused in one line', (args, reason) => {
  const { status, stderr } = sparks(['link-test', ...args], { input: '' });
  expect([status, stderr.trim().split('\n')]).toEqual([2, [expect.stringMatching(reason)]]);
});
