// The c28 field (paper, Table 7), and calls in angle brackets.
import { isCallsign, isStandardCall } from '../../../../src-shared/callsign.ts';
import { DIGITS, fromDigits, LETTERS, places, toDigits } from './bits.ts';
import { hashCall, type CallBook, type HashWidth } from './call-book.ts';

const TOKENS = ['DE', 'QRZ', 'CQ'];
const CQ_NUMBER_BASE = 3;
const CQ_LETTERS_BASE = 1003;
const HASH_BASE = 2_063_592;
const STANDARD_BASE = 6_257_896;

const CQ_LETTER_PLACES = places(4, ` ${LETTERS}`);
const CALL_PLACES = [` ${DIGITS}${LETTERS}`, DIGITS + LETTERS, DIGITS, ...places(3, ` ${LETTERS}`)];

export interface CallField {
  kind: 'token' | 'hashed' | 'plain';
  /** As it is shown: `CQ DX`, `<PJ4/K1ABC>`, `<...>` or `K1ABC`. */
  text: string;
  call: string | null;
}

/** The call inside `<...>`, or null if the word is not of that form. */
export function bracketedCall(word: string): string | null {
  const call = /^<(.+)>$/.exec(word)?.[1];
  return call !== undefined && isCallsign(call) ? call : null;
}

export function packStandardCall(call: string): number | null {
  if (!isStandardCall(call)) return null;
  const aligned = /^..[0-9]/.test(call) ? call : ` ${call}`;
  return STANDARD_BASE + Number(fromDigits(aligned.padEnd(6), CALL_PLACES));
}

export function packCallOrHash(word: string): number | null {
  const hashed = bracketedCall(word);
  return hashed === null ? packStandardCall(word) : HASH_BASE + hashCall(hashed, 22);
}

/** Packs `DE`, `QRZ`, `CQ`, `CQ 123` or `CQ POTA`. */
export function packToken(text: string): number | null {
  if (TOKENS.includes(text)) return TOKENS.indexOf(text);
  if (/^CQ [0-9]{3}$/.test(text)) return CQ_NUMBER_BASE + Number(text.slice(3));
  if (!/^CQ [A-Z]{1,4}$/.test(text)) return null;
  return CQ_LETTERS_BASE + Number(fromDigits(text.slice(3).padStart(4), CQ_LETTER_PLACES));
}

function unpackToken(c28: number): string | null {
  if (c28 < CQ_NUMBER_BASE) return TOKENS[c28]!;
  if (c28 < CQ_LETTERS_BASE) return `CQ ${String(c28 - CQ_NUMBER_BASE).padStart(3, '0')}`;
  const letters = toDigits(BigInt(c28 - CQ_LETTERS_BASE), CQ_LETTER_PLACES)?.trimStart() ?? '';
  return /^[A-Z]+$/.test(letters) ? `CQ ${letters}` : null;
}

function unpackStandardCall(c28: number): string | null {
  const call = toDigits(BigInt(c28 - STANDARD_BASE), CALL_PLACES)?.trim() ?? '';
  // Eswatini's and Guinea's prefixes are too long for the field, so some programs send these stand-ins.
  if (/^3D0[A-Z]+$/.test(call)) return `3DA0${call.slice(3)}`;
  if (/^Q[A-Z][0-9][A-Z]+$/.test(call)) return `3X${call.slice(1)}`;
  return isStandardCall(call) ? call : null;
}

export function hashedField(hash: number, width: HashWidth, role: 'to' | 'from', book: CallBook): CallField {
  const call = book.find(hash, width, role);
  return { kind: 'hashed', text: `<${call ?? '...'}>`, call };
}

export function plainField(call: string): CallField {
  return { kind: 'plain', text: call, call };
}

/** Null for a value that no program sends. Only an addressee can be a token. */
export function unpackCallField(c28: number, role: 'to' | 'from', book: CallBook): CallField | null {
  if (c28 >= STANDARD_BASE) {
    const call = unpackStandardCall(c28);
    return call === null ? null : plainField(call);
  }
  if (c28 >= HASH_BASE) return hashedField(c28 - HASH_BASE, 22, role, book);
  const text = role === 'to' ? unpackToken(c28) : null;
  return text === null ? null : { kind: 'token', text, call: null };
}
