import { describe, expect, test } from 'vitest';
import { Random } from '../../src-main/dsp/random.ts';
import { readGrib } from '../../src-main/mail/weather/read-grib.ts';
import { InputError } from '../../src-shared/errors.ts';
import { eccodesGrib, expectAsEccodes, MISSING } from '../support/gribs.ts';
import { lacks } from '../support/programs.ts';

const [COLUMNS, ROWS] = [41, 21];
const corners = (firstLatitude, firstLongitude, lastLatitude, lastLongitude) => ({
  latitudeOfFirstGridPointInDegrees: firstLatitude,
  longitudeOfFirstGridPointInDegrees: firstLongitude,
  latitudeOfLastGridPointInDegrees: lastLatitude,
  longitudeOfLastGridPointInDegrees: lastLongitude,
});

/** Smooth, flat, nearly flat and wild by turns, so that a packer uses all its ways. */
function windValues(hasGaps) {
  const random = new Random(1);
  const kinds = [
    (at) => 20 * Math.sin(at / 40),
    () => 3,
    () => 3 + 0.02 * (random.uniform() < 0.1),
    () => random.between(-30, 30),
  ];
  return Array.from({ length: COLUMNS * ROWS }, (_, at) =>
    hasGaps && at % 100 > 70 ? MISSING : Number(kinds[Math.floor(at / 220)](at).toFixed(3)),
  );
}

function windGrib(edition, keys = {}) {
  const grid = { Ni: COLUMNS, Nj: ROWS, iDirectionIncrementInDegrees: 0.5, jDirectionIncrementInDegrees: 0.5 };
  const values = windValues(keys.bitmapPresent);
  const what = { shortName: '10u', dataDate: 20_270_131, dataTime: 1800, step: 30, bitsPerValue: 12 };
  return eccodesGrib(edition, [
    { ...grid, ...corners(5, 350, -5, 10), ...what, ...(keys.bitmapPresent && { bitmapPresent: 1 }), values, ...keys },
  ]);
}

const packed = (packingType, more) => ({ packingType, ...more });
const DIFFERENCES = 'grid_complex_spatial_differencing';

describe.skipIf(lacks('grib_get_data'))('a GRIB file', () => {
  test.each([
    [1, 'simple packing', {}],
    [1, 'a bitmap', { bitmapPresent: 1 }],
    [1, 'a decimal scale', { changeDecimalPrecision: 1 }],
    [1, 'a constant field', { values: Array(COLUMNS * ROWS).fill(-2.5) }],
    [1, 'rows from the south, and negative longitudes', { jScansPositively: 1, ...corners(-5, -30, 5, -10) }],
    [1, 'columns from the east', { iScansNegatively: 1, ...corners(5, -170, -5, 170) }],
    [1, 'a time of two octets', { timeRangeIndicator: 10, step: 384 }],
    [
      1,
      "NCEP's codes",
      { centre: 7, table2Version: 2, indicatorOfParameter: 34, indicatorOfTypeOfLevel: 105, level: 10 },
    ],
    [1, "ECMWF's pressure", { shortName: 'msl' }],
    [2, 'simple packing', {}],
    [2, 'a bitmap', { bitmapPresent: 1 }],
    [2, 'points by columns', { jPointsAreConsecutive: 1 }],
    [2, "ECMWF's pressure", { shortName: 'msl' }],
    [2, 'complex packing', packed('grid_complex')],
    [2, 'spatial differences', packed(DIFFERENCES)],
    [2, 'spatial differences and a bitmap', { bitmapPresent: 1, ...packed(DIFFERENCES) }],
    [2, 'CCSDS packing', packed('grid_ccsds')],
    [2, 'CCSDS packing of 8 bits', { bitsPerValue: 8, ...packed('grid_ccsds') }],
    [2, 'CCSDS packing of 24 bits and a bitmap', { bitsPerValue: 24, bitmapPresent: 1, ...packed('grid_ccsds') }],
  ])('of edition %i with %s reads as ecCodes reads it', (edition, _, keys) => {
    const bytes = windGrib(edition, keys);
    expect(expectAsEccodes(readGrib(bytes), bytes)).toBe(COLUMNS * ROWS);
  });

  test('may mix editions, with other fields and with text between its messages', () => {
    const parts = [
      windGrib(2, { step: 36 }),
      windGrib(1, { shortName: '2t' }),
      windGrib(1),
      windGrib(2, { shortName: '10v' }),
    ];
    const bytes = Buffer.concat(parts.flatMap((part) => [Buffer.from('GRIB bulletin\r\r\n'), part]));
    const { issuedMs, isPractice, grid, frames } = readGrib(bytes);
    expect([issuedMs, isPractice]).toEqual([Date.UTC(2027, 0, 31, 18), false]);
    expect(grid).toEqual({ north: 5, west: -10, rowStepDeg: 0.5, columnStepDeg: 0.5, rows: ROWS, columns: COLUMNS });
    expect(frames.map((frame) => [frame.atMs, Object.keys(frame).length])).toEqual([
      [Date.UTC(2027, 1, 2, 0), 3],
      [Date.UTC(2027, 1, 2, 6), 2],
    ]);
  });

  test.each([
    ['not a GRIB', () => Buffer.from('No data for that area')],
    ['cut short', () => windGrib(1).subarray(0, 500)],
    ['neither the wind', () => windGrib(2, { shortName: '2t' })],
    ['JPEG 2000', () => windGrib(2, packed('grid_jpeg'))],
    ['a grid other than', () => windGrib(1, { dataRepresentationType: 10 })],
    ['more than one grid', () => Buffer.concat([windGrib(1), windGrib(1, corners(15, 0, 5, 20))])],
    ['over 4 million', () => windGrib(1, { Ni: 60_000, Nj: 60_000 })],
  ])('is refused with "%s"', (words, make) => {
    expect(() => readGrib(make())).toThrow(
      expect.objectContaining({ name: 'InputError', message: expect.stringContaining(words) }),
    );
  });

  test('is read or refused, however it is damaged', () => {
    const random = new Random(2);
    const failures = new Set();
    for (const bytes of [
      windGrib(1, { bitmapPresent: 1 }),
      windGrib(2, packed(DIFFERENCES)),
      windGrib(2, packed('grid_ccsds')),
    ]) {
      for (let trial = 0; trial < 400; trial++) {
        try {
          readGrib(Uint8Array.from(bytes).with(random.between(0, 260), random.pick([0, 1, 128, 255, trial])));
        } catch (error) {
          failures.add(error instanceof InputError ? 'refused' : error);
        }
      }
    }
    expect([...failures]).toEqual(['refused']);
  });
});
