import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CountryFile } from '../../src-main/interop/country-file.ts';
import { subsolarPoint } from '../../src-renderer/map/sun.ts';
import { ROOT } from '../support/programs.ts';

const file = new CountryFile(readFileSync(join(ROOT, 'assets/cty/cty.dat'), 'utf8'));

test('the file that ships has every DXCC entity', () => expect(file.entityCount).toBe(340));

test.each([
  ['W1XYZ', 'United States of America NA 5'],
  ['W6XYZ', 'United States of America NA 3'],
  ['KH6XYZ', 'Hawaii OC 31'],
  ['KG4XY', 'Guantanamo Bay NA 8'],
  ['KG4XYZ', 'United States of America NA 5'],
  ['PJ4/K1XYZ', 'Bonaire SA 9'],
  ['K1XYZ/KH6', 'Hawaii OC 31'],
  ['F/G4XYZ/P', 'France EU 14'],
  ['G4XYZ/QRP', 'England EU 14'],
  ['DL1XYZ/M', 'Fed. Rep. of Germany EU 14'],
  ['M/DL1XYZ', 'England EU 14'],
  ['UA0XYZ', 'Asiatic Russia AS 19'],
  ['9M4SDX', 'Spratly Islands AS 26'],
  ['IT9XYZ', 'Italy EU 15'],
  ['TA1XYZ', 'Asiatic Turkey EU 20'],
  ['G4XYZ/MM', 'nowhere'],
  ['235012345', 'nowhere'],
  ['Q1XYZ', 'nowhere'],
])('%s is in %s', (call, place) => {
  const found = file.lookUp(call);
  expect(found === null ? 'nowhere' : `${found.country} ${found.continent} ${found.cqZone}`).toBe(place);
});

test('longitudes are east-positive, and an alias may override everything', () => {
  const own = new CountryFile('Land: 1: 2: EU: 10.0: -20.0: -1.0: XX:\n XX,XY(3)[4]<5.0/6.0>{AF}~2.0~;');
  expect(own.lookUp('XX1A')).toMatchObject({ latitudeDeg: 10, longitudeDeg: 20 });
  expect(own.lookUp('XY1A')).toEqual({
    country: 'Land',
    cqZone: 3,
    ituZone: 4,
    latitudeDeg: 5,
    longitudeDeg: -6,
    continent: 'AF',
  });
});

test("the grey line's sun stands over the tropic at the solstice, and early in November runs 16 minutes fast", () => {
  expect(subsolarPoint(Date.UTC(2026, 5, 21, 18))).toEqual({
    latitudeDeg: expect.closeTo(23.44, 1),
    longitudeDeg: expect.closeTo(-89.5, 0),
  });
  expect(subsolarPoint(Date.UTC(2026, 10, 3, 12)).longitudeDeg).toBeCloseTo(-4.1, 1);
});
