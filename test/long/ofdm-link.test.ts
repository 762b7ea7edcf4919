// Two whole modems, through audio.
import { expect, test } from 'vitest';
import { Random } from '../../src-main/dsp/random.ts';
import { transfer, Trial } from '../../src-main/modes/link/trial.ts';
import { monitorOfdm } from '../../src-main/modes/ofdm/monitor.ts';
import { exchange, randomBytes, runUntil } from '../support/links.ts';

const random = new Random(1);
const [out, back] = [randomBytes(2600, random), randomBytes(1700, random)];
const CLEAN = { mode: 'ofdm', channel: 'awgn', snrDb: 25, seed: 1 };
const WORST = { pathDelayMs: 110, hasRadioFilter: true };

test.each([
  [{ ...WORST, offsetHz: 50, clockPpm: 100 }, 35],
  [{ ...WORST, offsetHz: -50, clockPpm: -100, mode: 'ofdm-short', answeringMode: 'ofdm' }, 40],
  [{ leadMs: 200, ofdmExtension: 16 }, 42],
  [{ leadMs: 180, mode: 'ofdm-short', ofdmExtension: 8 }, 40],
  [{ channel: 'poor', snrDb: 15, offsetHz: 30 }, 80],
])('data goes both ways with %o', (conditions, mostSeconds) => {
  expect(exchange(new Trial({ ...CLEAN, ...conditions }), out, back, mostSeconds)).toMatchObject({
    isExact: true,
    errors: [null, null],
  });
});

test.each([
  ['awgn', 25, 4, 2600],
  ['good', 30, 4, 2088],
  ['moderate', 30, 4, 1632],
  ['poor', 30, 4, 468],
  ['poor', 30, 8, 1077],
  ['awgn', 6, 4, 350],
])('on the %s channel at %d dB with P = %d it moves more than %d bit/s', (channel, snrDb, ofdmExtension, least) => {
  const bytes = randomBytes(Math.min(10_700, 8 * least), random);
  const { intact, bitsPerSecond } = transfer(bytes, { ...CLEAN, channel, snrDb, ofdmExtension });
  expect([intact, bitsPerSecond > least]).toEqual([true, true]);
});

test('timing that has jumped is found again, as when a sound card drops audio', () => {
  const trial = new Trial(CLEAN);
  const carry = trial.out.carry.bind(trial.out);
  trial.out.carry = (sent) => {
    if (trial.caller.timeline.position === 120_000) trial.out.delayed = new Float32Array(1000);
    return carry(sent);
  };
  expect(exchange(trial, out, back, 45)).toMatchObject({ isExact: true, errors: [null, null] });
});

test('a carrier as strong as the signal costs only the blocks under it', () => {
  const trial = new Trial(CLEAN);
  for (const air of [trial.out, trial.back]) {
    const carry = air.carry.bind(air);
    let count = 0;
    air.carry = (sent) => carry(sent).map((sample) => sample + Math.SQRT2 * Math.sin(0.53 * count++));
  }
  expect(exchange(trial, out, back, 70)).toMatchObject({ isExact: true, errors: [null, null] });
});

test("a call for another station, and noise, get no answer, and the caller's tries end", () => {
  const trial = new Trial({ ...CLEAN, answeringName: '009990003' });
  let isAnswered = false;
  runUntil(
    trial,
    () => ((isAnswered ||= trial.called.timeline.bursts.length > 0), trial.caller.error !== undefined),
    35,
  );
  expect([trial.caller.error, isAnswered]).toEqual(['009990001 does not answer', false]);
});

test('a channel that carries FSK100 and not OFDM sends both back to standby', () => {
  const trial = new Trial({ ...CLEAN, mode: 'ofdm-short', snrDb: -1 });
  runUntil(trial, () => trial.caller.error !== undefined && trial.called.error !== undefined, 50);
  expect([trial.caller.error, trial.called.error]).toEqual([
    expect.stringMatching(/OFDM does not get through/),
    expect.stringMatching(/OFDM/),
  ]);
});

test('a third station reads both sides, and marks what it has missed', () => {
  const trial = new Trial({ ...CLEAN, mode: 'ofdm-short', ofdmExtension: 8, offsetHz: 40 });
  const [blocks, step] = [[], trial.step.bind(trial)];
  trial.step = () => blocks.push(step().map((sample, index) => sample + trial.back.signal[index]));
  const text = 'Grüße von See. '.repeat(70);
  exchange(trial, Buffer.from(text), Buffer.from('QSL'), 30);
  const air = Float32Array.from(blocks.flatMap((block) => Array.from(block)));
  expect(monitorOfdm(air).map((each) => [each.station, each.text])).toEqual([
    [0, 'CALLING 009990001 (ofdm-short, P = 8)'],
    [0, 'MYCALL 009990002'],
    [0, text],
    [1, 'QSL'],
    [0, 'END'],
  ]);
  const late = monitorOfdm(air.fill(0, 5.7 * 12_000, 6.5 * 12_000).subarray(3 * 12_000));
  expect(late.map(({ kind }) => kind).join()).toMatch(/^data,gap,data/);
});
