// A message of GRIB edition 2 (FM 92-XIV).
import { unpackCcsds } from './ccsds.ts';
import { unpackComplex } from './complex-packing.ts';
import {
  leadMs,
  OTHER_GRID,
  scaled,
  SECONDS_PER_TIME_UNIT,
  spread,
  timeOf,
  unpackSimple,
  type Field,
  type Layout,
  type Quantity,
} from './field.ts';
import { damaged, unsupported, type Octets } from './octets.ts';

export const SECTION = { identity: 1, grid: 3, product: 4, packing: 5, bitmap: 6, data: 7 };
/** Code table 1.3. */
export const TEST_PRODUCT = 1;
/** Code table 4.5. */
export const SEA_LEVEL = 101;
export const HEIGHT_ABOVE_GROUND = 103;
/** Code table 6.0. */
export const NO_BITMAP = 255;
const EARLIER_BITMAP = 254;
/** Templates 4.0 to 4.2 are for one instant: alone, a member of an ensemble, or derived from one. */
const LAST_INSTANT_TEMPLATE = 2;
const TIME_UNITS: Record<number, number> = { ...SECONDS_PER_TIME_UNIT, 13: 1 };
const MISSING = 0xffff_ffff;
const PACKING_NAMES: Record<number, string> = { 40: 'JPEG 2000', 41: 'PNG' };

/** By code table 4.2. ECMWF gives plain pressure at the level of the sea; NCEP has a parameter for it. */
function quantityOf(product: Octets): Quantity | undefined {
  if (product.unsigned(8, 2) > LAST_INSTANT_TEMPLATE) return undefined;
  const [parameter, surface] = [`${product.unsigned(10)}.${product.unsigned(11)}`, product.unsigned(23)];
  if (parameter === '3.1' || (parameter === '3.0' && surface === SEA_LEVEL)) return 'pressureHpa';
  if (surface !== HEIGHT_ABOVE_GROUND || product.unsigned(25, 4) !== 10 ** (product.signed(24, 1) + 1))
    return undefined;
  if (parameter === '2.2') return 'windEastKn';
  return parameter === '2.3' ? 'windNorthKn' : undefined;
}

/** Template 3.0. */
function layoutOf(grid: Octets): Layout {
  if (grid.unsigned(13, 2) !== 0 || grid.unsigned(11) !== 0) throw unsupported(OTHER_GRID);
  const [columns, rows, basicAngle] = [grid.unsigned(31, 4), grid.unsigned(35, 4), grid.unsigned(39, 4)];
  const perDegree = basicAngle === 0 || basicAngle === MISSING ? 1e6 : grid.unsigned(43, 4) / basicAngle;
  if (columns * rows !== grid.unsigned(7, 4) || perDegree === 0) throw damaged();
  const corner = (at: number): Layout['first'] => ({
    latitude: grid.signed(at, 4) / perDegree,
    longitude: grid.signed(at + 4, 4) / perDegree,
  });
  return { columns, rows, first: corner(47), last: corner(56), scanning: grid.unsigned(72) };
}

function unpack(packing: Octets, data: Octets, count: number): Float64Array {
  if (packing.unsigned(6, 4) !== count) throw damaged();
  const template = packing.unsigned(10, 2);
  if (![0, 2, 3, 42].includes(template))
    throw unsupported(`${PACKING_NAMES[template] ?? `type 5.${template}`} packing`);
  const scaling = {
    reference: packing.ieeeFloat(12),
    binaryScale: packing.signed(16, 2),
    decimalScale: packing.signed(18, 2),
  };
  if (template === 0 || data.bytes.length === 0) return unpackSimple(data, count, packing.unsigned(20), scaling);
  return scaled((template === 42 ? unpackCcsds : unpackComplex)(packing, data, count), scaling);
}

/** Its fields of wind and pressure. A section holds for all later fields, until another of its number comes. */
export function* fieldsOfEdition2(sections: Octets): Generator<Field> {
  const latest = new Map<number, Octets>();
  function section(number: number): Octets {
    if (!latest.has(number)) throw damaged();
    return latest.get(number)!;
  }

  let lastBitmap: Octets | undefined;
  for (let at = 1; at <= sections.bytes.length;) {
    const next = sections.slice(at, sections.unsigned(at, 4));
    const number = next.unsigned(5);
    at += next.bytes.length;
    latest.set(number, next);
    if (number === SECTION.bitmap && next.unsigned(6) === 0) lastBitmap = next.slice(7);
    const quantity = number === SECTION.data ? quantityOf(section(SECTION.product)) : undefined;
    if (quantity === undefined) continue;

    const [identity, product, packing] = [
      section(SECTION.identity),
      section(SECTION.product),
      section(SECTION.packing),
    ];
    const bitmapKind = section(SECTION.bitmap).unsigned(6);
    if (bitmapKind > 0 && bitmapKind < EARLIER_BITMAP) throw unsupported('a bitmap that it does not describe');
    const bitmap = bitmapKind === NO_BITMAP ? undefined : lastBitmap;
    const layout = layoutOf(section(SECTION.grid));
    const issuedMs = timeOf(identity.unsigned(13, 2), identity.slice(15));
    yield {
      quantity,
      issuedMs,
      atMs: issuedMs + leadMs(product.signed(19, 4), TIME_UNITS[product.unsigned(18)]),
      isTest: identity.unsigned(20) === TEST_PRODUCT,
      layout,
      unpack: () => spread(layout, bitmap, (count) => unpack(packing, next.slice(6), count)),
    };
  }
}
