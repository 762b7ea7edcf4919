// The log, the history and the profiles, through the station's commands.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Station } from '../../src-main/station/station.ts';
import { jsonLines, scratchFolder, sparks } from '../support/programs.ts';
import { slotOf } from '../support/signals.ts';
import {
  heard,
  isLogged,
  NOON_MS,
  ON_AIR,
  openStation,
  pass,
  simulateTime,
  twoStations,
  until,
} from '../support/stations.ts';

const form = (CALL, more = {}) => ({
  CALL,
  QSO_DATE: '2026-01-01',
  TIME_ON: '12:00',
  FREQ: '14.075',
  MODE: 'FT8',
  ...more,
});

async function deskWith(forms, settings = {}, options = {}) {
  const bench = await openStation(settings, options);
  for (const fields of forms) await bench.do('saveQso', { logbook: 'real', fields });
  const real = (type, fields) => bench.do(type, { logbook: 'real', ...fields });
  const calls = async (query) =>
    (await real('listQsos', { query, offset: 0, limit: 99 })).qsos.map(({ call }) => call).join(' ');
  await real('readProgress');
  return Object.assign(bench, { real, calls });
}

const THREE = [
  form('W9XYZ', { GRIDSQUARE: 'en37', NAME: 'Jörg', QSL_RCVD: 'Y' }),
  form('G4ABC', { QSO_DATE: '2026-01-02', FREQ: '7.1', MODE: 'LSB', COMMENT: '100% copy' }),
  form('235012345', { QSO_DATE: '2026-01-03', FREQ: '8.297', MODE: 'USB' }),
];

describe('the logbook', () => {
  test('is searched, filtered and sorted', async () => {
    const { calls } = await deskWith(THREE);
    const queries = [
      {},
      { text: 'jÖrg w9' },
      { text: '%' },
      { band: '40m' },
      { mode: 'USB' },
      { isConfirmed: false, isAscending: true },
      { fromMs: Date.UTC(2026, 0, 2), untilMs: Date.UTC(2026, 0, 3) },
      { sortBy: 'frequency' },
    ];
    expect(await Promise.all(queries.map(calls))).toEqual([
      '235012345 G4ABC W9XYZ',
      'W9XYZ',
      'G4ABC',
      'G4ABC',
      '235012345',
      'G4ABC 235012345',
      'G4ABC',
      'W9XYZ 235012345 G4ABC',
    ]);
  });

  test('an edit keeps the other fields, and bad input is refused by name', async () => {
    const { real } = await deskWith(THREE);
    const fields = await real('readQso', { id: 1 });
    expect(await real('saveQso', { id: 1, fields: { ...fields, CALL: 'w9xyy' } })).toMatchObject({
      call: 'W9XYY',
      grid: 'EN37',
      extra: { NAME: 'Jörg', QSL_RCVD: 'Y' },
    });
    for (const [change, reason] of [
      [{ CALL: '12345' }, /9 digits/],
      [{ CALL: 'a b' }, /neither/],
      [{ QSO_DATE: '1.1.26' }, /not a date/],
      [{ GRIDSQUARE: 'ZZ99' }, /not a grid/],
      [{ FREQ: 'high' }, /not a frequency/],
    ]) {
      await expect(real('saveQso', { id: 1, fields: Object.assign({}, fields, change) })).rejects.toThrow(reason);
    }
  });

  test('deletions are undone one by one, and progress follows', async () => {
    const { real, calls } = await deskWith(THREE);
    expect((await real('readProgress')).bands[0]).toEqual({
      band: 'all',
      countries: { worked: 2, confirmed: 1 },
      grids: { worked: 1, confirmed: 1 },
    });
    await real('deleteQsos', { ids: [1, 3] });
    await real('deleteQsos', { ids: [1, 2] });
    expect([await calls(), (await real('readProgress')).bands[0].countries.worked]).toEqual(['', 0]);
    expect([await real('undoDelete'), await calls()]).toEqual([{ restored: 1 }, 'G4ABC']);
    expect([await real('undoDelete'), await real('undoDelete'), await calls()]).toEqual([
      { restored: 2 },
      { restored: 0 },
      '235012345 G4ABC W9XYZ',
    ]);
  });

  test('an import by another process is noticed', async () => {
    const bench = await deskWith([]);
    sparks(['log', 'import', '--data-dir', bench.dataDir, '-'], {
      input: '<CALL:5>G4ABC<QSO_DATE:8>20260101<TIME_ON:4>1200<EOR>',
    });
    await expect
      .poll(async () => (await bench.real('readProgress')).bands[0].countries.worked, { timeout: 5000 })
      .toBe(1);
    expect(await bench.calls()).toBe('G4ABC');
  });

  test.each([
    ['US-1234', 'MY_POTA_REF'],
    ['G/LD-001', 'MY_SOTA_REF'],
    ['THE SHED', 'MY_SIG_INFO'],
  ])('the standing comment, power and reference %s go in', async (myReference, field) => {
    const [a] = await twoStations({ mode: 'ft4', logComment: 'From the beach', txPowerWatts: '5', myReference });
    await a.do('answer', { lineId: heard(a, /^CQ/).id });
    await until(() => isLogged(a), 45);
    expect(JSON.parse(a.rows('qsos')[0].extra)).toEqual({
      COMMENT: 'From the beach',
      TX_PWR: '5',
      [field]: myReference,
    });
  });

  test('with the prompt on, a contact waits for the operator, even through a restart', async () => {
    const [a] = await twoStations({ mode: 'ft4', promptToLog: true });
    await a.do('answer', { lineId: heard(a, /^CQ/).id });
    await until(() => a.station.state.pending !== null, 45);
    expect([isLogged(a), (await a.do('listQsos', { logbook: 'real', offset: 0, limit: 1 })).total]).toEqual([false, 0]);
    await Promise.all([a.station.close(), pass(1)]);

    const again = new Station({ dataDir: a.dataDir, isPractice: true });
    onTestFinished(() => again.close());
    const { logbook, qso } = again.state.pending;
    const fields = await again.execute({ type: 'readQso', logbook, id: qso.id });
    await again.execute({ type: 'saveQso', logbook, id: qso.id, fields: { ...fields, NAME: 'Pat' } });
    expect([
      again.state.pending,
      await again.execute({ type: 'listQsos', logbook, offset: 0, limit: 1 }),
    ]).toMatchObject([null, { qsos: [{ call: 'W9XYZ', extra: { NAME: 'Pat' } }] }]);
  });
});

const BAND = ['CQ W9XYZ EN37', 'CQ K9AAA EN37', 'CQ G4ABC IO91', 'CQ JA1ABC PM95', 'CQ K2DEF FN20'].map(
  (text, index) => ({ text, hz: 500 + 400 * index, snr: -5 }),
);

describe('listening to a recording', () => {
  test('each sender gets a place, and what is new about it overall and on this band', async () => {
    simulateTime();
    const log = [form('W9XYZ', { GRIDSQUARE: 'EN37' }), form('G4ABC', { GRIDSQUARE: 'IO91', FREQ: '7.075' })];
    const bench = await deskWith(log, { wantedCalls: 'JA1*, VK0M' }, { recording: slotOf('ft8', BAND) });
    await pass(15);
    const senders = BAND.map(({ text }) => heard(bench, new RegExp(text)).sender);
    expect(senders.map(({ novelties }) => novelties[0])).toEqual([
      undefined,
      'call',
      'country-on-band',
      'country',
      'grid',
    ]);
    expect(senders[3]).toMatchObject({
      isWanted: true,
      isDx: true,
      whereabouts: { country: 'Japan', continent: 'AS', cqZone: 25, ituZone: 45 },
    });
    expect(senders[0]).toMatchObject({ isWanted: false, isDx: false });
  });

  test.each([
    [6.3, 'ft8'],
    [-4, 'ft8'],
    [3.1, 'ft4'],
  ])(
    'a clock %d s out, where nothing decodes in %s, is corrected from the band and remembered',
    async (errorSeconds, mode) => {
      simulateTime();
      const slot = slotOf(mode, BAND);
      const shifted = Float32Array.from({ length: 180_000 }, (_, index) =>
        slot.at((index - 12_000 * errorSeconds) % slot.length),
      );
      const bench = await openStation({ mode }, { recording: shifted });
      await expect(bench.do('correctClock')).rejects.toThrow(/listen for half a minute/);
      await pass(31);
      expect(bench.station.activity.lines).toEqual([]);
      expect((await bench.do('correctClock')).changeMs / 1000).toBeCloseTo(-errorSeconds, 1);
      expect(bench.rows('settings').find(({ name }) => name === 'clockCorrectionMs').value / 1000).toBeCloseTo(
        -errorSeconds,
        1,
      );
    },
  );

  test('a clear frequency is found in the one gap of our own slot', async () => {
    simulateTime();
    const crowd = Array.from({ length: 40 }, (_, index) => 350 + 58 * index).filter((hz) => Math.abs(hz - 1800) > 60);
    const bench = await openStation(
      {},
      {
        recording: slotOf(
          'ft8',
          crowd.map((hz) => ({ text: 'CQ G4ABC', hz, snr: -8 })),
        ),
      },
    );
    await expect(bench.do('findClearFrequency')).rejects.toThrow(/Listen through an even slot/);
    await pass(15);
    await bench.do('findClearFrequency');
    expect(Math.abs(bench.station.settings.txOffsetHz - 1800)).toBeLessThan(45);
  });
});

describe('the history', () => {
  test('is searched, plotted, written as ALL.TXT and as WAV files, and pruned', async () => {
    const [a] = await twoStations({ saveWavs: 'decoded' });
    await a.do('answer', { lineId: heard(a, /^CQ/).id });
    await pass(36);
    const search = async (text, more) =>
      (await a.do('searchHistory', { text, limit: 9, ...more })).map((line) => line.text.slice(0, 11));
    expect([await search('w9xyz'), await search('en37 cq'), await search('', { beforeId: 2 })]).toEqual([
      ['W9XYZ K1ABC', 'K1ABC W9XYZ', 'W9XYZ K1ABC', 'CQ W9XYZ EN'],
      ['CQ W9XYZ EN'],
      ['CQ W9XYZ EN'],
    ]);
    expect((await a.do('readActivity', { days: 1 }))['20m'].indexOf(2)).toBe(12);
    expect(sparks(['log', 'history', '--data-dir', a.dataDir]).stdout.split('\n').slice(0, 2)).toEqual([
      '260101_120000    14.074 Rx FT8     -5  0.0  900 CQ W9XYZ EN37',
      '260101_120015    14.074 Tx FT8      0  0.0  900 W9XYZ K1ABC FN42',
    ]);
    await vi.waitFor(() =>
      expect(readdirSync(join(a.dataDir, 'wav'))).toEqual(['260101_120000.wav', '260101_120030.wav']),
    );
    expect(
      jsonLines(sparks(['decode', '--mode', 'ft8', '--json', join(a.dataDir, 'wav/260101_120000.wav')]).stdout),
    ).toMatchObject([{ text: 'CQ W9XYZ EN37' }]);

    await a.do('halt');
    await a.do('monitor', { isOn: false });
    await a.set({ historyDays: 2 });
    vi.setSystemTime(NOON_MS + 2 * 86_400_000 + 20_000);
    await pass(2);
    expect(await search('')).toEqual(['W9XYZ K1ABC', 'K1ABC W9XYZ']);
  });
});

test('profiles keep whole sets of settings apart', async () => {
  simulateTime();
  const bench = await openStation({ ...ON_AIR });
  await bench.do('useProfile', { name: 'Boat' });
  await bench.set({ myCall: 'K1ABC/MM', service: 'maritime', dialHz: 8_301_000, theme: 'dark' });
  await bench.do('useProfile', { name: 'default' });
  await pass(0.3);
  expect([bench.station.settings, bench.station.state]).toMatchObject([
    { myCall: 'K1ABC', service: 'amateur', theme: 'dark' },
    { profile: 'Default', profiles: ['Boat', 'Default'] },
  ]);
  expect(bench.serial.written.at(-1)).toMatch(/^c22401407400/);
  await bench.do('useProfile', { name: 'Boat' });
  expect(bench.station.settings.myCall).toBe('K1ABC/MM');
  await expect(bench.do('deleteProfile', { name: 'Boat' })).rejects.toThrow(/in use/);
  await bench.do('deleteProfile', { name: 'Default' });
  expect(bench.station.state.profiles).toEqual(['Boat']);
});

test('cty.dat can be replaced, but not by something else', async () => {
  const { station, dataDir } = await openStation();
  const atlantis = 'Atlantis: 14: 27: EU: 40.0: 20.0: 0.0: G:\r\n    G,M;\r\n';
  station.logDesk.replaceCountryFile('new.dat', Buffer.from(atlantis));
  expect(() => station.logDesk.replaceCountryFile('bad.dat', Buffer.from('<html>'))).toThrow(/bad.dat: entry 1/);
  expect([station.logDesk.countryFile.lookUp('G4ABC').country, readFileSync(join(dataDir, 'cty.dat'), 'utf8')]).toEqual(
    ['Atlantis', atlantis],
  );
});

test("WSJT-X's settings and log are brought along", async () => {
  using home = scratchFolder();
  onTestFinished(() => vi.unstubAllEnvs());
  for (const name of ['XDG_CONFIG_HOME', 'XDG_DATA_HOME']) vi.stubEnv(name, home.path);
  const bench = await deskWith([]);
  expect(await bench.do('findWsjtx')).toBeNull();
  const variant = (name) => String.raw`@Variant(\0\0\0\x7f\0\0\0\x1eTransceiverFactory::PTTMethod\0\0\0\0\xf${name}\0)`;
  const keys = [
    'MyCall=G4ABC',
    'MyGrid=IO91wm',
    'PromptToLog=true',
    'TxWatchdog=99',
    'PSKReporter=true',
    'Rig=Hamlib NET rigctl',
    'CATNetworkPort=localhost:4533',
    `PTTMethod=${variant('PTT_method_CAT')}`,
    `SplitMode=${variant('split_mode_emulate')}`,
  ];
  writeFileSync(home.file('WSJT-X.ini'), `[Common]\nTxFreq=1234\n\n[Configuration]\n${keys.join('\n')}\n`);
  mkdirSync(home.file('WSJT-X'));
  writeFileSync(
    home.file('WSJT-X/wsjtx_log.adi'),
    'WSJT-X ADIF Export<eoh>\n<call:5>W9XYZ <gridsquare:0> <mode:3>FT8 <qso_date:8>20250101 <time_on:6>120000 <eor>\n',
  );
  expect(await bench.do('findWsjtx')).toEqual({ myCall: 'G4ABC', hasLog: true });
  await bench.do('importWsjtx');
  const radio = { rigDriver: 'hamlib', hamlibModel: 0, hamlibAddress: 'localhost:4533', ptt: 'command', split: 'dial' };
  expect(bench.station.settings).toMatchObject({
    myCall: 'G4ABC',
    myGrid: 'IO91WM',
    promptToLog: true,
    watchdogMinutes: 6,
    txOffsetHz: 1234,
    sendsSpots: false,
    ...radio,
  });
  expect(await bench.calls()).toBe('W9XYZ');
});
