import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { formatWav } from '../../src-main/audio/wav.ts';
import { Random } from '../../src-main/dsp/random.ts';
import { STANDARD_CHANNELS, standardTrial } from '../support/ale.ts';
import { scratchFolder, sparks } from '../support/programs.ts';

test('an hour of noise gives no frame', () => {
  using folder = scratchFolder();
  const random = new Random(1);
  const samples = new Float32Array(600 * 12_000);
  const files = Array.from({ length: 6 }, (_, part) => folder.file(`${part}.wav`));
  for (const file of files) {
    for (let index = 0; index < samples.length; index++) samples[index] = 0.1 * random.gaussian();
    writeFileSync(file, formatWav(samples, 12_000));
  }
  const { stdout, stderr, status } = sparks(['decode', '--mode', 'ale', ...files]);
  expect([stdout, stderr.match(/no ALE was heard/g).length, status]).toEqual(['', 6, 0]);
});

// The benchmark has the whole table. Here every call must link at the lowered SNR of the row for 95 %.
test.each(Object.keys(STANDARD_CHANNELS))("the standard's test is passed on the %s channel", (name) => {
  const { snrsDb, belowDb, ...propagation } = STANDARD_CHANNELS[name];
  const times = Array.from({ length: 6 }, (_, seed) =>
    standardTrial({ ...propagation, snrDb: snrsDb[3] - belowDb }, seed % 2 === 0 ? 200 : 500, seed),
  );
  expect(times).not.toContain(null);
});
