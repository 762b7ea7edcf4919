// Qt's QDataStream, big-endian, as far as WSJT-X's datagrams use it.
import { DAY_MS } from '../../src-shared/time.ts';

const NULL_LENGTH = 0xffff_ffff;
const JULIAN_DAY_OF_1970 = 2_440_588;
const UTC_SPEC = 1;

function sized(size: number, write: (bytes: Buffer) => void): Buffer {
  const bytes = Buffer.alloc(size);
  write(bytes);
  return bytes;
}

export const u8 = (value: number | boolean): Buffer => Buffer.of(Number(value));
export const u32 = (value: number): Buffer => sized(4, (bytes) => bytes.writeUInt32BE(value));
export const i32 = (value: number): Buffer => sized(4, (bytes) => bytes.writeInt32BE(value));
export const u64 = (value: number): Buffer => sized(8, (bytes) => bytes.writeBigUInt64BE(BigInt(value)));
export const f64 = (value: number): Buffer => sized(8, (bytes) => bytes.writeDoubleBE(value));
export const text = (value: string): Buffer => Buffer.concat([u32(Buffer.byteLength(value)), Buffer.from(value)]);

export const msOfDay = (utcMs: number): number => ((utcMs % DAY_MS) + DAY_MS) % DAY_MS;

export function dateTime(utcMs: number): Buffer {
  return Buffer.concat([u64(Math.floor(utcMs / DAY_MS) + JULIAN_DAY_OF_1970), u32(msOfDay(utcMs)), u8(UTC_SPEC)]);
}

/** Fields are only ever appended to a message, so one that is missing at the end has its default. */
export class QtReader {
  private readonly bytes: Buffer;
  private at = 0;

  constructor(bytes: Buffer) {
    this.bytes = bytes;
  }

  u8(missing = 0): number {
    return this.take(1)?.readUInt8() ?? missing;
  }

  u32(missing = 0): number {
    return this.take(4)?.readUInt32BE() ?? missing;
  }

  skip(size: number): void {
    this.at += size;
  }

  text(): string {
    const length = this.u32();
    return length === NULL_LENGTH ? '' : (this.take(length)?.toString() ?? '');
  }

  /** As CSS, or null for Qt's invalid colour. */
  colour(): string | null {
    const bytes = this.take(11);
    return bytes?.[0] === 1 ? `#${Buffer.of(bytes[3]!, bytes[5]!, bytes[7]!, bytes[1]!).toString('hex')}` : null;
  }

  private take(size: number): Buffer | null {
    this.at += size;
    return this.at > this.bytes.length ? null : this.bytes.subarray(this.at - size, this.at);
  }
}
