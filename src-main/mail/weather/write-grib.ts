// Wind and pressure as GRIB edition 2, simply packed.
import type { WeatherGrid, WeatherGrids, WeatherValues } from '../../../src-shared/mail/weather.ts';
import { HEIGHT_ABOVE_GROUND, NO_BITMAP, SEA_LEVEL, SECTION, TEST_PRODUCT } from './edition-2.ts';
import { PER_GRIB_UNIT, type Quantity } from './field.ts';

/** A value and its size in octets, or octets as they stand. */
type Item = readonly [value: number, octets: number] | Uint8Array;

/** Kept to 0.1 m/s and 10 Pa. */
const PRODUCTS = [
  { quantity: 'pressureHpa', category: 3, parameter: 1, surface: SEA_LEVEL, heightM: 0, decimalScale: -1 },
  { quantity: 'windEastKn', category: 2, parameter: 2, surface: HEIGHT_ABOVE_GROUND, heightM: 10, decimalScale: 1 },
  { quantity: 'windNorthKn', category: 2, parameter: 3, surface: HEIGHT_ABOVE_GROUND, heightM: 10, decimalScale: 1 },
] as const;
/** In code tables 1.0, 1.2, 1.4, 3.2, 3.3, 4.3 and 4.4. */
const CODES = { tables: 4, startOfForecast: 1, forecasts: 1, sphere: 6, stepsGiven: 0x30, forecast: 2, minutes: 0 };

const missing = (octets: number): Uint8Array => new Uint8Array(octets).fill(0xff);
const micro = (degrees: number): Item => [Math.round(degrees * 1e6), 4];

function octetsOf(item: Item): Uint8Array {
  if (item instanceof Uint8Array) return item;
  const [value, octets] = item;
  const bytes = Buffer.alloc(octets);
  bytes.writeUIntBE(Math.abs(value), 0, octets);
  if (value < 0) bytes[0]! |= 0x80;
  return bytes;
}

function section(number: number, ...items: Item[]): Buffer {
  const body = Buffer.concat(items.map(octetsOf));
  return Buffer.concat([octetsOf([5 + body.length, 4]), Uint8Array.of(number), body]);
}

function packBits(codes: number[], width: number): Uint8Array {
  const bytes = new Uint8Array(Math.ceil((codes.length * width) / 8));
  for (let at = 0; at < codes.length * width; at++) {
    bytes[at >> 3]! |= ((codes[Math.floor(at / width)]! >> (width - 1 - (at % width))) & 1) << (7 - (at & 7));
  }
  return bytes;
}

/** No centre is named as its source. */
function identitySection({ issuedMs, isPractice }: WeatherGrids): Buffer {
  const at = new Date(issuedMs);
  return section(
    SECTION.identity,
    missing(4),
    Uint8Array.of(CODES.tables, 0, CODES.startOfForecast),
    [at.getUTCFullYear(), 2],
    Uint8Array.of(at.getUTCMonth() + 1, at.getUTCDate(), at.getUTCHours(), at.getUTCMinutes(), 0),
    Uint8Array.of(isPractice ? TEST_PRODUCT : 0, CODES.forecasts),
  );
}

/** Template 3.0. */
function gridSection({ north, west, rowStepDeg, columnStepDeg, rows, columns }: WeatherGrid): Buffer {
  const [south, east] = [north - (rows - 1) * rowStepDeg, west + (columns - 1) * columnStepDeg];
  const corner = (latitude: number, longitude: number): Item[] => [micro(latitude), micro((longitude + 360) % 360)];
  const head: Item[] = [[0, 1], [columns * rows, 4], [0, 4], [CODES.sphere, 1], missing(15)];
  const size: Item[] = [[columns, 4], [rows, 4], [0, 4], missing(4)];
  const corners: Item[] = [...corner(north, west), [CODES.stepsGiven, 1], ...corner(south, east)];
  return section(SECTION.grid, ...head, ...size, ...corners, micro(columnStepDeg), micro(rowStepDeg), [0, 1]);
}

/** Template 4.0. */
function productSection({ category, parameter, surface, heightM }: (typeof PRODUCTS)[number], leadMs: number): Buffer {
  const what = Uint8Array.of(category, parameter, CODES.forecast);
  const when: Item[] = [
    [CODES.minutes, 1],
    [Math.round(leadMs / 60_000), 4],
  ];
  return section(
    SECTION.product,
    [0, 4],
    what,
    missing(5),
    ...when,
    Uint8Array.of(surface, 0),
    [heightM, 4],
    missing(6),
  );
}

/** Template 5.0, the bitmap and the data. */
function valueSections(values: WeatherValues, quantity: Quantity, decimalScale: number): Buffer[] {
  const steps = values
    .filter((each) => each !== null)
    .map((each) => Math.round((each / PER_GRIB_UNIT[quantity]) * 10 ** decimalScale));
  const least = steps.reduce((a, b) => Math.min(a, b), steps[0] ?? 0);
  const codes = steps.map((each) => each - least);
  // Never of no width: readers differ over how a constant field is scaled.
  const width = 32 - Math.clz32(codes.reduce((a, b) => a | b, 1));
  const reference = Buffer.alloc(4);
  reference.writeFloatBE(least);
  const present = values.map((each) => Number(each !== null));
  return [
    section(SECTION.packing, [codes.length, 4], [0, 2], reference, [0, 2], [decimalScale, 2], Uint8Array.of(width, 0)),
    present.includes(0)
      ? section(SECTION.bitmap, [0, 1], packBits(present, 1))
      : section(SECTION.bitmap, [NO_BITMAP, 1]),
    section(SECTION.data, packBits(codes, width)),
  ];
}

export function writeGrib(weather: WeatherGrids): Buffer {
  const common = [identitySection(weather), gridSection(weather.grid)];
  const messages = weather.frames.flatMap((frame) =>
    PRODUCTS.flatMap((product) => {
      const values = frame[product.quantity];
      if (values === undefined) return [];
      const body = Buffer.concat([
        ...common,
        productSection(product, frame.atMs - weather.issuedMs),
        ...valueSections(values, product.quantity, product.decimalScale),
        Buffer.from('7777'),
      ]);
      // Meteorology, edition 2, and a length of eight octets that counts these sixteen.
      return [Buffer.from('GRIB\0\0\0\u0002\0\0\0\0'), octetsOf([16 + body.length, 4]), body];
    }),
  );
  return Buffer.concat(messages);
}
