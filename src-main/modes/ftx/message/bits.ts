/** The 77 bits of a message, first bit most significant. */
export type Payload = bigint;
export const PAYLOAD_BITS = 77;

/** Field names with their widths in bits, in the order they are sent. */
export type Layout = Readonly<Record<string, number>>;

export function joinFields<L extends Layout>(layout: L, values: Record<keyof L, number | bigint | boolean>): Payload {
  let payload = 0n;
  for (const [name, width] of Object.entries(layout)) payload = (payload << BigInt(width)) | BigInt(values[name]!);
  return payload;
}

/** Fields wider than 53 bits lose precision here: read those with `bitsAt`. */
export function splitFields<L extends Layout>(layout: L, payload: Payload): Record<keyof L, number> {
  const values: Record<string, number> = {};
  let start = 0;
  for (const [name, width] of Object.entries(layout)) {
    values[name] = Number(bitsAt(payload, start, width));
    start += width;
  }
  // oxlint-disable-next-line typescript/no-unsafe-type-assertion -- the loop has set every key of the layout
  return values as Record<keyof L, number>;
}

export function bitsAt(payload: Payload, start: number, width: number): bigint {
  return BigInt.asUintN(width, payload >> BigInt(PAYLOAD_BITS - start - width));
}

export function payloadToBits(payload: Payload): Uint8Array {
  return Uint8Array.from(payload.toString(2).padStart(PAYLOAD_BITS, '0'), Number);
}

export function payloadFromBits(bits: Uint8Array): Payload {
  return BigInt(`0b${bits.subarray(0, PAYLOAD_BITS).join('')}`);
}

/** Reads text as a mixed-radix number, each character a digit in its own alphabet. */
export function fromDigits(text: string, alphabets: readonly string[]): bigint {
  return alphabets.reduce(
    (value, alphabet, place) => value * BigInt(alphabet.length) + BigInt(alphabet.indexOf(text.charAt(place))),
    0n,
  );
}

/** The inverse of `fromDigits`; null if the value is too large for the places. */
export function toDigits(value: bigint, alphabets: readonly string[]): string | null {
  let text = '';
  let rest = value;
  for (const alphabet of alphabets.toReversed()) {
    const radix = BigInt(alphabet.length);
    text = alphabet.charAt(Number(rest % radix)) + text;
    rest /= radix;
  }
  return rest === 0n ? text : null;
}

export function places(count: number, alphabet: string): string[] {
  return Array.from({ length: count }, () => alphabet);
}

export const DIGITS = '0123456789';
export const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';
