import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { applyChannel } from '../../src-main/dsp/channel.ts';
import { Random } from '../../src-main/dsp/random.ts';
import { monitorPactor } from '../../src-main/modes/pactor/monitor/monitor.ts';
import { keyParts } from '../../src-main/modes/pactor/one/frames.ts';
import { decode, RECORDING, recording, TEXT } from '../pactor/recording.ts';
import { lacks, lacksShared, run, scratchFolder, sparks } from '../support/programs.ts';

describe.skipIf(lacksShared())('the off-air recording', () => {
  test.skipIf(lacks('sox'))('reads after sox has resampled it, with a clock 300 ppm out', () => {
    using folder = scratchFolder();
    run('sox', ['-R', RECORDING, '-r', 44_100, '-c', 2, folder.file('out.wav'), 'gain', -6, 'speed', 1.0003]);
    expect(decode(folder.file('out.wav')).map(({ text }) => text)).toEqual([TEXT]);
  });

  test.each([
    [-560, 20],
    [437, 3],
    [1310, 0],
  ])('reads when moved by %d Hz, at an SNR of %d dB', (offsetHz, snrDb) => {
    const channel = { snrDb, offsetHz, bandwidthHz: 3000, dopplerHz: 0, delayMs: 0, seed: 1 };
    expect(monitorPactor(applyChannel(recording(), 12_000, channel)).map(({ text }) => text)).toEqual([TEXT]);
  });

  test('has a gap marked where a packet is cut out', () => {
    const heard = monitorPactor(recording().fill(0, 1.5 * 12_000, 2 * 12_000));
    expect(heard.map(({ kind }) => kind)).toEqual(['data', 'gap', 'data']);
    expect([TEXT.startsWith(heard[0].text), TEXT.endsWith(heard[2].text)]).toEqual([true, true]);
  });
});

test('noise gives nothing, and nor do bursts of random FSK with the timing of a link', () => {
  const random = new Random(1);
  const air = Float32Array.from({ length: 16 * 12_000 }, () => 0.05 * random.gaussian());
  for (let cycle = 0; cycle < 8; cycle++) {
    const speed = 1 + (cycle % 2);
    const bits = Uint8Array.from({ length: 96 * speed }, (_, at) => (at < 8 ? at % 2 : 2 * random.uniform()));
    const { samples } = keyParts([{ bits, speed }], { isFlipped: false, offsetHz: 0 });
    samples.forEach((sample, at) => (air[15_000 * cycle + at] += sample));
  }
  expect(monitorPactor(air)).toEqual([]);
});

test.each([
  ['pactor1', 'All well aboard.\n'.repeat(4)],
  ['pactor3', 'All well aboard.\n'.repeat(20)],
])('the air of a link-test in %s is read, from the call to the end', (mode, text) => {
  using folder = scratchFolder();
  writeFileSync(folder.file('in'), text);
  const { stdout } = sparks([
    'link-test',
    '--mode',
    mode,
    '--snr',
    12,
    '--save',
    folder.path,
    '--json',
    folder.file('in'),
  ]);
  expect(JSON.parse(stdout)).toMatchObject({ intact: true });
  expect(decode(folder.file('air.wav')).map((each) => each.text)).toEqual(['CALLING C0AST', 'FROM K1ABC', text, 'QRT']);
});
