// One quantity at one time, as both editions of GRIB describe it.
import { wrapLongitude, type WeatherGrid } from '../../../src-shared/mail/weather.ts';
import { Bits, damaged, unsupported, type Octets } from './octets.ts';

export type Quantity = 'windEastKn' | 'windNorthKn' | 'pressureHpa';

const KNOTS_PER_METRE_A_SECOND = 3600 / 1852;
/** GRIB has metres a second, and pascals. */
export const PER_GRIB_UNIT: Record<Quantity, number> = {
  windEastKn: KNOTS_PER_METRE_A_SECOND,
  windNorthKn: KNOTS_PER_METRE_A_SECOND,
  pressureHpa: 0.01,
};

/** The points in the order in which the file has them. Positions are in degrees. */
export interface Layout {
  columns: number;
  rows: number;
  first: { latitude: number; longitude: number };
  last: { latitude: number; longitude: number };
  scanning: number;
}

export interface Field {
  quantity: Quantity;
  issuedMs: number;
  atMs: number;
  isTest: boolean;
  layout: Layout;
  /** A value for each point, NaN where there is none. Call it only once the layout is known to be within limits. */
  unpack(): Float64Array;
}

export interface Scaling {
  reference: number;
  binaryScale: number;
  decimalScale: number;
}

export const OTHER_GRID = 'a grid other than a regular one of latitude and longitude';
/** Flag table 3.4. */
const SCANNING = { westwards: 0x80, byColumns: 0x20, backAndForth: 0x10 };
/** Code table 4.4, as far as both editions agree. */
export const SECONDS_PER_TIME_UNIT = { 0: 60, 1: 3600, 2: 86_400, 10: 10_800, 11: 21_600, 12: 43_200 };

export function leadMs(count: number, secondsEach: number | undefined): number {
  if (secondsEach === undefined) throw unsupported('times in months or years');
  return 1000 * count * secondsEach;
}

/** `rest` begins with the month, day, hour and minute. */
export function timeOf(year: number, rest: Octets): number {
  const [month, day, hour, minute] = [rest.unsigned(1), rest.unsigned(2), rest.unsigned(3), rest.unsigned(4)];
  if (month < 1 || month > 12 || day < 1 || day > 31 || hour > 24 || minute > 59) throw damaged();
  return Date.UTC(year, month - 1, day, hour, minute);
}

export function scaled(packed: Float64Array, { reference, binaryScale, decimalScale }: Scaling): Float64Array {
  const [step, divisor] = [2 ** binaryScale, 10 ** decimalScale];
  return packed.map((each) => (reference + each * step) / divisor);
}

/** The reference of a constant field is its value, unscaled, as ecCodes and NCEP's library both have it. */
export function unpackSimple(data: Octets, count: number, bitsEach: number, scaling: Scaling): Float64Array {
  if (bitsEach === 0) return new Float64Array(count).fill(scaling.reference);
  return scaled(new Bits(data).readList(count, bitsEach), scaling);
}

/** `unpack` is asked for as many values as the bitmap has ones. */
export function spread(
  layout: Layout,
  bitmap: Octets | undefined,
  unpack: (count: number) => Float64Array,
): Float64Array {
  const points = layout.columns * layout.rows;
  if (bitmap === undefined) return unpack(points);
  const present = new Bits(bitmap).readList(points, 1);
  const values = unpack(present.reduce((total, bit) => total + bit, 0));
  let next = 0;
  return present.map((bit) => (bit === 1 ? values[next++]! : Number.NaN));
}

/** The steps come from the corners, since a file may round its own or leave them out. */
export function gridFor({ columns, rows, first, last, scanning }: Layout): WeatherGrid {
  if (columns * rows === 0 || Math.max(Math.abs(first.latitude), Math.abs(last.latitude)) > 90.001) throw damaged();
  const [west, east] = scanning & SCANNING.westwards ? [last, first] : [first, last];
  const widthDeg = wrapLongitude(east.longitude - west.longitude - 180) + 180 || 360;
  return {
    north: Math.max(first.latitude, last.latitude),
    west: wrapLongitude(west.longitude),
    rowStepDeg: rows === 1 ? 0 : Math.abs(first.latitude - last.latitude) / (rows - 1),
    columnStepDeg: columns === 1 ? 0 : widthDeg / (columns - 1),
    rows,
    columns,
  };
}

/** Where the file has the point that `gridFor` has at `index`. */
export function placeInFile({ columns, rows, first, last, scanning }: Layout, index: number): number {
  const [fromWest, fromNorth] = [index % columns, Math.floor(index / columns)];
  const column = scanning & SCANNING.westwards ? columns - 1 - fromWest : fromWest;
  const row = first.latitude < last.latitude ? rows - 1 - fromNorth : fromNorth;
  const [line, along, length] = scanning & SCANNING.byColumns ? [column, row, rows] : [row, column, columns];
  return line * length + (scanning & SCANNING.backAndForth && line % 2 === 1 ? length - 1 - along : along);
}
