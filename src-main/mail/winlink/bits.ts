// LZHUF's bit stream: most significant bit first.
import { InputError } from '../../../src-shared/errors.ts';

export class BitWriter {
  private bytes = new Uint8Array(1024);
  private length = 0;
  private waiting = 0;
  private waitingCount = 0;

  /** At most 24 bits. */
  write(value: number, bitCount: number): void {
    this.waiting = (this.waiting << bitCount) | value;
    this.waitingCount += bitCount;
    while (this.waitingCount >= 8) {
      if (this.length === this.bytes.length) this.grow();
      this.waitingCount -= 8;
      this.bytes[this.length++] = this.waiting >>> this.waitingCount;
    }
  }

  /** The last byte is filled with zeros. */
  finish(): Uint8Array {
    this.write(0, (8 - this.waitingCount) % 8);
    return this.bytes.subarray(0, this.length);
  }

  private grow(): void {
    const larger = new Uint8Array(2 * this.length);
    larger.set(this.bytes);
    this.bytes = larger;
  }
}

export class BitReader {
  private readonly bytes: Uint8Array;
  private position = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  bit(): number {
    const byte = this.bytes[this.position >>> 3];
    if (byte === undefined) throw new InputError('The compressed message is cut short');
    return (byte >> (7 - (this.position++ & 7))) & 1;
  }

  read(bitCount: number): number {
    let value = 0;
    for (let count = 0; count < bitCount; count++) value = (value << 1) | this.bit();
    return value;
  }
}
