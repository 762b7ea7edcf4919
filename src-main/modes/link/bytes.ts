// Bits and checks that the ARQ modes share. Every byte goes on the air least significant bit first.

export const bitsOf = (bytes: ArrayLike<number>): Uint8Array =>
  Uint8Array.from({ length: 8 * bytes.length }, (_, bit) => (bytes[bit >> 3]! >> (bit & 7)) & 1);

/** A last byte that is not whole is filled with zeros. */
export function bytesOf(bits: ArrayLike<number>): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(bits.length / 8));
  for (let bit = 0; bit < bits.length; bit++) bytes[bit >> 3]! |= bits[bit]! << (bit & 7);
  return bytes;
}

/** A soft bit is the logarithm of the odds that it is 0. */
export const hardBits = (odds: ArrayLike<number>): Uint8Array => Uint8Array.from(odds, (each) => Number(each < 0));

/** The X.25 frame check: x^16 + x^12 + x^5 + 1, reflected. */
export const CRC_TABLE = Uint16Array.from({ length: 256 }, (_, byte) => {
  let register = byte;
  for (let bit = 0; bit < 8; bit++) register = (register >> 1) ^ (register & 1 ? 0x8408 : 0);
  return register;
});
/** What the register holds after a good frame and its check (M.1798 §3, "ISS data block"). */
const GOOD_RESIDUE = 0xf0b8;

function crcRegister(bytes: Iterable<number>): number {
  let register = 0xffff;
  for (const byte of bytes) register = (register >> 8) ^ CRC_TABLE[(register ^ byte) & 0xff]!;
  return register;
}

export function withCrc(bytes: Iterable<number>): Uint8Array {
  const check = crcRegister(bytes) ^ 0xffff;
  return Uint8Array.of(...bytes, check & 0xff, check >> 8);
}

/** 0 for a frame whose check holds. */
export const crcSyndrome = (frame: Iterable<number>): number => crcRegister(frame) ^ GOOD_RESIDUE;

/** Bytes that wait to be sent. */
export class ByteQueue {
  private bytes: Uint8Array = new Uint8Array(0);

  get length(): number {
    return this.bytes.length;
  }

  add(bytes: Uint8Array): void {
    this.bytes = Buffer.concat([this.bytes, bytes]);
  }

  peek(): Uint8Array {
    return this.bytes;
  }

  /** As many as there are, up to `most`. */
  take(most: number): Uint8Array {
    const taken = this.bytes.subarray(0, most);
    this.bytes = this.bytes.subarray(taken.length);
    return taken;
  }
}
