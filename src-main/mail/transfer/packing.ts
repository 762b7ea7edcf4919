// A letter as it crosses a link: compressed, and named by the hash of what was compressed.
import { createHash, randomBytes } from 'node:crypto';
import { brotliCompressSync, brotliDecompressSync, constants, deflateRawSync, inflateRawSync } from 'node:zlib';
import { InputError } from '../../../src-shared/errors.ts';
import { isAddress } from '../../../src-shared/mail/addresses.ts';
import { MAX_MAIL_BYTES, MAX_RECIPIENTS, TOO_LARGE } from '../../../src-shared/mail/limits.ts';
import type { Packed } from '../../store/mail/parcels.ts';
import type { Letter } from '../message/letter.ts';
import { withBase64, withoutBase64 } from './base64-runs.ts';
import { DICTIONARY } from './dictionary.ts';
import { counted, Cursor } from './items.ts';

/** The same words sent twice are two mails. */
const NONCE_BYTES = 6;
/** With room for the envelope. */
export const MAX_PACKED_BYTES = MAX_MAIL_BYTES + 200_000;
/** Beyond this, brotli's best takes longer than it saves on any link but the radio, which would take hours anyway. */
const THOROUGH_BYTES = 300_000;
const BOUND = { maxOutputLength: MAX_PACKED_BYTES };

/** A packed letter's first byte is its place here. */
const CODECS: { squeeze(flat: Buffer): Buffer; expand(body: Buffer): Buffer }[] = [
  { squeeze: (flat) => flat, expand: (body) => body },
  {
    squeeze: (flat) =>
      flat.length > THOROUGH_BYTES ? flat : deflateRawSync(flat, { level: 9, dictionary: DICTIONARY }),
    expand: (body) => inflateRawSync(body, { ...BOUND, dictionary: DICTIONARY }),
  },
  {
    squeeze: (flat) =>
      brotliCompressSync(flat, { params: { [constants.BROTLI_PARAM_QUALITY]: flat.length > THOROUGH_BYTES ? 5 : 11 } }),
    expand: (body) => brotliDecompressSync(body, BOUND),
  },
];

const sha256 = (bytes: Buffer): string => createHash('sha256').update(bytes).digest('hex');

export function packLetter({ from, to, raw }: Letter): Packed {
  const plain = Buffer.concat([randomBytes(NONCE_BYTES), counted(Buffer.from([from, ...to].join('\n'))), raw]);
  const flat = withoutBase64(plain);
  const bodies = CODECS.map((codec) => codec.squeeze(flat));
  const best = bodies.findIndex((body) => bodies.every((other) => body.length <= other.length));
  return { hash: sha256(plain), bytes: Buffer.concat([Buffer.of(best), bodies[best]!]) };
}

function expand(bytes: Buffer): Buffer | null {
  try {
    return withBase64(CODECS[bytes[0]!]!.expand(bytes.subarray(1)), MAX_PACKED_BYTES);
  } catch (error) {
    const isBomb = error instanceof RangeError || (error instanceof InputError && error.message === TOO_LARGE);
    if (isBomb) throw new InputError(TOO_LARGE);
    return null;
  }
}

/** Null if it is not what was packed. Throws an `InputError` for a letter that is beyond the limits. */
export function unpackLetter({ hash, bytes }: Packed): Letter | null {
  const plain = expand(bytes);
  if (plain === null || sha256(plain) !== hash) return null;
  const cursor = new Cursor(plain.subarray(NONCE_BYTES));
  const envelope = cursor.counted();
  const raw = plain.subarray(NONCE_BYTES + counted(envelope).length);
  const [from = '', ...to] = envelope.toString().split('\n', MAX_RECIPIENTS + 2);
  if (raw.length > MAX_MAIL_BYTES) throw new InputError(TOO_LARGE);
  if (to.length === 0 || to.length > MAX_RECIPIENTS)
    throw new InputError(`A mail takes 1 to ${MAX_RECIPIENTS} recipients`);
  if (!to.every(isAddress) || (from !== '' && !isAddress(from)))
    throw new InputError('The envelope holds a bad address');
  return { from, to, raw };
}
