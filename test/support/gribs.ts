// GRIB files written by ecCodes, and what ecCodes reads in any.
import { readFileSync, writeFileSync } from 'node:fs';
import { expect } from 'vitest';
import { pointOf } from '../../src-shared/mail/weather.ts';
import { run, scratchFolder } from './programs.ts';

const KNOTS = 3600 / 1852;
const QUANTITIES = {
  '10u': ['windEastKn', KNOTS],
  '10v': ['windNorthKn', KNOTS],
  prmsl: ['pressureHpa', 0.01],
  msl: ['pressureHpa', 0.01],
};
export const MISSING = 9999;

/** Each message is ecCodes' sample with these keys set, in their order. */
export function eccodesGrib(edition, messages) {
  using folder = scratchFolder();
  const literal = (value) => (Array.isArray(value) ? `{${value.join()}}` : JSON.stringify(value));
  const rules = messages.flatMap((keys) => [
    ...Object.entries(keys).map(([key, value]) => `set ${key} = ${literal(value)};`),
    'write;',
  ]);
  writeFileSync(folder.file('rules'), rules.join('\n'));
  const sample = `${run('codes_info', ['-s']).trim()}/regular_ll_sfc_grib${edition}.tmpl`;
  run('grib_filter', ['-o', folder.file('out'), folder.file('rules'), sample]);
  return readFileSync(folder.file('out'));
}

const placeOf = (latitude, longitude) =>
  `${Math.round(100 * latitude) + 0},${(Math.round(100 * longitude) + 72_000) % 36_000}`;

/** Every value of wind and pressure that `grib_get_data` finds is in `weather`, at its place and time. Returns how many. */
export function expectAsEccodes(weather, bytes) {
  using folder = scratchFolder();
  writeFileSync(folder.file('in'), bytes);
  const options = ['-m', 'null', '-F', '%.5f', '-p', 'shortName,validityDate,validityTime'];
  const output = run('grib_get_data', [
    ...options,
    '-w',
    `shortName=${Object.keys(QUANTITIES).join('/')}`,
    folder.file('in'),
  ]);
  const { grid, frames } = weather;
  const points = Array.from({ length: grid.rows * grid.columns }, (_, index) => pointOf(grid, index));
  const indices = new Map(points.map(({ latitude, longitude }, index) => [placeOf(latitude, longitude), index]));
  const lines = output.split('\n').filter((line) => /^ *-?\d/.test(line));
  const wrong = lines.filter((line) => {
    const [latitude, longitude, value, name, date, time] = line.trim().split(/\s+/);
    const atMs = Date.parse(`${date}${time.padStart(4, '0')}`.replace(/(....)(..)(..)(..)(..)/, '$1-$2-$3T$4:$5Z'));
    const [quantity, scale] = QUANTITIES[name];
    const ours = frames.find((frame) => frame.atMs === atMs)?.[quantity]?.[indices.get(placeOf(latitude, longitude))];
    return value === 'null' ? ours !== null : !(ours !== null && Math.abs(ours - value * scale) < 0.0051);
  });
  expect(wrong.slice(0, 5)).toEqual([]);
  const ours = frames.flatMap((frame) => Object.values(frame).filter(Array.isArray));
  expect(lines.length).toBe(ours.length * points.length);
  return lines.length;
}
