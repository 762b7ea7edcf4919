// From a packet's field to its bits on the air: whitening, the convolutional code, puncturing and interleaving.
import { bitsOf, CRC_TABLE } from '../../link/bytes.ts';
import type { Format } from '../packet.ts';
import { levelOf, rowsIn } from './protocol.ts';

/** Bit d is set where the input d steps back is used. In octal, newest first, they are 171, 133 and 657, 435. */
export const GENERATORS = { 7: [0b1001111, 0b1101101], 9: [0b111101011, 0b101110001] };
const TRANSPOSE_COLUMNS = 16;
export const PUNCTURED = -1;

export interface Coding {
  constraint: 7 | 9;
  bitsOnAir: number;
  /** For each of the encoder's bits, two a step, its place on the air. */
  places: Int32Array;
}

export function parityOf(bits: number): number {
  let parity = 0;
  for (let rest = bits; rest !== 0; rest &= rest - 1) parity ^= 1;
  return parity;
}

/** Its own inverse. */
export const whiten = (field: Uint8Array): Uint8Array =>
  field.map((byte, at) => byte ^ (CRC_TABLE[(at >> 1) & 0xff]! >> (at % 2 === 0 ? 8 : 0)));

function* interleaving(length: number, stride: number | undefined): Generator<number, void> {
  if (stride === undefined)
    for (let bit = 0; bit < length; bit++)
      yield (length / TRANSPOSE_COLUMNS) * (bit % TRANSPOSE_COLUMNS) + Math.floor(bit / TRANSPOSE_COLUMNS);
  else
    for (let first = length - stride; first < length; first++)
      for (let place = first; place >= 0; place -= stride) yield place;
}

const known = new Map<string, Coding>();

export function codingOf(format: Format): Coding {
  const { tones, bitsPerSymbol, constraint, puncturing, strides } = levelOf(format);
  const key = `${format.speed} ${rowsIn(format)}`;
  if (!known.has(key)) {
    const bitsOnAir = rowsIn(format) * tones.length * bitsPerSymbol;
    const order = interleaving(bitsOnAir, strides?.[Number(format.isLong)]);
    const length = (bitsOnAir * puncturing.length) / puncturing.replaceAll('0', '').length;
    const places = Int32Array.from({ length }, (_, bit) =>
      puncturing[bit % puncturing.length] === '1' ? order.next().value! : PUNCTURED,
    );
    known.set(key, { constraint, bitsOnAir, places });
  }
  return known.get(key)!;
}

/** In order: by row, then carrier, then bit of the symbol. The encoder is filled out with `tail`, and then zeros. */
export function encode(field: Uint8Array, format: Format, tail: number[] = []): Uint8Array {
  const { constraint, bitsOnAir, places } = codingOf(format);
  const inputs = new Uint8Array(places.length / 2);
  inputs.set(bitsOf(whiten(field)));
  inputs.set(tail, 8 * field.length);
  const bits = new Uint8Array(bitsOnAir);
  for (let bit = 0, register = 0; bit < places.length; bit++) {
    if (bit % 2 === 0) register = (register << 1) | inputs[bit >> 1]!;
    if (places[bit] !== PUNCTURED) bits[places[bit]!] = parityOf(register & GENERATORS[constraint][bit % 2]!);
  }
  return bits;
}
