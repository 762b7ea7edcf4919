import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readForModem } from '../../src-main/audio/recording.ts';
import { applyChannel } from '../../src-main/dsp/channel.ts';
import { Random } from '../../src-main/dsp/random.ts';
import { keyParts } from '../../src-main/modes/pactor/one/frames.ts';
import { monitorPactor, watchPactor } from '../../src-main/modes/pactor/monitor/monitor.ts';
import { jsonLines, lacks, lacksShared, run, scratchFolder, SHARED, sparks } from '../support/programs.ts';

const RECORDING = join(SHARED, 'recordings/pactor/pactor1.wav');
const TEXT =
  ' died.  I left two different messages thru there mail slot\r\n' +
  'asking to buy the crystal set but never got an answer and now it is up\r\n';
const decode = (file) => jsonLines(sparks(['decode', '--mode', 'pactor', '--json', file]).stdout);

describe.skipIf(lacksShared())('the off-air recording', () => {
  const recording = () => readForModem(RECORDING, readFileSync(RECORDING));

  test('is one passage from 0.04 s, with no packet made up from the gaps between its bursts', () => {
    expect(decode(RECORDING)).toMatchObject([{ mode: 'pactor', kind: 'data', station: 0, seconds: 0.04, text: TEXT }]);
  });

  test('gives all six packets at 200 Bd around 1060 Hz, heard live in small blocks', () => {
    const events = [];
    const monitor = watchPactor((event) => events.push(event));
    const samples = Float32Array.from([...recording(), ...new Float32Array(6000)]);
    for (let at = 0; at < samples.length; at += 241) monitor.hear(samples.subarray(at, at + 241));
    const of = (wanted) => events.filter(({ type }) => type === wanted);
    expect(of('speed').map(({ text }) => text)).toEqual(Array.from({ length: 6 }, () => 'PACTOR-I, 200 Bd'));
    for (const { quality } of of('quality')) expect(Math.abs(1500 + quality.offsetHz - 1060)).toBeLessThan(20);
  });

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
