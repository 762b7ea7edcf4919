import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { importAdif } from '../../src-main/store/adif/importer.ts';
import { emptyDatabase } from '../../src-main/store/database.ts';
import { exportLog } from '../../src-main/store/log-export.ts';
import { Logbook } from '../../src-main/store/logbook.ts';
import { inSlices } from '../../src-main/store/slices.ts';
import { DEFAULT_SETTINGS } from '../../src-shared/settings.ts';
import { lacksShared, scratchFolder, SHARED, sparks } from '../support/programs.ts';

const BASE = { CALL: 'W9XYZ', QSO_DATE: '20260101', TIME_ON: '123445', BAND: '20m', MODE: 'FT8' };
const fields = (values) =>
  Object.entries<string | null>(values)
    .flatMap(([name, value]) => (value === null ? [] : `<${name}:${Buffer.byteLength(value)}>${value} `))
    .join('');
const record = (change = {}, raw = '') => `${raw}${fields({ ...BASE, ...change })}<EOR>\n`;

function newLog() {
  const logbook = new Logbook(emptyDatabase(), 'real');
  return {
    import: (text, options) => inSlices(importAdif(logbook, 'a.adi', Buffer.from(text), options)),
    qsos: () => [...logbook.oldestFirst()],
    export: (format = 'adif', settings = {}, contest) =>
      [...exportLog(logbook, format, { ...DEFAULT_SETTINGS, ...settings }, contest)].join(''),
  };
}

async function imported(text, options) {
  const log = newLog();
  await log.import(text, options);
  return log.qsos();
}

const withoutTimestamp = (adif) => adif.replace(/<CREATED_TIMESTAMP:15>.{15}/, '');

describe('what loggers really write', () => {
  test.each([
    ['UTF-8, counted in bytes', Buffer.from(record({}, '<NAME:6>Jorgé<QTH:9>Montréal'))],
    ['UTF-8, counted in characters', Buffer.from(record({}, '<NAME:5>Jorgé<QTH:8>Montréal '))],
    ['Windows-1252', Buffer.from(record({}, '<NAME:5>Jorgé<QTH:8>Montréal '), 'latin1')],
    ['UTF-8 with a mark', Buffer.from(`\uFEFF<ADIF_VER:3>3.1<EOH>${record({}, '<NAME:6>Jorgé <QTH:9>Montréal ')}`)],
    ['UTF-16 with a mark', Buffer.from(`\uFEFF${record({}, '<NAME:5>Jorgé<QTH:8>Montréal')}`, 'utf16le')],
    ['UTF-16, big-endian, without', Buffer.from(record({}, '<NAME:6>Jorgé<QTH:9>Montréal'), 'utf16le').swap16()],
    ['remarks after the values', Buffer.from(record({}, '<NAME:6>Jorgé // a remark\n<QTH:8>Montréal // another\n'))],
  ])('%s', async (_name, bytes) => {
    expect(await imported(bytes)).toMatchObject([{ call: 'W9XYZ', extra: { NAME: 'Jorgé', QTH: 'Montréal' } }]);
  });

  test('another code page, when it is named', async () => {
    const bytes = Buffer.from(record({}, '<NAME:4>\xC8\xE2\xE0\xED'), 'latin1');
    expect((await imported(bytes, { codePage: 'windows-1251' }))[0].extra.NAME).toBe('Иван');
  });

  test.each([
    ['no header', record()],
    ['<eh>', `WSJT-X ADIF Export<eh>\n${record()}`],
    ['a header with an address and a bare tag', `By <a@example.org> <PROGRAMID>MixW <ADIF_VER:1>2<eoh>${record()}`],
    ['lower case and types', '<call:5:s>w9xyz<qso_date:8:D>20260101<time_on:6>123445<band:3>20M<mode:3>ft8<eor>'],
    ['text around the records', `<EOH>prose\n${record()}and more <APP_LoTW_EOF>\n`],
    ['only a frequency', record({ BAND: null, FREQ: '14.075500' })],
    ['only an end time', record({ TIME_ON: null, TIME_OFF: '123445' })],
    ['a length that is too short', record({ CALL: null }, '<CALL:4>W9XYZ ')],
    ['a length that is too long', record({ CALL: null }, '<CALL:9>W9XYZ ')],
    ['empty fields', record({}, '<GRIDSQUARE:0> <NAME:0>')],
  ])('%s', async (_name, text) => {
    expect(await imported(text)).toMatchObject([
      { call: 'W9XYZ', band: '20m', mode: 'FT8', grid: '', startMs: Date.UTC(2026, 0, 1, 12, 34, 45) },
    ]);
  });

  test('a value may hold tags and line breaks, also where CR LF has become LF', async () => {
    const notes = 'one <eor>\r\ntwo <CALL:2>no\r\nthree';
    for (const text of [record({ NOTES: notes }), record({ NOTES: notes }).replaceAll('\r', '')]) {
      expect(await imported(text)).toMatchObject([{ call: 'W9XYZ', extra: { NOTES: notes } }]);
    }
  });

  test.each([
    ['FT4', null, 'MFSK', 'FT4'],
    ['SSB', 'FT4', 'MFSK', 'FT4'],
    ['MFSK', 'FT8', 'FT8', ''],
    ['usb', null, 'SSB', 'USB'],
    ['PSK31', null, 'PSK', 'PSK31'],
    ['JT65A', null, 'JT65', 'JT65A'],
    ['PSK2K', null, 'PSK2K', ''],
    ['OLIVIA', 'OLIVIA 8/250', 'OLIVIA', 'OLIVIA 8/250'],
  ])('mode %s and submode %s are %s and "%s"', async (MODE, SUBMODE, mode, submode) => {
    expect(await imported(record({ MODE, SUBMODE }))).toMatchObject([{ mode, submode }]);
  });

  test('7.041500 is on 40 m, and RR73 is no grid', async () => {
    expect(await imported(record({ BAND: null, FREQ: '7.041500', GRIDSQUARE: 'RR73' }))).toMatchObject([
      { band: '40m', frequencyHz: 7_041_500, grid: '' },
    ]);
  });
});

describe('the report', () => {
  test('counts every record, and gives reasons', async () => {
    const text = [
      record(),
      record(),
      record({ CALL: null }),
      record({ QSO_DATE: '20260230' }),
      record({ TIME_ON: '2561' }),
      record({ TIME_ON: null }),
      fields(BASE),
    ].join('');
    const { reasons, ...counts } = await newLog().import(text);
    expect(counts).toEqual({ added: 1, duplicates: 1, refused: 5, confirmed: 0 });
    expect(reasons.map(({ record: number, reason }) => `${number} ${reason}`).join('\n')).toMatch(
      /^2 the log has.*\n3 it has no call\n4 "20260230" is not a date.*\n5 "2561" is not a time.*\n6 it has no time\n7 the file ends/,
    );
  });

  test.each([
    ['', /empty/],
    ['call,date\nW9XYZ,2026', /no ADIF records/],
    ['<?xml version="1.0"?><ADX></ADX>', /ADX/],
  ])('%j is refused whole', async (text, reason) => {
    await expect(newLog().import(text)).rejects.toThrow(reason);
  });

  test('contacts minutes apart are both kept, and a copy with a rounded time is not', async () => {
    const log = newLog();
    expect(
      await log.import(record() + record({ TIME_ON: '123600' }) + record({ BAND: '40m' }) + record({ MODE: 'FT4' })),
    ).toMatchObject({ added: 4 });
    expect(
      await log.import(record({ TIME_ON: '1234' }) + record({ TIME_ON: '1236' }) + record({ TIME_ON: '1238' })),
    ).toMatchObject({ added: 1, duplicates: 2 });
  });
});

describe('confirmations', () => {
  test('a LoTW download marks the contacts that are there, and adds no FT4 again as MFSK', async () => {
    const log = newLog();
    await log.import(record({ MODE: 'FT4', COMMENT: 'mine' }) + record({ CALL: 'G4ABC', TIME_ON: '1240' }));
    const confirmation = record({
      MODE: 'MFSK',
      TIME_ON: '125000',
      BAND: '20M',
      QSL_RCVD: 'Y',
      QSLRDATE: '20260105',
      GRIDSQUARE: 'EN37',
    });
    const download = `ARRL Logbook of the World Status Report\n<PROGRAMID:4>LoTW\n<eoh>\n${confirmation}${record({ CALL: 'G4ABC', QSL_RCVD: 'N' })}<APP_LoTW_EOF>`;
    expect(await log.import(download)).toMatchObject({ added: 0, duplicates: 2, confirmed: 1 });
    expect(log.qsos().map(({ submode, grid, extra }) => [submode, grid, extra])).toEqual([
      ['FT4', 'EN37', { COMMENT: 'mine', LOTW_QSL_RCVD: 'Y', LOTW_QSLRDATE: '20260105' }],
      ['', '', {}],
    ]);
    expect(await log.import(download)).toMatchObject({ added: 0, confirmed: 0 });
  });

  test('a QRZ download brings its flags; an eQSL inbox only confirms', async () => {
    const log = newLog();
    await log.import(record());
    await log.import(
      `QRZLogbook download<programid:10>QRZLogbook<eoh>${record({ TIME_ON: '1234', lotw_qsl_rcvd: 'Y' })}`,
    );
    const inbox = await log.import(
      `<PROGRAMID:21>eQSL.cc DownloadInBox<EOH>${record({ QSL_SENT: 'Y' })}${record({ CALL: 'G4ABC' })}`,
    );
    expect([inbox.confirmed, inbox.refused, log.qsos().map(({ extra }) => extra)]).toEqual([
      1,
      1,
      [{ LOTW_QSL_RCVD: 'Y', EQSL_QSL_RCVD: 'Y' }],
    ]);
  });
});

describe('export', () => {
  test('unknown fields come back, with their types and definitions', async () => {
    const log = newLog();
    await log.import(
      `<USERDEF1:15:N>HEIGHT,{0:9000}<EOH>${record({ HEIGHT: '12', N3FJP_X: 'a' }, '<APP_X_JSON:9:S>{"a":"<"}<N3FJP_X:1>b')}`,
    );
    for (const part of [
      '<USERDEF1:15:N>HEIGHT,{0:9000}',
      '<HEIGHT:2>12',
      '<APP_X_JSON:9:S>{"a":"<"}',
      '<N3FJP_X:1>a',
      '<N3FJP_X:1>b',
    ])
      expect(log.export()).toContain(part);
  });

  test('any text survives export and import', async () => {
    const text = fc
      .array(fc.constantFrom('a', ' ', 'é', '€', '𝄞', '<', '>', '<EOR>', '<A:1>', ':', '\r\n', '//'), {
        minLength: 1,
        maxLength: 12,
      })
      .map((parts) => parts.join('').trim() || 'x');
    for (const [NAME, NOTES] of await fc.sample(fc.tuple(text, text), { seed: 1, numRuns: 400 })) {
      const log = newLog();
      await log.import(record({ NAME, NOTES }));
      expect((await imported(log.export())).map(({ extra }) => extra)).toEqual([{ NAME, NOTES }]);
    }
  });

  test('no CSV cell can be run as a formula', async () => {
    const log = newLog();
    await log.import(record({ NAME: '=1+1', QTH: '@SUM(A1)', COMMENT: '+x,"y"\r\n=z', RST_SENT: '-07' }));
    const [row] = parse(log.export('csv'), { columns: true, bom: true });
    expect(row).toMatchObject({
      QSO_DATE: '2026-01-01',
      CALL: 'W9XYZ',
      NAME: "'=1+1",
      QTH: "'@SUM(A1)",
      COMMENT: `'+x,"y"\r\n=z`,
      RST_SENT: "'-07",
    });
  });

  test('Cabrillo holds one contest, in its columns', async () => {
    const log = newLog();
    const contest = {
      CONTEST_ID: 'ARRL-RTTY',
      STATION_CALLSIGN: 'K1ABC',
      QSO_DATE: '20261205',
      TIME_ON: '181530',
      STX_STRING: '589 MA',
    };
    await log.import(
      record() +
        record({ ...contest, CALL: 'G4ABC', FREQ: '14.080900', SRX_STRING: '579 0013' }) +
        record({ ...contest, BAND: '6m', TIME_ON: '1816' }),
    );
    const lines = log.export('cabrillo', { myCall: 'K1ABC', cabrilloHeader: 'NAME: Jorgé' }).split('\r\n');
    expect(lines.filter((line) => !/^(GRID|CREATED)/.test(line))).toEqual([
      'START-OF-LOG: 3.0',
      'CONTEST: ARRL-RTTY',
      'CALLSIGN: K1ABC',
      'NAME: Jorge',
      'QSO: 14080 DG 2026-12-05 1815 K1ABC        589 MA        G4ABC        579 0013',
      'QSO:    50 DG 2026-12-05 1816 K1ABC        589 MA        W9XYZ        ZZ00',
      'END-OF-LOG:',
      '',
    ]);
    expect(log.export('cabrillo', { activity: 'ww-digi' })).not.toContain('QSO:');
  });
});

test.skipIf(lacksShared())("ADIF's own test file imports whole, and export then import changes nothing", () => {
  using folder = scratchFolder();
  const source = join(SHARED, 'adif/adif316-test-qsos.adi');
  const importInto = (name, file) =>
    JSON.parse(sparks(['log', 'import', '--json', '--data-dir', folder.file(name), file]).stdout);
  const exportOf = (name) => sparks(['log', 'export', '--data-dir', folder.file(name)]).stdout;
  expect(importInto('a', source)).toEqual({ added: 6191, duplicates: 0, refused: 0, confirmed: 0, reasons: [] });
  const first = exportOf('a');
  writeFileSync(folder.file('a.adi'), first);
  for (const file of [source, folder.file('a.adi')])
    expect(importInto('a', file)).toMatchObject({ added: 0, duplicates: 6191 });
  expect(importInto('b', folder.file('a.adi')).added).toBe(6191);
  expect([exportOf('a'), exportOf('b')].map((text) => withoutTimestamp(text) === withoutTimestamp(first))).toEqual([
    true,
    true,
  ]);

  // Counted apart from our reader: each tag of the file comes out at least as often as it went in.
  const count = (text) => Map.groupBy(text.toUpperCase().match(/<\w+(?=:\d)/g), (tag) => tag);
  const [before, after] = [count(readFileSync(source, 'latin1')), count(first)];
  expect([...before].filter(([tag, all]) => all.length > (after.get(tag)?.length ?? 0)).map(([tag]) => tag)).toEqual([
    '<PROGRAMVERSION',
  ]);
});
