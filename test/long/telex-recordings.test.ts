// The real recordings, as another receiver would have given them.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readForModem } from '../../src-main/audio/recording.ts';
import { formatWav } from '../../src-main/audio/wav.ts';
import { lacks, lacksShared, run, scratchFolder, SHARED, sparks } from '../support/programs.ts';
import { otherSideband, RATE_HZ } from '../support/telex.ts';

const CHANGES = {
  'at 8000 samples/s': (from, to) => run('sox', ['-R', '-v', 0.7, from, '-r', 8000, to]),
  'at 48 000 samples/s, in stereo': (from, to) => run('sox', ['-R', '-v', 0.7, from, '-r', 48_000, '-c', 2, to]),
  '310 Hz higher': (from, to) => sparks(['channel', '--snr', 40, '--offset', 310, from, to]),
  '270 Hz lower': (from, to) => sparks(['channel', '--snr', 40, '--offset', -270, from, to]),
  'in the other sideband': (from, to) =>
    writeFileSync(to, formatWav(otherSideband(readForModem(from, readFileSync(from))), RATE_HZ)),
};

describe.skipIf(lacksShared() || lacks('sox')).each([
  ['navtex', 'sitor/navtex-mondolfo.wav'],
  ['sitor-b', 'sitor/fec-slow-clock.wav'],
  ['sitor-a', 'sitor/arq-changeover.wav'],
  ['dsc', 'dsc/two-calls.wav'],
])('%s: %s', (mode, name) => {
  const original = join(SHARED, 'recordings', name);
  const textOf = (file) => sparks(['decode', '--mode', mode, file]).stdout;

  test.each(Object.keys(CHANGES))('gives the same text %s', (change) => {
    using folder = scratchFolder();
    CHANGES[change](original, folder.file('changed.wav'));
    const text = textOf(original);
    expect(text).not.toBe('');
    expect(textOf(folder.file('changed.wav'))).toBe(text);
  });
});
