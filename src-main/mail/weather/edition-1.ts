// A message of GRIB edition 1 (FM 92-XI), which is what most services for sailors send.
import {
  leadMs,
  OTHER_GRID,
  SECONDS_PER_TIME_UNIT,
  spread,
  timeOf,
  unpackSimple,
  type Field,
  type Layout,
  type Quantity,
} from './field.ts';
import { unsupported, type Octets } from './octets.ts';

/** Code table 2, and ECMWF's own table 128. */
const WMO_PARAMETERS: Record<number, Quantity> = { 2: 'pressureHpa', 33: 'windEastKn', 34: 'windNorthKn' };
const ECMWF_PARAMETERS: Record<number, Quantity> = { 151: 'pressureHpa', 165: 'windEastKn', 166: 'windNorthKn' };
const FIRST_LOCAL_TABLE = 128;
const ECMWF = 98;
const HEIGHT_ABOVE_GROUND = 105;
const TIME_UNITS: Record<number, number> = { ...SECONDS_PER_TIME_UNIT, 13: 900, 14: 1800, 254: 1 };
const HAS_GRID = 0x80;
const HAS_BITMAP = 0x40;
const ROWS_DIFFER = 0xffff;
/** Spherical harmonics, or second-order packing (flag table 11). */
const NOT_SIMPLE = 0xc0;

function quantityOf(product: Octets): Quantity | undefined {
  const [table, parameter] = [product.unsigned(4), product.unsigned(9)];
  if (table === FIRST_LOCAL_TABLE && product.unsigned(5) === ECMWF) return ECMWF_PARAMETERS[parameter];
  const quantity = table < FIRST_LOCAL_TABLE ? WMO_PARAMETERS[parameter] : undefined;
  const isAtTenMetres = product.unsigned(10) === HEIGHT_ABOVE_GROUND && product.unsigned(11, 2) === 10;
  return quantity === 'pressureHpa' || isAtTenMetres ? quantity : undefined;
}

/** Code table 5: 10 has one time in both octets, and 2 to 5 are periods, which count by their end. */
function leadCountOf(product: Octets): number {
  const range = product.unsigned(21);
  if (range === 10) return product.unsigned(19, 2);
  return product.unsigned(range >= 2 && range <= 5 ? 20 : 19);
}

function layoutOf(grid: Octets): Layout {
  if (grid.unsigned(6) !== 0 || grid.unsigned(7, 2) === ROWS_DIFFER) throw unsupported(OTHER_GRID);
  const corner = (at: number): Layout['first'] => ({
    latitude: grid.signed(at, 3) / 1000,
    longitude: grid.signed(at + 3, 3) / 1000,
  });
  const [columns, rows] = [grid.unsigned(7, 2), grid.unsigned(9, 2)];
  return { columns, rows, first: corner(11), last: corner(18), scanning: grid.unsigned(28) };
}

/** Its field, if that is wind or pressure. `sections` lies between the indicator and the end mark. */
export function* fieldsOfEdition1(sections: Octets): Generator<Field> {
  let at = 1;
  function nextSection(): Octets {
    const section = sections.slice(at, sections.unsigned(at, 3));
    at += section.bytes.length;
    return section;
  }

  const product = nextSection();
  const quantity = quantityOf(product);
  if (quantity === undefined) return;
  if (!(product.unsigned(8) & HAS_GRID)) throw unsupported('a grid that it does not describe');
  const layout = layoutOf(nextSection());
  const bitmap = product.unsigned(8) & HAS_BITMAP ? nextSection().slice(7) : undefined;
  const data = nextSection();
  if (data.unsigned(4) & NOT_SIMPLE) throw unsupported('second-order packing');
  const scaling = { reference: data.ibmFloat(7), binaryScale: data.signed(5, 2), decimalScale: product.signed(27, 2) };
  const issuedMs = timeOf(100 * (product.unsigned(25) - 1) + product.unsigned(13), product.slice(14));
  yield {
    quantity,
    issuedMs,
    atMs: issuedMs + leadMs(leadCountOf(product), TIME_UNITS[product.unsigned(18)]),
    isTest: false,
    layout,
    unpack: () => spread(layout, bitmap, (count) => unpackSimple(data.slice(12), count, data.unsigned(11), scaling)),
  };
}
