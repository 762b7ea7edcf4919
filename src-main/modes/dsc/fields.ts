// From the symbols of a call to its fields (M.493, Annex 1).
import {
  DSC_CATEGORIES,
  DSC_ENDINGS,
  DSC_FORMATS,
  TELECOMMAND,
  type DscArea,
  type DscCall,
  type DscChannel,
} from '../../../src-shared/dsc.ts';
import type { Position } from '../../../src-shared/grid.ts';

const POSITION_FOLLOWS = 55;
const NUMBER_FOLLOWS = { odd: 105, even: 106 };
/** M.821's message with the finer position. */
const FINE_POSITION = 100;

class Malformed extends Error {}

function lookUp<Name>(table: Readonly<Record<number, Name>>, symbol: number | undefined): Name {
  const name = table[symbol ?? NaN];
  if (name === undefined) throw new Malformed();
  return name;
}

/** Null unless all are digits. */
const digitsOf = (symbols: number[]): string | null =>
  symbols.every((symbol) => symbol < 100) ? symbols.map((symbol) => String(symbol).padStart(2, '0')).join('') : null;

function inQuadrant(quadrant: number, latitude: number, longitude: number): Position | null {
  if (quadrant > 3 || latitude > 90 || longitude > 180) return null;
  return { latitudeDeg: quadrant & 2 ? -latitude : latitude, longitudeDeg: quadrant & 1 ? -longitude : longitude };
}

class Fields {
  private readonly symbols: number[];

  constructor(symbols: number[]) {
    this.symbols = symbols;
  }

  get next(): number | undefined {
    return this.symbols[0];
  }

  take(count: number): number[] {
    if (this.symbols.length < count) throw new Malformed();
    return this.symbols.splice(0, count);
  }

  command(): number | null {
    const symbol = this.take(1)[0]!;
    return symbol === TELECOMMAND.none ? null : symbol;
  }

  /** The tenth digit tells apart the sets of one ship. */
  identityIfKnown(): string | null {
    return digitsOf(this.take(5))?.slice(0, 9) ?? null;
  }

  identity(): string {
    const identity = this.identityIfKnown();
    if (identity === null) throw new Malformed();
    return identity;
  }

  /** A position that cannot be is taken as unknown: the rest of the call still matters. */
  position(): Position | null {
    const parts = /^(\d)(\d\d)([0-5]\d)(\d{3})([0-5]\d)$/.exec(digitsOf(this.take(5)) ?? '')?.map(Number);
    return parts ? inQuadrant(parts[1]!, parts[2]! + parts[3]! / 60, parts[4]! + parts[5]! / 60) : null;
  }

  time(): string | null {
    const parts = /^([01]\d|2[0-3])([0-5]\d)$/.exec(digitsOf(this.take(2)) ?? '');
    return parts && `${parts[1]}:${parts[2]}`;
  }

  area(): DscArea {
    const parts = /^(\d)(\d\d)(\d{3})(\d\d)(\d\d)$/.exec(digitsOf(this.take(5)) ?? '')?.map(Number);
    const corner = parts && inQuadrant(parts[1]!, parts[2]!, parts[3]!);
    if (!parts || !corner) throw new Malformed();
    return { ...corner, southwardDeg: parts[4]!, eastwardDeg: parts[5]! };
  }

  channel(): DscChannel | null {
    if (this.symbols.length < 3) return null;
    const kind = Math.floor(this.next! / 10);
    const digits = digitsOf(this.take(kind === 4 ? 4 : 3));
    if (digits === null) return null;
    if (kind <= 2) return { kind: 'frequency', hz: 100 * Number(digits) };
    if (kind === 4) return { kind: 'frequency', hz: 10 * Number(digits.slice(1)) };
    if (kind === 3) return { kind: 'hf', number: Number(digits.slice(1)) };
    return kind === 9 ? { kind: 'vhf', number: Number(digits.slice(3)) } : null;
  }

  /** Whatever is left, from its mark on. */
  telephoneNumber(): string | null {
    const at = this.symbols.findIndex((symbol) => Object.values(NUMBER_FOLLOWS).includes(symbol));
    if (at < 0) return null;
    return digitsOf(this.symbols.slice(at + 1))?.slice(this.symbols[at] === NUMBER_FOLLOWS.odd ? 1 : 0) ?? null;
  }
}

function readDistress(fields: Fields, vessel: string | null): Partial<DscCall> {
  const nature = fields.take(1)[0]!;
  const [position, time, followUp] = [fields.position(), fields.time(), fields.command()];
  return { distress: { vessel, nature, followUp }, position, time };
}

function readBody(fields: Fields, { category, ending, format }: DscCall): Partial<DscCall> {
  const telecommand = fields.command();
  if (category === 'distress' && (telecommand === TELECOMMAND.acknowledgement || telecommand === TELECOMMAND.relay))
    return { telecommand, ...readDistress(fields, fields.identityIfKnown()) };
  const body: Partial<DscCall> = { telecommand, secondTelecommand: fields.command() };
  if (telecommand === TELECOMMAND.position && ending === 'acknowledgement') {
    body.position = fields.position();
    if (fields.next === TELECOMMAND.none) fields.take(1);
    if (fields.next !== undefined) body.time = fields.time();
  } else if (fields.next === POSITION_FOLLOWS) {
    fields.take(1);
    body.position = fields.position();
  } else {
    const first = fields.channel();
    const isNumberNext = Object.values(NUMBER_FOLLOWS).includes(fields.next ?? NaN);
    body.channels = [first, isNumberNext ? null : fields.channel()];
  }
  return { ...body, number: format === 'automatic' ? fields.telephoneNumber() : null };
}

/** `symbols` are the format once, the content and the end of sequence. Null if they are no call. */
export function parseCall(symbols: readonly number[]): DscCall | null {
  try {
    const fields = new Fields(symbols.slice(1, -1));
    const format = lookUp(DSC_FORMATS, symbols[0]);
    const area = format === 'area' ? fields.area() : null;
    const to = ['individual', 'group', 'automatic'].includes(format) ? fields.identity() : null;
    const category = format === 'distress' ? format : lookUp(DSC_CATEGORIES, fields.take(1)[0]);
    const call: DscCall = {
      format,
      category,
      ending: lookUp(DSC_ENDINGS, symbols.at(-1)),
      from: fields.identity(),
      to,
      area,
      telecommand: null,
      secondTelecommand: null,
      distress: null,
      position: null,
      time: null,
      channels: [null, null],
      number: null,
      symbols: [...symbols],
    };
    return { ...call, ...(format === 'distress' ? readDistress(fields, call.from) : readBody(fields, call)) };
  } catch (error) {
    if (error instanceof Malformed) return null;
    throw error;
  }
}

/** The position with the ten-thousandths of a minute that an M.821 expansion adds, if it is one that does. */
export function refinedPosition(
  { latitudeDeg, longitudeDeg }: Position,
  expansion: readonly number[],
): Position | null {
  const digits = expansion[0] === FINE_POSITION && expansion.length > 5 ? digitsOf(expansion.slice(1, 5)) : null;
  if (digits === null) return null;
  const refined = (degrees: number, from: number): number =>
    degrees + ((degrees < 0 || Object.is(degrees, -0) ? -1 : 1) * Number(digits.slice(from, from + 4))) / 600_000;
  return { latitudeDeg: refined(latitudeDeg, 0), longitudeDeg: refined(longitudeDeg, 4) };
}
