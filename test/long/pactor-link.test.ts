// Two whole modems, through audio.
import { expect, test } from 'vitest';
import { Random } from '../../src-main/dsp/random.ts';
import { transfer, Trial } from '../../src-main/modes/link/trial.ts';
import { monitorPactor } from '../../src-main/modes/pactor/monitor/monitor.ts';
import { MOST_LEAD_MS } from '../../src-main/modes/pactor/choices.ts';
import { exchange, randomBytes, runUntil } from '../support/links.ts';

const bytes = (length) => randomBytes(length, new Random(length));
const CLEAN = { mode: 'pactor3', channel: 'awgn', snrDb: 20, seed: 1 };
const WHOLE = { isExact: true, errors: [null, null] };

/** Collects the terminal's events, and its bursts' starts in seconds. */
function watch(terminal) {
  const [note, add] = [terminal.note.bind(terminal), terminal.timeline.add.bind(terminal.timeline)];
  const seen = { events: [], starts: [], of: (wanted) => seen.events.filter(({ type }) => type === wanted) };
  terminal.note = (event) => (seen.events.push(event), note(event));
  terminal.timeline.add = (burst) => (seen.starts.push(burst.atSample / 12_000), add(burst));
  return seen;
}

test.each([
  [{ offsetHz: 80, clockPpm: 100, pathDelayMs: 45, hasRadioFilter: true }, 'pactor3', 1.25, 40],
  [{ offsetHz: -80, clockPpm: -100, pactorLongPath: true, pathDelayMs: 130 }, 'pactor3', 1.4, 45],
  [{ leadMs: MOST_LEAD_MS.shortPath, pathDelayMs: 15 }, 'pactor3', 1.25, 40],
  [{ leadMs: MOST_LEAD_MS.longPath, pathDelayMs: 15 }, 'pactor3', 1.4, 45],
  [{ channel: 'poor', snrDb: 10 }, 'pactor3', 1.25, 60],
  [{ answeringMode: 'pactor1', offsetHz: 80, clockPpm: -100, pathDelayMs: 50 }, 'pactor1', 1.25, 40],
  [
    { mode: 'pactor1', answeringMode: 'pactor3', offsetHz: -80, pactorLongPath: true, pathDelayMs: 130 },
    'pactor1',
    1.4,
    45,
  ],
  [{ mode: 'pactor1', leadMs: 70, pathDelayMs: 30, snrDb: 15 }, 'pactor1', 1.25, 40],
  [{ mode: 'pactor1', leadMs: MOST_LEAD_MS.shortPath, pathDelayMs: 15 }, 'pactor1', 1.25, 40],
  [{ mode: 'pactor1', leadMs: MOST_LEAD_MS.longPath, pathDelayMs: 15 }, 'pactor1', 1.4, 45],
])(
  'with %j, data goes both ways in %s, with cycles of %d s, and QRT ends it',
  (conditions, mode, cycle, mostSeconds) => {
    const trial = new Trial({ ...CLEAN, ...conditions });
    const [caller, called] = [trial.caller, trial.called].map(watch);
    const length = mode === 'pactor3' ? 1000 : 100;
    expect(exchange(trial, bytes(length), bytes(length + 1), mostSeconds)).toMatchObject(WHOLE);
    expect([...caller.of('up'), ...called.of('up')]).toMatchObject([
      { mode, peer: 'C0AST' },
      { mode, peer: 'K1ABC' },
    ]);
    expect(caller.starts[1] - caller.starts[0]).toBeCloseTo(cycle, 3);
    expect(Math.abs(called.of('quality').at(-1).quality.offsetHz - (conditions.offsetHz ?? 0))).toBeLessThan(10);
  },
);

test.each([
  ['pactor3', 'awgn', 15, 50_000, 2500],
  ['pactor3', 'awgn', 10, 12_000, 1800],
  ['pactor3', 'awgn', 0, 3000, 400],
  ['pactor3', 'awgn', -10, 300, 30],
  ['pactor3', 'poor', 15, 8000, 700],
  ['pactor1', 'awgn', 10, 400, 120],
  ['pactor1', 'awgn', -7, 150, 20],
])('%s on the %s channel at %d dB moves %d bytes at more than %d bit/s', (mode, channel, snrDb, length, least) => {
  const { intact, bitsPerSecond } = transfer(bytes(length), { ...CLEAN, mode, channel, snrDb });
  expect(intact).toBe(true);
  expect(bitsPerSecond).toBeGreaterThan(least);
});

test.each([
  ['pactor3', 9000, -4, /^Level 6.*Level [12].*Level [56]/],
  ['pactor1', 500, -7, /200 Bd.*100 Bd.*200 Bd/],
])('%s slows down in a long fade, and speeds up after it', (mode, length, snrDb, pattern) => {
  const trial = new Trial({ ...CLEAN, mode });
  const caller = watch(trial.caller);
  const [carry, { noiseRms }] = [trial.out.carry.bind(trial.out), trial.out];
  trial.out.carry = (sent) => {
    trial.out.noiseRms =
      trial.seconds > 15 && trial.seconds < 55 ? noiseRms * 10 ** ((CLEAN.snrDb - snrDb) / 20) : noiseRms;
    return carry(sent);
  };
  expect(exchange(trial, bytes(2 * length), bytes(0), 200)).toMatchObject(WHOLE);
  const speeds = caller
    .of('speed')
    .map(({ text }) => text)
    .join();
  expect(speeds.slice(Math.max(0, speeds.indexOf('Level 6')))).toMatch(pattern);
  expect(trial.caller.repeats).toBeGreaterThan(0);
});

test.each(['pactor3', 'pactor1'])('in %s the receiving station can break in, in the middle of a file', (mode) => {
  const trial = new Trial({ ...CLEAN, mode });
  const { caller, called } = trial;
  const file = bytes(mode === 'pactor3' ? 4000 : 200);
  const got = (terminal) => Buffer.concat(terminal.received);
  runUntil(trial, () => caller.upSeconds !== null, 10);
  caller.modem.command({ type: 'write', bytes: file });
  runUntil(trial, () => got(called).length > 0, 15);
  called.modem.command({ type: 'write', bytes: Buffer.from('Stand by') });
  called.modem.command({ type: 'takeOver' });
  runUntil(trial, () => got(caller).toString() === 'Stand by', 25);
  expect(got(called).length).toBeLessThan(file.length);
  runUntil(trial, () => got(called).length === file.length, 60);
  called.modem.command({ type: 'end' });
  runUntil(trial, () => caller.error !== undefined && called.error !== undefined, 80);
  expect([got(called).equals(file), caller.error, called.error]).toEqual([true, null, null]);
});

test.each(['pactor3', 'pactor1'])('%s finds timing that has jumped, as when a sound card drops audio', (mode) => {
  const trial = new Trial({ ...CLEAN, mode });
  const carry = trial.out.carry.bind(trial.out);
  trial.out.carry = (sent) => {
    if (trial.caller.timeline.position === 96_000) trial.out.delayed = new Float32Array(400);
    return carry(sent);
  };
  const length = mode === 'pactor3' ? 1500 : 120;
  expect(exchange(trial, bytes(length), bytes(20), 45)).toMatchObject(WHOLE);
});

test("a call for a station one letter away gets no answer, and the caller's tries end", () => {
  const trial = new Trial({ ...CLEAN, answeringName: 'C0ASU' });
  const called = watch(trial.called);
  runUntil(trial, () => trial.caller.error !== undefined, 45);
  expect([trial.caller.error, called.starts]).toEqual(['C0AST does not answer', []]);
});

test.each(['pactor3', 'pactor1'])('a third station reads both sides of a link in %s', (mode) => {
  const trial = new Trial({ ...CLEAN, mode, offsetHz: 40, pactorLongPath: true });
  const [blocks, step] = [[], trial.step.bind(trial)];
  trial.step = () => blocks.push(step().map((sample, index) => sample + trial.back.signal[index]));
  const text = 'Grüße von See. '.repeat(mode === 'pactor3' ? 70 : 3);
  exchange(trial, Buffer.from(text), Buffer.from('QSL, and good watch'), 40);
  const air = Float32Array.from(blocks.flatMap((block) => Array.from(block)));
  expect(monitorPactor(air).map((each) => [each.station, each.text])).toEqual([
    [0, 'CALLING C0AST (long path)'],
    [0, 'FROM K1ABC'],
    [0, text],
    [1, 'QSL, and good watch'],
    [0, 'QRT'],
  ]);
});
