// The wind and pressure in a GRIB file that anyone may have written.
import { InputError } from '../../../src-shared/errors.ts';
import { MAX_MAIL_BYTES } from '../../../src-shared/mail/limits.ts';
import type { WeatherFrame, WeatherGrids, WeatherValues } from '../../../src-shared/mail/weather.ts';
import { fieldsOfEdition1 } from './edition-1.ts';
import { fieldsOfEdition2 } from './edition-2.ts';
import { gridFor, PER_GRIB_UNIT, placeInFile, type Field } from './field.ts';
import { damaged, Octets, unsupported } from './octets.ts';

/** The whole world at a quarter of a degree fits, for one time. */
const MAX_VALUES = 4_000_000;
const MAX_FIELDS = 10_000;
const METEOROLOGY = 0;
const END_MARK = '7777';

/** Bulletin headers and padding may lie between the messages. */
function* fieldsIn(file: Buffer): Generator<Field> {
  let messageCount = 0;
  for (let at = file.indexOf('GRIB'); at >= 0; at = file.indexOf('GRIB', at + 4)) {
    const edition = file[at + 7];
    if (edition !== 1 && edition !== 2) continue;
    const rest = new Octets(file.subarray(at));
    const { bytes } = rest.slice(1, edition === 1 ? rest.unsigned(5, 3) : rest.unsigned(9, 8));
    if (bytes.subarray(-END_MARK.length).toString() !== END_MARK) throw damaged();
    const sections = new Octets(bytes.subarray(8 * edition, -END_MARK.length));
    if (edition === 1) yield* fieldsOfEdition1(sections);
    else if (rest.unsigned(7) === METEOROLOGY) yield* fieldsOfEdition2(sections);
    at += bytes.length - END_MARK.length;
    messageCount++;
  }
  if (messageCount === 0) throw new InputError('This is not a GRIB file');
}

/** To hundredths, which keeps the JSON short. */
function valuesOf(field: Field): WeatherValues {
  const values = field.unpack();
  return Array.from(values, (_, index) => {
    const value = values[placeInFile(field.layout, index)]! * PER_GRIB_UNIT[field.quantity];
    return Number.isFinite(value) ? Math.round(100 * value) / 100 + 0 : null;
  });
}

function wantedFields(bytes: Uint8Array): Field[] {
  if (bytes.length > MAX_MAIL_BYTES) throw unsupported(`over ${MAX_MAIL_BYTES / 1e6} MB`);
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const fields = fieldsIn(file)
    .take(MAX_FIELDS + 1)
    .toArray();
  if (fields.length === 0) throw unsupported('neither the wind at 10 m nor the pressure at sea level');
  if (fields.length > MAX_FIELDS) throw unsupported(`over ${MAX_FIELDS} fields`);
  if (fields.reduce((total, { layout }) => total + layout.columns * layout.rows, 0) > MAX_VALUES) {
    throw unsupported(`over ${MAX_VALUES / 1e6} million values of wind and pressure`);
  }
  return fields;
}

/** Of two fields for the same time, the later run's is taken, or else the first. Throws an `InputError`. */
export function readGrib(bytes: Uint8Array): WeatherGrids {
  const fields = wantedFields(bytes).toSorted((a, b) => b.issuedMs - a.issuedMs);
  const { issuedMs, layout } = fields[0]!;
  const grid = gridFor(layout);
  const frames = new Map<number, WeatherFrame>();
  for (const field of fields) {
    const { atMs, quantity } = field;
    if (Number.isNaN(new Date(atMs).getTime())) throw damaged();
    if (JSON.stringify(gridFor(field.layout)) !== JSON.stringify(grid)) throw unsupported('more than one grid');
    const frame = frames.get(atMs) ?? { atMs };
    frame[quantity] ??= valuesOf(field);
    frames.set(atMs, frame);
  }
  const isPractice = fields.some(({ isTest }) => isTest);
  return { issuedMs, isPractice, grid, frames: [...frames.values()].toSorted((a, b) => a.atMs - b.atMs) };
}
