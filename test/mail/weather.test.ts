import { describe, expect, test } from 'vitest';
import { practiceWeather } from '../../src-main/mail/weather/practice.ts';
import { parseWeatherQuery } from '../../src-main/mail/weather/query.ts';
import { readGrib } from '../../src-main/mail/weather/read-grib.ts';
import { writeGrib } from '../../src-main/mail/weather/write-grib.ts';
import { estimateGribBytes, weatherQuery, weatherRequestSchema, windOf } from '../../src-shared/mail/weather.ts';
import { expectAsEccodes } from '../support/gribs.ts';
import { lacks } from '../support/programs.ts';

const NOW_MS = Date.UTC(2027, 0, 31, 14, 20);
const BISCAY = { north: 50, south: 40, west: -20, east: 5 };
const request = (fields) => weatherRequestSchema.parse({ kind: 'grib', area: BISCAY, ...fields });
const practiceGrib = (query) => practiceWeather(query, NOW_MS).attachments[0].content;

test.skipIf(lacks('grib_get_data'))(
  'a GRIB file that we write is read by ecCodes, across the date line and with gaps',
  () => {
    const weather = readGrib(practiceGrib('send gfs:45S,5N,170E,170W|2,1|0,24,300'));
    weather.frames[1].windEastKn[7] = null;
    weather.frames[2].pressureHpa.fill(1013.2);
    const bytes = writeGrib(weather);
    expect(expectAsEccodes(weather, bytes)).toBe(26 * 21 * 9);
    expect(readGrib(bytes)).toEqual(weather);
  },
);

describe('a request', () => {
  test.each([
    [{}, 'send gfs:40N,50N,20W,5E|1,1|0,12..72|PRMSL,WIND\n'],
    [
      { area: { north: -0.5, south: -9.2, west: 170.7, east: -170.7 }, resolutionDeg: 0.25, hours: 20 },
      'send gfs:10S,0N,170E,170W|0.25,0.25|0,12|PRMSL,WIND\n',
    ],
    [{ area: { ...BISCAY, west: 10.7, east: 10.2 }, hours: 0 }, 'send gfs:40N,50N,180W,180E|1,1|0|PRMSL,WIND\n'],
    [
      { kind: 'forecast', area: { ...BISCAY, west: 175, east: -170 }, stepHours: 6 },
      'send spot:45N,177.5W|3,6|PRMSL,WIND\n',
    ],
  ])('for %j is written as Saildocs wants it', (fields, text) => expect(weatherQuery(request(fields))).toBe(text));

  test.each([
    { area: { ...BISCAY, south: 60 } },
    { area: { ...BISCAY, east: -20 } },
    { area: { ...BISCAY, west: 180, east: -180 } },
    { area: { ...BISCAY, north: 91 } },
    { hours: 385 },
    { resolutionDeg: 0 },
    { area: { north: 90, south: -90, west: -180, east: 180 } },
  ])('for %j is refused', (fields) => expect(() => request(fields)).toThrow(/must|Too big|Invalid|1 MB/));

  test('is understood as people type it', () => {
    expect(parseWeatherQuery('Hello\r\n  Send GFS:60n,40n,140w,120w/0.5,2/=\r\n0,3..9,24/\r\n-- \r\nAnn')).toEqual({
      kind: 'grib',
      grid: { north: 60, west: -140, rowStepDeg: 0.5, columnStepDeg: 2, rows: 41, columns: 11 },
      hours: [0, 3, 6, 9, 24],
    });
    expect(parseWeatherQuery('send spot:25.5S,150.25W').hours).toHaveLength(21);
  });

  test.each([
    ['Any wind?', 'no request'],
    ['send gfs:40,50,20W,5W', 'must end in N or S'],
    ['send gfs:40N,50N,20W,5W|0,0', 'from 0.25'],
    ['send gfs:40N,50N,20W,5W|1,1|0..72', 'A range'],
    ['send gfs:90S,90N,180W,180E|0.25', 'smaller area'],
  ])('"%s" is answered with "%s"', (query, words) => {
    expect(practiceWeather(query, NOW_MS)).toEqual({ text: expect.stringContaining(words), attachments: [] });
  });
});

describe('practice weather', () => {
  test('is what was asked for, near the estimated size, and marked as practice', () => {
    const { text, attachments } = practiceWeather(weatherQuery(request({})), NOW_MS);
    const { isPractice, grid, frames } = readGrib(attachments[0].content);
    expect([text.slice(0, 13), attachments[0].name, isPractice]).toEqual([
      'PRACTICE ONLY',
      'practice-2027013112.grb',
      true,
    ]);
    expect(grid).toMatchObject({ north: 50, west: -20, rows: 11, columns: 26 });
    expect(frames.map(({ atMs }) => (atMs - Date.UTC(2027, 0, 31, 12)) / 3_600_000)).toEqual([
      0, 12, 24, 36, 48, 60, 72,
    ]);
    expect(attachments[0].content.length / estimateGribBytes(request({}))).toBeCloseTo(1, 0);
  });

  test('is within nature everywhere, with trade winds and westerlies', () => {
    const { grid, frames } = readGrib(practiceGrib('send gfs:90S,90N,180W,180E|5,5|0'));
    const [{ pressureHpa, windEastKn, windNorthKn }] = frames;
    expect(pressureHpa.filter((hpa) => !(hpa > 970 && hpa < 1040))).toEqual([]);
    const strongestKn = Math.max(...windEastKn.map((east, at) => Math.hypot(east, windNorthKn[at])));
    expect(Math.abs(strongestKn - 40)).toBeLessThan(15);
    const meanFromDeg = (latitude) => {
      const start = ((90 - latitude) / 5) * grid.columns;
      const total = (values) => values.slice(start, start + grid.columns).reduce((a, b) => a + b);
      return windOf(total(windEastKn), total(windNorthKn)).fromDeg;
    };
    expect([15, -15, 45, -45].map((latitude) => Math.floor(meanFromDeg(latitude) / 90))).toEqual([0, 1, 2, 3]);
  });

  test('says the same in a forecast as in a GRIB file', () => {
    const [{ pressureHpa, windEastKn, windNorthKn }] = readGrib(practiceGrib('send gfs:45N,45N,10W,10W|1,1|24')).frames;
    const { speedKn, fromDeg } = windOf(windEastKn[0], windNorthKn[0]);
    const { text } = practiceWeather('send spot:45N,10W|1,24', NOW_MS);
    const [hpa, degrees, knots] = /^2027-02-01 12:00 +(.*)/m.exec(text)[1].split(/ +/).map(Number);
    expect(
      Math.max(Math.abs(hpa - pressureHpa[0]), Math.abs(degrees - fromDeg), Math.abs(knots - speedKn)),
    ).toBeLessThan(1.5);
  });
});
