// From 77 bits to the 174 that are sent (paper, section 3).
import { PAYLOAD_BITS, type Payload } from '../message/bits.ts';
import { GENERATOR_ROWS } from './ldpc-tables.ts';

export const CODEWORD_BITS = 174;
const CRC_BITS = 14;
const CRC_POLYNOMIAL = 0x6757;
/** The CRC runs over the payload and this many zeros. */
const CRC_PADDING_BITS = 5;

function crc14(payload: Payload): number {
  let register = 0;
  for (const bit of payload.toString(2) + '0'.repeat(CRC_PADDING_BITS + CRC_BITS)) {
    register = (register << 1) | Number(bit);
    if (register >> CRC_BITS === 1) register ^= CRC_POLYNOMIAL;
  }
  return register;
}

function parityOf(value: bigint): number {
  return value.toString(2).replaceAll('0', '').length & 1;
}

function encodeSlowly(payload: Payload): Uint8Array {
  const checked = (payload << BigInt(CRC_BITS)) | BigInt(crc14(payload));
  const systematic = Array.from(checked.toString(2).padStart(PAYLOAD_BITS + CRC_BITS, '0'), Number);
  return Uint8Array.from([...systematic, ...GENERATOR_ROWS.map((row) => parityOf(row & checked))]);
}

/** The CRC is linear too, so with the LDPC code it forms one (174,77) code. Row i is the codeword of bit i alone. */
export const CODEWORD_BASIS: readonly Uint8Array[] = Array.from({ length: PAYLOAD_BITS }, (_, bit) =>
  encodeSlowly(1n << BigInt(PAYLOAD_BITS - 1 - bit)),
);

/** Payload, CRC and parity, one bit a byte. */
export function encodeCodeword(payloadBits: Uint8Array): Uint8Array {
  const codeword = new Uint8Array(CODEWORD_BITS);
  CODEWORD_BASIS.forEach((row, bit) => {
    if (payloadBits[bit] === 1) for (let index = 0; index < CODEWORD_BITS; index++) codeword[index]! ^= row[index]!;
  });
  return codeword;
}
