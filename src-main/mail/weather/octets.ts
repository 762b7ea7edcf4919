// GRIB's numbers, read with bounds checks. Octets count from 1, as in the tables of WMO-No. 306.
import { InputError } from '../../../src-shared/errors.ts';

export const damaged = (): InputError => new InputError('The GRIB file is damaged or cut short');
export const unsupported = (what: string): InputError =>
  new InputError(`This GRIB file cannot be shown: it has ${what}`);

export class Octets {
  readonly bytes: Buffer;

  constructor(bytes: Buffer) {
    this.bytes = bytes;
  }

  slice(first: number, count = Math.max(0, this.bytes.length - first + 1)): Octets {
    if (first - 1 + count > this.bytes.length) throw damaged();
    return new Octets(this.bytes.subarray(first - 1, first - 1 + count));
  }

  unsigned(first: number, count = 1): number {
    return this.slice(first, count).bytes.reduce((total, byte) => total * 256 + byte, 0);
  }

  /** A sign bit and a magnitude. */
  signed(first: number, count: number): number {
    const [value, sign] = [this.unsigned(first, count), 2 ** (8 * count - 1)];
    return value >= sign ? sign - value : value;
  }

  ieeeFloat(first: number): number {
    return this.slice(first, 4).bytes.readFloatBE();
  }

  ibmFloat(first: number): number {
    const head = this.unsigned(first);
    return (head & 0x80 ? -1 : 1) * this.unsigned(first + 1, 3) * 16 ** ((head & 0x7f) - 70);
  }
}

const WIDEST_BITS = 53;

/** Most significant first. */
export class Bits {
  private readonly bytes: Buffer;
  private at = 0;

  constructor({ bytes }: Octets) {
    this.bytes = bytes;
  }

  read(count: number): number {
    if (count > WIDEST_BITS || this.at + count > 8 * this.bytes.length) throw damaged();
    let value = 0;
    for (let left = count; left > 0;) {
      const inByte = 8 - (this.at & 7);
      const taken = Math.min(left, inByte);
      value = value * (1 << taken) + ((this.bytes[this.at >> 3]! >> (inByte - taken)) & ((1 << taken) - 1));
      this.at += taken;
      left -= taken;
    }
    return value;
  }

  /** They fill a whole number of octets. */
  readList(length: number, bitsEach: number): Float64Array {
    const values = new Float64Array(length).map(() => this.read(bitsEach));
    this.skipToOctet();
    return values;
  }

  /** How many zeros there are before the next one. */
  readUnary(): number {
    let zeros = 0;
    while (this.read(1) === 0) zeros++;
    return zeros;
  }

  skipToOctet(): void {
    this.at = (this.at + 7) & ~7;
  }
}
