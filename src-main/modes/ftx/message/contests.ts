// The contest exchanges: Field Day (0.3, 0.4), RTTY Roundup (3) and EU VHF (5).
import { fromDigits, joinFields, LETTERS, places, splitFields, toDigits, type Payload } from './bits.ts';
import { hashCall, type CallBook } from './call-book.ts';
import { bracketedCall, hashedField, packStandardCall, unpackCallField, type CallField } from './call-field.ts';
import { FIELD_DAY_SECTIONS, ROUNDUP_MULTIPLIERS } from './contest-lists.ts';
import { directedMessage, type Message, type MessageType } from './message-type.ts';
import { GRID4_PLACES } from './standard.ts';

const FIELD_DAY = { to: 28, from: 28, roger: 1, n4: 4, entryClass: 3, section: 7, n3: 3, i3: 3 } as const;
const FIELD_DAY_CLASSES = 'ABCDEF';

const ROUNDUP = { thanks: 1, to: 28, from: 28, roger: 1, r3: 3, s13: 13, i3: 3 } as const;
/** Serial numbers lie below this value of s13, states and provinces above. */
const MULTIPLIER_BASE = 8000;

const EU_VHF = { toHash: 12, fromHash: 22, roger: 1, r3: 3, serial: 11, g25: 25, i3: 3 } as const;
const GRID6_PLACES = [...GRID4_PLACES, ...places(2, LETTERS.slice(0, 24))];

const fourDigits = (serial: number): string => String(serial).padStart(4, '0');

function exchangeMessage(
  to: CallField,
  from: CallField,
  roger: boolean,
  words: string[],
  grid: string | null,
): Message {
  return directedMessage(to, from, [roger ? 'R' : '', ...words], {
    kind: 'contest',
    roger,
    exchange: words.join(' '),
    grid,
  });
}

function contestMessage(
  fields: Record<'to' | 'from' | 'roger', number>,
  rest: string[],
  book: CallBook,
): Message | null {
  const to = unpackCallField(fields.to, 'to', book);
  const from = unpackCallField(fields.from, 'from', book);
  if (to === null || from === null || to.kind === 'token') return null;
  return exchangeMessage(to, from, fields.roger === 1, rest, null);
}

/** `W9XYZ K1ABC R 17B EMA` */
export const fieldDay: MessageType = {
  pack(text: string): Payload | null {
    const [, toWord = '', fromWord = '', roger, transmitters, letter = '', sectionName = ''] =
      /^(\S+) (\S+) (R )?([1-9][0-9]?)([A-F]) (\S+)$/.exec(text) ?? [];
    const to = packStandardCall(toWord);
    const from = packStandardCall(fromWord);
    const section = FIELD_DAY_SECTIONS.indexOf(sectionName) + 1;
    const extra = Number(transmitters) - 1;
    if (to === null || from === null || section === 0 || extra >= 32) return null;
    const exchange = { n4: extra % 16, entryClass: FIELD_DAY_CLASSES.indexOf(letter), section };
    return joinFields(FIELD_DAY, { to, from, roger: roger !== undefined, ...exchange, n3: extra < 16 ? 3 : 4, i3: 0 });
  },

  unpack(payload: Payload, book: CallBook): Message | null {
    const fields = splitFields(FIELD_DAY, payload);
    if (fields.i3 !== 0 || (fields.n3 !== 3 && fields.n3 !== 4)) return null;
    const letter = FIELD_DAY_CLASSES[fields.entryClass];
    const section = FIELD_DAY_SECTIONS[fields.section - 1];
    if (letter === undefined || section === undefined) return null;
    return contestMessage(fields, [`${fields.n4 + (fields.n3 === 3 ? 1 : 17)}${letter}`, section], book);
  },
};

/** `TU; KA0DEF K1ABC R 569 MA` */
export const roundup: MessageType = {
  pack(text: string): Payload | null {
    const [, thanks, toWord = '', fromWord = '', roger, strength, last = ''] =
      /^(TU; )?(\S+) (\S+) (R )?5([2-9])9 (\S+)$/.exec(text) ?? [];
    const to = packStandardCall(toWord);
    const from = packStandardCall(fromWord);
    const s13 = /^[0-7][0-9]{3}$/.test(last) ? Number(last) : MULTIPLIER_BASE + ROUNDUP_MULTIPLIERS.indexOf(last) + 1;
    if (to === null || from === null) return null;
    const flags = { thanks: thanks !== undefined, roger: roger !== undefined };
    return joinFields(ROUNDUP, { ...flags, to, from, r3: Number(strength) - 2, s13, i3: 3 });
  },

  unpack(payload: Payload, book: CallBook): Message | null {
    const fields = splitFields(ROUNDUP, payload);
    const { s13 } = fields;
    const last = s13 < MULTIPLIER_BASE ? fourDigits(s13) : ROUNDUP_MULTIPLIERS[s13 - MULTIPLIER_BASE - 1];
    if (fields.i3 !== 3 || s13 === 0 || last === undefined) return null;
    const message = contestMessage(fields, [`5${fields.r3 + 2}9`, last], book);
    return message !== null && fields.thanks === 1 ? { ...message, text: `TU; ${message.text}` } : message;
  },
};

/** `<G4ABC> <PA9XYZ> R 570007 JO22DB` */
export const euVhf: MessageType = {
  pack(text: string): Payload | null {
    const [, toWord = '', fromWord = '', roger, strength, serial, grid = ''] =
      /^(\S+) (\S+) (R )?5([2-9])([0-9]{4}) ([A-R]{2}[0-9]{2}[A-X]{2})$/.exec(text) ?? [];
    const to = bracketedCall(toWord);
    const from = bracketedCall(fromWord);
    if (to === null || from === null || Number(serial) >= 2 ** EU_VHF.serial) return null;
    return joinFields(EU_VHF, {
      toHash: hashCall(to, 12),
      fromHash: hashCall(from, 22),
      roger: roger !== undefined,
      r3: Number(strength) - 2,
      serial: Number(serial),
      g25: fromDigits(grid, GRID6_PLACES),
      i3: 5,
    });
  },

  unpack(payload: Payload, book: CallBook): Message | null {
    const fields = splitFields(EU_VHF, payload);
    const grid = fields.i3 === 5 ? toDigits(BigInt(fields.g25), GRID6_PLACES) : null;
    if (grid === null) return null;
    const [to, from] = [hashedField(fields.toHash, 12, 'to', book), hashedField(fields.fromHash, 22, 'from', book)];
    return exchangeMessage(to, from, fields.roger === 1, [`5${fields.r3 + 2}${fourDigits(fields.serial)}`, grid], grid);
  },
};
