// The fields that STT's commands are made of, both ways. Numbers go most significant byte first.
import { InputError } from '../../../../src-shared/errors.ts';
import type { Position } from '../../../../src-shared/grid.ts';
import type { Strength } from '../../../../src-shared/stt.ts';
import { decodeCall, LONG_WORD, toHex, WORD } from '../rx37/code.ts';
import { decodeText, encodeText } from '../rx37/text.ts';

/** The document keeps this code for later, or gives it no meaning. */
export class ReservedError extends InputError {}

/** In place of a call or a coordinate. */
export const ABSENT = 0xff;

const FIRST_YEAR = 2009;
const LAST_YEAR = 2099;
/** Months, days, hours, minutes and seconds: every month counts 31 days. */
const TIME_RADICES = [12, 31, 24, 60, 60];
/** A strength's code counts decibels from here. */
export const FLOOR_DBM = -140;
const SPECIAL_STRENGTHS: Record<number, Strength> = { 0: 'no value', 1: 'no antenna', 0x7f: 'reserved' };
const FRACTION_STEPS = 65_536;

export function checked(what: string, value: number, least: number, most: number): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new InputError(`${what} must be a whole number from ${least} to ${most}, not ${value}`);
}

export function numberBytes(what: string, value: number, length: number): number[] {
  const bytes = Buffer.alloc(length);
  bytes.writeUIntBE(checked(what, value, 0, 256 ** length - 1), 0, length);
  return [...bytes];
}

export function timeBytes(utcMs: number): number[] {
  const date = new Date(utcMs);
  const year = checked('the year', date.getUTCFullYear(), FIRST_YEAR, LAST_YEAR) - 2000;
  const parts = [
    date.getUTCMonth(),
    date.getUTCDate() - 1,
    date.getUTCHours(),
    date.getUTCMinutes(),
    date.getUTCSeconds(),
  ];
  return numberBytes(
    'the time',
    parts.reduce((total, part, index) => total * TIME_RADICES[index]! + part, year),
    4,
  );
}

export function strengthCode(strength: Strength): number {
  if (strength === 'reserved') throw new ReservedError('the strength 7F is reserved');
  if (typeof strength === 'string') return strength === 'no value' ? 0 : 1;
  return checked('the strength in dBm', strength, -138, -14) - FLOOR_DBM;
}

export const strengthOf = (code: number): Strength =>
  code > 0x7f ? 'reserved' : (SPECIAL_STRENGTHS[code] ?? code + FLOOR_DBM);

/** The fraction is cut off, and its lowest bit stands for south or west. The limit itself is sent as the step below. */
function angleBytes(what: string, degrees: number, limit: number): number[] {
  if (!(Math.abs(degrees) <= limit)) throw new InputError(`${what} cannot be beyond ${limit}°`);
  const steps = Math.min(Math.floor(Math.abs(degrees) * FRACTION_STEPS), limit * FRACTION_STEPS - 1);
  return numberBytes(what, (steps & ~1) | Number(degrees < 0), 3);
}

export function positionBytes({ latitudeDeg, longitudeDeg }: Position): number[] {
  return [...angleBytes('the latitude', latitudeDeg, 90), ...angleBytes('the longitude', longitudeDeg, 180)];
}

/** Filled up with spaces to `least` bytes. */
export function textBytes(text: string, least: number, most: number): number[] {
  const bytes = encodeText(text);
  const codesIn = (length: number): number => (length / WORD.bytes) * WORD.codes;
  if (bytes.length > most) {
    throw new InputError(
      `the text is too long: with its changes of case and punctuation it counts as ${codesIn(bytes.length)} characters, and ${codesIn(most)} fit`,
    );
  }
  return Array.from({ length: Math.max(least, bytes.length) }, (_, at) => bytes[at] ?? 0);
}

/** Takes one field after another. Throws an `InputError` for what breaks the rules. */
export class FieldReader {
  private bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  get left(): number {
    return this.bytes.length;
  }

  /** Checks how much is left. */
  expect(least: number, most: number): this {
    if (this.left >= least && this.left <= most) return this;
    throw new InputError(`${this.left} bytes stand where ${least} to ${most} belong`);
  }

  take(length: number): Uint8Array {
    if (length > this.left) throw new InputError('the packet ends within a field');
    const taken = this.bytes.subarray(0, length);
    this.bytes = this.bytes.subarray(length);
    return taken;
  }

  number(length = 1): number {
    return this.take(length).reduce((total, byte) => 256 * total + byte, 0);
  }

  hex(length = this.left): string {
    return toHex(this.take(length));
  }

  text(): string {
    return decodeText(this.take(this.left));
  }

  call(): string {
    const call = decodeCall(this.take(LONG_WORD.bytes)).trim();
    if (call === '') throw new InputError('a call is blank');
    return call;
  }

  optionalCall(): string | null {
    if (this.bytes[0] !== ABSENT) return this.call();
    this.take(1);
    return null;
  }

  time(): number {
    let rest = this.number(4);
    const [second, minute, hour, day, month] = TIME_RADICES.toReversed().map((radix) => {
      const part = rest % radix;
      rest = Math.floor(rest / radix);
      return part;
    });
    if (2000 + rest < FIRST_YEAR) throw new ReservedError(`the year ${rest} is reserved`);
    const date = new Date(
      Date.UTC(checked('the year', 2000 + rest, FIRST_YEAR, LAST_YEAR), month, day! + 1, hour, minute, second),
    );
    if (date.getUTCMonth() !== month) throw new InputError(`month ${month! + 1} has no day ${day! + 1}`);
    return date.getTime();
  }

  /** Null if either half is absent. */
  position(): Position | null {
    const [latitudeDeg, longitudeDeg] = [this.angle('the latitude', 90), this.angle('the longitude', 180)];
    return latitudeDeg === null || longitudeDeg === null ? null : { latitudeDeg, longitudeDeg };
  }

  private angle(what: string, limit: number): number | null {
    const [whole, fraction] = [this.number(), this.number(2)];
    if (whole === ABSENT) return null;
    const degrees = checked(what, whole, 0, limit - 1) + (fraction & ~1) / FRACTION_STEPS;
    return fraction & 1 && degrees > 0 ? -degrees : degrees;
  }
}
