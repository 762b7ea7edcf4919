import { globSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { CHARACTERS, eccOf } from '../../src-main/modes/dsc/code.ts';
import { parseCall } from '../../src-main/modes/dsc/fields.ts';
import { bitsOfSlots, routineCall, slotsOfCall } from '../../src-main/modes/dsc/practice.ts';
import { keyBits } from '../../src-main/modes/fsk/signal.ts';
import { alarmOf, describeDsc } from '../../src-shared/dsc.ts';
import { ROOT } from '../support/programs.ts';
import { callsIn, dscSignal, joined, keyed, onAir } from '../support/telex.ts';

const symbolsOf = (text) => text.split(' ').map(Number);
const ALERT = symbolsOf('112 25 58 5 99 70 107 4 52 60 13 7 12 52 109 127');
const SHIP = '23 20 19 71 50';
const COAST = '0 25 70 0 0';
const ALERT_BODY = '105 33 35 21 51 12 88 88 109';

/** The first five were logged off the air, with their ECC. */
const CALLS = [
  [
    ALERT.join(' '),
    52,
    "DISTRESS ALERT from 255805997: undesignated distress, at 45°26'N 013°07'E at 12:52 UTC, follow-up by SSB voice (J3E)",
  ],
  [
    '116 108 0 23 71 0 0 109 126 4 12 50 4 12 50 127',
    36,
    'Safety call from coast station 002371000 to all ships: SSB voice (J3E), on 4125.0 kHz',
  ],
  [
    '102 4 40 3 5 8 108 0 22 75 40 0 109 126 2 18 20 2 18 20 127',
    49,
    "Safety area call from coast station 002275400 to ships within 5° south and 8° east of 44°00'N 003°00'E: SSB voice (J3E), on 2182.0 kHz",
  ],
  [
    `120 ${COAST} 108 ${SHIP} 109 126 55 5 85 30 1 34 117`,
    18,
    "Safety individual call from 232019715 to coast station 002570000: SSB voice (J3E), at 58°53'N 001°34'E, acknowledgement wanted",
  ],
  [
    '120 0 46 34 6 0 108 21 53 22 0 0 118 126 126 126 126 126 126 126 117',
    85,
    'Safety individual call from 215322000 to coast station 004634060: test, acknowledgement wanted',
  ],
  [
    `112 ${SHIP} 110 99 99 99 99 99 88 88 113 127`,
    null,
    'DISTRESS ALERT from 232019715: man overboard, position unknown, follow-up by telex FEC',
  ],
  [
    `116 112 ${COAST} 110 ${SHIP} ${ALERT_BODY} 127`,
    null,
    "DISTRESS ACKNOWLEDGEMENT from coast station 002570000 to all ships: vessel 232019715, sinking, at 33°52'S 151°12'W, follow-up by SSB voice (J3E)",
  ],
  [`116 112 ${SHIP} 110 ${SHIP} ${ALERT_BODY} 127`, null, /^DISTRESS CANCELLED from 232019715/],
  [
    `102 14 40 13 5 8 112 ${COAST} 112 126 126 126 126 126 ${ALERT_BODY} 127`,
    null,
    /^DISTRESS RELAY from .* of 44°00'N 013°00'W: vessel unknown, sinking/,
  ],
  [
    `120 ${SHIP} 112 ${COAST} 112 25 58 5 99 70 ${ALERT_BODY} 122`,
    null,
    /^DISTRESS RELAY ACKNOWLEDGEMENT .* to 232019715: vessel 255805997/,
  ],
  [
    `114 2 32 0 0 10 100 ${SHIP} 113 126 30 8 21 126 126 126 127`,
    null,
    'Routine group call from 232019715 to 023200001: telex FEC, on channel 821',
  ],
  [
    `116 110 ${SHIP} 109 111 41 23 45 67 126 126 126 126 127`,
    null,
    'URGENCY call from 232019715 to all ships: SSB voice (J3E), medical transport, on 12345.67 kHz',
  ],
  [`120 ${COAST} 108 ${SHIP} 121 126 25 85 30 1 34 126 9 5 122`, null, /position, at 58°53'S 001°34'E at 09:05 UTC$/],
  [`120 ${COAST} 108 ${SHIP} 121 126 126 126 126 126 126 126 122`, null, /acknowledgement from .*: position$/],
  [
    `120 ${SHIP} 100 ${COAST} 104 102 8 71 90 8 19 50 122`,
    null,
    /unable to comply, busy, receive on 8719.0 kHz, send on 8195.0 kHz$/,
  ],
  [
    `123 ${COAST} 100 ${SHIP} 101 126 90 0 26 126 126 126 105 0 1 23 45 117`,
    null,
    /FM duplex voice, on VHF channel 26, number 0012345, ack/,
  ],
];

test('characters and the ECC are those of M.493 and of calls logged off the air', () => {
  expect([0, 1, 111, 125, 127].map((symbol) => CHARACTERS[symbol].join(''))).toEqual([
    '0000000111',
    '1000000110',
    '1111011001',
    '1011111001',
    '1111111000',
  ]);
  expect(CALLS.slice(0, 5).map(([symbols]) => eccOf(symbolsOf(symbols)))).toEqual(
    CALLS.slice(0, 5).map(([, ecc]) => ecc),
  );
});

test('every format is read from the air, back to back on different frequencies, and put in words', () => {
  const air = joined(...CALLS.map(([symbols], index) => dscSignal(symbolsOf(symbols), 1700 + 25 * (index % 3), 20)));
  const calls = callsIn(onAir(air, 0));
  expect(calls).toHaveLength(CALLS.length);
  for (const [index, [, , words]] of CALLS.entries()) expect(describeDsc(calls[index])).toMatch(words);
  expect([0, 1, 6, 11].map((index) => alarmOf(calls[index]))).toEqual(['distress', null, 'distress', 'urgency']);
});

test('an alert is read in the other sideband with a clock 1 % off, each time that it is repeated', () => {
  const bits = bitsOfSlots(slotsOfCall(ALERT));
  const calls = callsIn(onAir(keyed([...bits, ...bits], { shiftHz: -170, baud: 101, centreHz: () => 800 }), -5));
  expect(calls.map(({ symbols }) => symbols)).toEqual([ALERT, ALERT]);
});

/** Pair `pair` has its first copy in one slot and its second five later. */
function heard(change) {
  const slots = slotsOfCall(ALERT);
  const bits = bitsOfSlots(change.slots?.(slots) ?? slots, 0);
  const air = keyed(bits, { gain: (_, seconds) => Number(!change.silent?.includes(Math.floor(10 * seconds))) });
  return callsIn(onAir(air, 10)).map(({ symbols }) => symbols);
}

test('the ECC restores one lost symbol and chooses between two valid copies', () => {
  expect(heard({ silent: [24, 29] })).toEqual([ALERT]);
  expect(heard({ slots: (slots) => slots.with(24, 71) })).toEqual([ALERT]);
});

test('three characters of phasing are enough', () => {
  expect(heard({ silent: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 11] })).toEqual([ALERT]);
});

test('a call with a wrong ECC or two lost symbols, or an alert whose format came only once, is no call', () => {
  expect(heard({ slots: (slots) => slots.with(24, 71).with(29, 71) })).toEqual([]);
  expect(heard({ silent: [24, 29, 26, 31] })).toEqual([]);
  expect(heard({ silent: [12, 14, 17] })).toEqual([]);
});

test('an M.821 expansion makes the position finer', () => {
  const [call] = callsIn(keyBits(bitsOfSlots(slotsOfCall(ALERT, [100, 12, 30, 56, 70, 127]), 20)));
  expect(describeDsc(call)).toContain("45°26.123'N 013°07.567'E");
});

test('symbols that are no call are refused, wherever they are cut', () => {
  const routine = routineCall('005030001', '002320001', 8_291_000);
  expect(routine.join(' ')).toBe('120 0 23 20 0 10 100 0 50 30 0 10 109 126 8 29 10 8 29 10 117');
  expect(
    [routine.with(0, 121), routine.with(6, 99), routine.with(8, 126), routine.with(20, 1), []].map(parseCall),
  ).toEqual(Array(5).fill(null));
  expect(ALERT.slice(1).map((_, end) => parseCall([...ALERT.slice(0, end), 127]))).toEqual(Array(15).fill(null));
});

test('only the practice band can reach the DSC generator', () => {
  const generator = join('src-main', 'modes', 'dsc', 'practice.ts');
  const importsOf = (file) =>
    Array.from(readFileSync(join(ROOT, file), 'utf8').matchAll(/'(\.[^']*\.ts)'/g), ([, path]) =>
      join(dirname(file), path),
    );
  const files = globSync('src-*/**/*.{ts,tsx}', { cwd: ROOT });
  expect(importsOf(generator)).toContain(join(dirname(generator), 'code.ts'));
  const users = files.filter((file) => importsOf(file).includes(generator));
  expect(users.filter((file) => dirname(file) !== join('src-main', 'station', 'practice'))).toEqual([]);
});
