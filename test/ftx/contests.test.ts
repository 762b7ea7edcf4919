import { describe, expect, test } from 'vitest';
import { operator, SLOT_MS } from '../support/operator.ts';
import { sparks } from '../support/programs.ts';
import { heard, isLogged, openStation, pass, simulateTime, twoStations, until } from '../support/stations.ts';

test.each([
  [
    'na-vhf',
    '',
    '',
    ['CQ TEST K1ABC FN42', 'K1ABC W9XYZ EN37', 'W9XYZ K1ABC R FN42', 'K1ABC W9XYZ RR73', 'W9XYZ K1ABC 73'],
  ],
  [
    'ww-digi',
    '',
    '',
    ['CQ WW K1ABC FN42', 'K1ABC W9XYZ EN37', 'W9XYZ K1ABC R FN42', 'K1ABC W9XYZ RR73', 'W9XYZ K1ABC 73'],
  ],
  [
    'field-day',
    '2B EMA',
    '6A WI',
    ['CQ FD K1ABC FN42', 'K1ABC W9XYZ 6A WI', 'W9XYZ K1ABC R 2B EMA', 'K1ABC W9XYZ RR73', 'W9XYZ K1ABC 73'],
  ],
  [
    'roundup',
    'MA',
    'DX',
    ['CQ RU K1ABC FN42', 'K1ABC W9XYZ 549 0013', 'W9XYZ K1ABC R 549 MA', 'K1ABC W9XYZ RR73', 'W9XYZ K1ABC 73'],
  ],
  [
    'eu-vhf',
    '',
    '',
    [
      'CQ TEST K1ABC FN42',
      'K1ABC W9XYZ EN37',
      '<W9XYZ> <K1ABC> 540001 FN42HN',
      '<K1ABC> <W9XYZ> R 540013 EN37AA',
      'W9XYZ K1ABC RR73',
      'K1ABC W9XYZ 73',
    ],
  ],
])('%s runs its sequence, and each logs what the other sent', (activity, mine, theirs, sequence) => {
  const runner = operator({ activity, contestExchange: mine }).do('callCq');
  const caller = operator({ activity, contestExchange: theirs, myCall: 'W9XYZ', myGrid: 'EN37AA', contestSerial: 13 });
  const air = [runner.sends()];
  for (let text = caller.clicks(air[0]).sends(), turn = 0; text !== null; turn++) {
    air.push(text);
    text = [runner, caller][turn % 2].hears(text).sends();
  }
  expect(air).toEqual(sequence);
  const [[[, , sent, received]], [mirror]] = [runner.log(), caller.log()];
  expect(mirror.slice(2)).toEqual([received, sent]);
});

test('a station that is not in the contest gets an ordinary report', () => {
  const op = operator({ activity: 'field-day', contestExchange: '2B EMA' }).do('callCq');
  expect(op.hears('K1ABC G4ABC 579 0013').sends()).toBe('CQ FD K1ABC FN42');
  expect(op.hears('K1ABC W9XYZ -10').sends()).toBe('W9XYZ K1ABC R-07');
});

test.each([
  [{ activity: 'field-day', contestExchange: '2B XYZ' }, /class and section/],
  [{ activity: 'roundup', contestExchange: '' }, /state or province/],
  [{ activity: 'eu-vhf', myGrid: 'FN42' }, /6 characters/],
  [{ activity: 'ww-digi', myGrid: '' }, /your grid/],
])('nothing is sent with %o', (settings, reason) => expect(() => operator(settings).do('callCq')).toThrow(reason));

test('on the air the serial rises, a dupe is marked and not answered, and Cabrillo has the QSO', async () => {
  const contest = { activity: 'roundup', contestExchange: 'DX' };
  const [a, b] = await twoStations(
    { mode: 'ft4', ...contest, contestSerial: 13 },
    { ...contest, contestExchange: 'WI' },
  );
  await a.do('answer', { lineId: heard(a, /^CQ/).id });
  await until(() => isLogged(a) && isLogged(b), 45);
  expect([a.station.settings.contestSerial, b.station.settings.contestSerial]).toEqual([14, 1]);
  expect(JSON.parse(a.rows('qsos')[0].extra)).toMatchObject({ CONTEST_ID: 'ARRL-RTTY', STX: '13', STATE: 'WI' });
  expect(sparks(['log', 'export', '--format', 'cabrillo', '--data-dir', a.dataDir]).stdout).toMatch(
    /\nQSO: 14074 DG 2026-01-01 1200 K1ABC {8}5\d9 0013 {6}W9XYZ {8}5\d9 WI\r\n/,
  );

  await pass(15);
  await b.do('callCq');
  await pass(15);
  expect(heard(a, /^CQ/).sender.isDupe).toBe(true);
  await a.do('answer', { lineId: heard(a, /^CQ/).id });
  await pass(30);
  expect([a.sent().at(-1), b.sent().at(-1)]).toEqual([expect.stringMatching(/0014$/), 'CQ RU W9XYZ EN37']);
});

test.each([
  ['field-day', '2B EMA'],
  ['eu-vhf', ''],
])('the practice band joins in %s', async (activity, contestExchange) => {
  simulateTime();
  const bench = await openStation({ mode: 'ft4', myGrid: 'FN42HN', activity, contestExchange }, { seed: 5 });
  await pass(1);
  await bench.do('callCq');
  await until(() => isLogged(bench), 120);
  expect(JSON.parse(bench.rows('practice_qsos')[0].extra).SRX_STRING).toMatch(/^(1D DX|5\d{5} \w{6})$/);
});

describe('as a Hound', () => {
  const hound = (settings) => operator({ activity: 'hound', txOffsetHz: 2100, ...settings });

  test('we call high up, answer where the Fox called us, move aside to repeat, and send no 73', () => {
    const op = hound().clicks('CQ KH1/KH7Z', { offsetHz: 300 });
    expect([op.sends(), op.sentOnHz]).toEqual(['KH7Z K1ABC FN42', 2100]);
    op.hears('W9XYZ RR73; K1ABC <KH1/KH7Z> -08', { offsetHz: 420 }).hears('G4ABC KH7Z -12', { offsetHz: 480 });
    expect([op.sends(), op.sentOnHz, op.sends(), op.sentOnHz]).toEqual([
      'KH7Z K1ABC R-07',
      420,
      'KH7Z K1ABC R-07',
      720,
    ]);
    expect([op.hears('K1ABC KH7Z RR73').sends(), op.log()]).toEqual([null, [['KH1/KH7Z', '', -7, -8]]]);
  });

  test("we never call CQ, below 1000 Hz, or in the Fox's slot", () => {
    expect(() => hound().do('callCq')).toThrow(/does not call CQ/);
    expect(() => hound({ txOffsetHz: 900 }).clicks('CQ KH7Z')).toThrow(/above 1000 Hz/);
    expect(() => hound({ mode: 'ft4' }).clicks('CQ KH7Z')).toThrow(/for FT8/);
    expect(hound().clicks('CQ KH7Z', { slotMs: SLOT_MS }).sends()).toBe('KH7Z K1ABC FN42');
  });
});
