import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readForModem } from '../../src-main/audio/recording.ts';
import { runJob } from '../../src-main/modes/ftx/decode-job.ts';
import { NO_KNOWLEDGE } from '../../src-main/modes/ftx/decoder/hypotheses.ts';
import { FTX_MODES } from '../../src-shared/ftx.ts';
import { jsonLines, jt9, lacks, lacksShared, run, scratchFolder, SHARED, sparks } from '../support/programs.ts';
import { clutterOf, hear, slotOf, textsOf } from '../support/signals.ts';

const TEXT = 'K1ABC W9XYZ EN37';
const seeds = (count) => Array.from({ length: count }, (_, seed) => seed + 1);

function decodedOf(count, mode, signal, knowledge) {
  const slots = seeds(count).map((seed) => slotOf(mode, [{ text: TEXT, hz: 900 + 37.3 * seed, ...signal }], seed));
  return slots.filter((slot) => textsOf(hear(mode, slot, knowledge)).includes(signal.text ?? TEXT)).length;
}

describe.each(FTX_MODES)('%s', (mode) => {
  const lessSensitiveDb = mode === 'ft4' ? 3.5 : 0;

  test.skipIf(lacks('jt9'))('jt9 decodes our audio, at DT 0', () => {
    using folder = scratchFolder();
    sparks(['encode', '--mode', mode, '--hz', 1234, '-o', folder.file('clean.wav'), TEXT]);
    sparks(['channel', '--snr', -12, '--bandwidth', 2500, folder.file('clean.wav'), folder.file('000000_000000.wav')]);
    const [{ text, hz, dt, snr }] = jt9(mode, folder.file('000000_000000.wav'));
    expect(text).toBe(TEXT);
    expect(Math.max(Math.abs(hz - 1234), Math.abs(snr + 12), 15 * Math.abs(dt))).toBeLessThanOrEqual(1.5);
  });

  test.each([-16, -8, 0])('time, frequency and an SNR of %d dB are measured', (snr) => {
    for (const [hz, dt] of [
      [213.7, -0.9],
      [1500, 0],
      [3903.2, 1.45],
    ]) {
      const [heard] = hear(mode, slotOf(mode, [{ text: TEXT, hz, dt, snr }], Math.round(hz)));
      expect(Math.abs(heard.offsetHz - hz)).toBeLessThan(0.5);
      expect(Math.abs(heard.dtSeconds - dt)).toBeLessThan(0.02);
      expect(Math.abs(heard.snrDb - snr)).toBeLessThan(snr < -10 ? 1.5 : 1);
    }
  });

  test('weak signals decode in plain noise, in fading and in flutter', () => {
    expect(decodedOf(16, mode, { snr: -22 + lessSensitiveDb })).toBeGreaterThanOrEqual(12);
    expect(decodedOf(16, mode, { snr: -19.5 + lessSensitiveDb, doppler: 0.25, delay: 1 })).toBeGreaterThanOrEqual(10);
    expect(decodedOf(16, mode, { snr: -15 + lessSensitiveDb / 2, doppler: 5, delay: 3 })).toBeGreaterThanOrEqual(12);
  });

  test('subtraction uncovers a signal 25 dB weaker on the same frequency', () => {
    const signals = [
      { text: 'CQ G4ABC IO91', hz: 1500, snr: 13, doppler: 0.1, delay: 0.5 },
      { text: TEXT, hz: 1503, snr: -12, dt: 0.3 },
    ];
    expect(textsOf(hear(mode, slotOf(mode, signals)))).toEqual(['CQ G4ABC IO91', TEXT]);
  });

  test('carriers and crashes give no decode, even with both calls assumed, and hide no signal', () => {
    const knowledge = { myCall: 'K1ABC', dxCall: 'W9XYZ', expectsEnding: true };
    expect(seeds(12).flatMap((seed) => hear(mode, clutterOf(mode, seed), knowledge))).toEqual([]);
    const signal = slotOf(mode, [{ text: TEXT, hz: 1111, snr: -11 }], 99);
    expect(
      textsOf(
        hear(
          mode,
          clutterOf(mode, 3).map((sample, index) => sample + signal[index]),
        ),
      ),
    ).toEqual([TEXT]);
  });

  test('silence, a constant and a scrap of audio give nothing', () => {
    for (const samples of [
      new Float32Array(90_000),
      new Float32Array(90_000).fill(0.5),
      slotOf(mode, []).subarray(0, 100),
      new Float32Array(0),
    ]) {
      expect(hear(mode, samples)).toEqual([]);
    }
  });
});

test('a message that starts late, is cut short, or replaces another is still read', () => {
  const signal = { text: TEXT, hz: 1500, snr: -5 };
  for (const signals of [
    [{ ...signal, from: 4 }],
    [{ ...signal, to: 10.5 }],
    [
      { ...signal, text: 'CQ G4ABC IO91', to: 4 },
      { ...signal, from: 4 },
    ],
  ]) {
    expect(textsOf(hear('ft8', slotOf('ft8', signals)))).toEqual([TEXT]);
  }
});

test("a receiver's AGC, with the noise 30 dB up at each end of the slot, costs nothing", () => {
  const slot = slotOf('ft8', [{ text: TEXT, hz: 1500, snr: -19 }]).map(
    (sample, index) => (index < 15_000 || index > 160_000 ? 30 : 1) * sample,
  );
  expect(textsOf(hear('ft8', slot))).toEqual([TEXT]);
});

test('a later pass does not report what an earlier one found, and a deadline ends the work', () => {
  const samples = slotOf('ft8', [
    { text: TEXT, hz: 700, snr: 0 },
    { text: 'CQ G4ABC IO91', hz: 1900, snr: -21 },
  ]);
  const job = { mode: 'ft8', depth: 'deep', samples, knowledge: NO_KNOWLEDGE };
  const found = [...runJob({ ...job, depth: 'fast', samples: samples.subarray(0, 11.9 * 12_000) })];
  const offsets = (decodes) => [...decodes].map(({ offsetHz }) => Math.round(offsetHz));
  expect([offsets(found), offsets(runJob({ ...job, found })), offsets(runJob({ ...job, deadlineMs: 0 }))]).toEqual([
    [700],
    [1900],
    [],
  ]);
});

describe('a-priori decoding', () => {
  const qso = { myCall: 'K1ABC', dxCall: 'W9XYZ', expectsEnding: true };

  test('hears an expected ending that is otherwise lost, and marks it', () => {
    const signal = { text: 'K1ABC W9XYZ RR73', snr: -24.5 };
    expect(decodedOf(10, 'ft8', signal, qso) - decodedOf(10, 'ft8', signal)).toBeGreaterThanOrEqual(4);
    const marks = seeds(6)
      .flatMap((seed) => hear('ft8', slotOf('ft8', [{ ...signal, hz: 1500 }], seed), qso))
      .map(({ aPriori }) => aPriori);
    expect(Math.max(...marks)).toBeGreaterThanOrEqual(3);
  });

  test('does not turn another message of the partner into the expected one', () => {
    for (const text of ['K1ABC W9XYZ -10', 'K1ABD W9XYZ RR73', 'K1ABC W9XYY RR73']) {
      const heard = seeds(10).flatMap((seed) =>
        hear('ft8', slotOf('ft8', [{ text, hz: 1500, snr: -24.5 }], seed), qso),
      );
      expect(textsOf(heard).filter((other) => other !== text)).toEqual([]);
    }
  });

  test('finds a station again where it was last heard', () => {
    const signal = { hz: 1500, snr: -25 };
    const heard = [{ call: 'W9XYZ', partner: 'K1ABC', grid: 'EN37', offsetHz: 1500.3, dtSeconds: 0.01 }];
    expect(decodedOf(10, 'ft8', signal, { heard }) - decodedOf(10, 'ft8', signal)).toBeGreaterThanOrEqual(4);
  });
});

test.skipIf(lacks('ft8sim'))("most of ft8sim's files at −22 dB decode", () => {
  using folder = scratchFolder();
  run('ft8sim', [TEXT, 1500, 0, 0, 0, 12, -22], { cwd: folder.path });
  const slots = readdirSync(folder.path).map((name) => readForModem(name, readFileSync(folder.file(name))));
  expect(slots.filter((slot) => textsOf(hear('ft8', slot)).includes(TEXT)).length).toBeGreaterThanOrEqual(8);
});

function score(mode, depth) {
  const folder = join(SHARED, 'recordings', mode);
  const files = readdirSync(folder)
    .filter((name) => name.endsWith('.wav'))
    .map((name) => join(folder, name));
  const { stdout } = sparks(['decode', '--mode', mode, '--depth', depth, '--json', ...files]);
  return jsonLines(
    run('python3', [join(SHARED, 'bench/score-ftx'), join(folder, 'decodes.tsv')], { input: stdout })
      .trim()
      .split('\n')
      .at(-1),
  )[0].sparks;
}

describe.skipIf(lacksShared() || lacks('python3'))('real recordings', () => {
  test('FT8, fast', () => {
    const { credible, doubtful } = score('ft8', 'fast');
    expect(credible).toBeGreaterThanOrEqual(790);
    expect(doubtful).toBeLessThanOrEqual(5);
  });

  test('FT8, deep', () => expect(score('ft8', 'deep').credible).toBeGreaterThanOrEqual(920));

  test('FT4', () => expect(score('ft4', 'deep')).toEqual({ credible: 19, doubtful: 0 }));

  test('a busy band played backwards holds no message, and gives none', () => {
    for (const name of ['busy20m_05.wav', 'websdr_07.wav', '210703_133430.wav']) {
      expect(hear('ft8', readForModem(name, readFileSync(join(SHARED, 'recordings/ft8', name))).toReversed())).toEqual(
        [],
      );
    }
  });
});
