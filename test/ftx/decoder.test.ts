import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readForModem } from '../../src-main/audio/recording.ts';
import { runJob } from '../../src-main/modes/ftx/decode-job.ts';
import { NO_KNOWLEDGE } from '../../src-main/modes/ftx/decoder/hypotheses.ts';
import { FTX_MODES } from '../../src-shared/ftx.ts';
import { jt9, lacks, lacksShared, run, scratchFolder, sparks } from '../support/programs.ts';
import { score } from '../support/score.ts';
import { hear, slotOf, textsOf } from '../support/signals.ts';

const TEXT = 'K1ABC W9XYZ EN37';

describe.each(FTX_MODES)('%s', (mode) => {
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

  test('subtraction uncovers a signal 25 dB weaker on the same frequency', () => {
    const signals = [
      { text: 'CQ G4ABC IO91', hz: 1500, snr: 13, doppler: 0.1, delay: 0.5 },
      { text: TEXT, hz: 1503, snr: -12, dt: 0.3 },
    ];
    expect(textsOf(hear(mode, slotOf(mode, signals)))).toEqual(['CQ G4ABC IO91', TEXT]);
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

test.skipIf(lacks('ft8sim'))("most of ft8sim's files at −22 dB decode", () => {
  using folder = scratchFolder();
  run('ft8sim', [TEXT, 1500, 0, 0, 0, 12, -22], { cwd: folder.path });
  const slots = readdirSync(folder.path).map((name) => readForModem(name, readFileSync(folder.file(name))));
  expect(slots.filter((slot) => textsOf(hear('ft8', slot)).includes(TEXT)).length).toBeGreaterThanOrEqual(8);
});

describe.skipIf(lacksShared() || lacks('python3'))('real recordings', () => {
  test('FT8, fast', () => {
    const { credible, doubtful } = score('ft8', 'fast');
    expect(credible).toBeGreaterThanOrEqual(790);
    expect(doubtful).toBeLessThanOrEqual(5);
  });

  test('FT4', () => expect(score('ft4', 'deep')).toEqual({ credible: 19, doubtful: 0 }));
});
