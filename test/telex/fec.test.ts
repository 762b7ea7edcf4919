import { expect, test } from 'vitest';
import { Random } from '../../src-main/dsp/random.ts';
import { keyBits } from '../../src-main/modes/fsk/signal.ts';
import { collectiveBits, navtexBits, selectiveBits } from '../../src-main/modes/sitor/fec/sender.ts';
import {
  broadcastsIn,
  bulletin,
  dscSignal,
  editDistance,
  joined,
  keyed,
  mixed,
  onAir,
  otherSideband,
  RATE_HZ,
  silence,
  textIn,
  watcher,
} from '../support/telex.ts';

const TEXT = bulletin(110);
const BITS = collectiveBits(TEXT);
const SIGNAL = keyBits(BITS);
const carrier = (hz) => SIGNAL.map((_, at) => Math.sin((2 * Math.PI * hz * at) / RATE_HZ));
const bySeconds = (samples, from, to) => samples.subarray(from * RATE_HZ, to && to * RATE_HZ);

test.each([
  ['at 400 Hz', { centreHz: () => 400 }],
  ['at 3300 Hz', { centreHz: () => 3300 }],
  ['in the other sideband', { shiftHz: -170 }],
  ['with a clock 1 % slow', { baud: 99 }],
  ['with a clock 1 % fast', { baud: 101 }],
  ['with the 200 Hz shift of some amateur sets', { shiftHz: 200 }],
  ['that drifts 8 Hz a second', { centreHz: (seconds) => 1500 + 8 * seconds }],
  ['with no lower tone', { gain: (bit) => bit }],
  [
    'whose tones fade away by turns',
    { gain: (bit, seconds) => Math.max(0, Math.min(1, 1 + (bit ? 1.5 : -1.5) * Math.sin(seconds))) },
  ],
])('a signal %s is read', (_, how) => {
  expect(textIn(onAir(keyed(BITS, how), 3))).toBe(TEXT);
});

test('its frequency, strength and time are told', () => {
  expect(broadcastsIn(onAir(SIGNAL, -4, { offsetHz: 33 }))).toEqual([
    {
      text: TEXT,
      to: null,
      centreHz: expect.closeTo(1733, -0.5),
      snrDb: expect.closeTo(-4, -0.2),
      seconds: expect.closeTo(6.9, 0),
    },
  ]);
});

test('a carrier on one tone, a strong one nearby and crashes of static do no harm', () => {
  const random = new Random(1);
  const crashes = onAir(SIGNAL, 0);
  for (let start = 0; start < crashes.length - 60; start += Math.floor(random.between(300, 1500)))
    for (let at = 0; at < 60; at++) crashes[start + at] += 30 * random.gaussian();
  expect(textIn(crashes)).toBe(TEXT);
  expect(textIn(onAir(mixed(SIGNAL, carrier(1790), 1), 10))).toBe(TEXT);
  expect(textIn(onAir(mixed(SIGNAL, carrier(2100), 20), 30))).toBe(TEXT);
});

test('a clipped signal is read once, and its harmonics are not', () => {
  expect(textIn(keyBits(BITS, 600).map((sample) => Math.sign(sample + 0.3)))).toBe(TEXT);
});

test('two broadcasts and a DSC call at once are all read, in blocks of any size', () => {
  const call = [116, 108, 0, 23, 71, 0, 0, 109, 126, 4, 12, 50, 4, 12, 50, 127];
  const air = onAir(mixed(mixed(SIGNAL, keyBits(collectiveBits('NEXT DOOR'), 2200), 0.3), dscSignal(call, 900)), 20);
  const { receiver, found } = watcher();
  for (let at = 0; at < air.length; at += 1237) receiver.hear(air.subarray(at, at + 1237));
  receiver.hear(silence(6));
  expect(found.broadcasts.map(({ text }) => text)).toEqual(['NEXT DOOR', TEXT]);
  expect([found.calls.map(({ symbols }) => symbols), found.overheard]).toEqual([[call], []]);
});

test('a recording that starts and ends in mid-message gives its text, also if it starts in figures', () => {
  const text = textIn(bySeconds(SIGNAL, 8.03, 14.5));
  expect([TEXT.includes(text), text.length > 42]).toEqual([true, true]);
  expect(textIn(bySeconds(keyBits(collectiveBits('0123456789 5123.4 0021.5 WRECK')), 5.6))).toMatch(
    /^\d+ 5123.4 0021.5 WRECK$/,
  );
});

test('a gap of 0.25 s costs nothing, and a longer one shows as lost characters', () => {
  const withGap = (seconds) => textIn(onAir(SIGNAL.slice().fill(0, 8 * RATE_HZ, (8 + seconds) * RATE_HZ), 10));
  expect(withGap(0.25)).toBe(TEXT);
  for (const seconds of [1, 6]) {
    const text = withGap(seconds);
    expect(text).toMatch(new RegExp(`^${TEXT.slice(0, 15)}[^*]*\\*+[^*]*${TEXT.slice(-20)}$`));
    expect(Math.abs(text.length - TEXT.length)).toBeLessThan(6);
  }
});

test('samples that the sound card drops cost a few characters', () => {
  const text = textIn(
    onAir(joined(bySeconds(SIGNAL, 0, 9), bySeconds(SIGNAL, 9.013, 14), bySeconds(SIGNAL, 14.047)), 10),
  );
  expect(editDistance(text, TEXT)).toBeLessThan(7);
});

test('a selective broadcast is read by its station and by a listener, in either sideband, and by no other', () => {
  const air = onAir(keyBits(selectiveBits('FOR YOU 1', '364775427')), 5);
  const wanted = [expect.objectContaining({ text: 'FOR YOU 1', to: '364775427' })];
  expect(broadcastsIn(air, { identities: ['32610', '364775427'] })).toEqual(wanted);
  expect(broadcastsIn(otherSideband(air))).toEqual(wanted);
  expect(broadcastsIn(air, { identities: ['364775428'] })).toEqual([]);
  expect(broadcastsIn(keyBits(selectiveBits('HI', '1234')))).toMatchObject([{ text: 'HI', to: '1234' }]);
});

test('NAVTEX messages are parted at their ends, or at the next start, and can be watched as they grow', () => {
  const growing = [];
  const air = keyBits(navtexBits('ZCZC EA01\nFOG\nNNNN\nZCZC EB02\nGALE ZCZC ED03\nMAN OVERBOARD\nNNNN'));
  const texts = broadcastsIn(air, { onProgress: ({ text }) => growing.push(text) }).map(({ text }) => text);
  expect(texts).toEqual(['ZCZC EA01\nFOG\nNNNN', 'ZCZC EB02\nGALE', 'ZCZC ED03\nMAN OVERBOARD\nNNNN']);
  expect(growing).toContainEqual(expect.stringMatching(/^ZCZC ED03\nMAN/));
});
