// NAVTEX messages (ITU-R M.540, and the IMO NAVTEX Manual): their form, their subjects, and the best of their copies.
import { InputError } from './errors.ts';
import type { Position } from './grid.ts';
import { asTelex, LOST } from './telex.ts';

/** A message in mode B, NAVTEX or not, as it was printed: lines end in LF, and a lost character is `*`. */
export interface Broadcast {
  text: string;
  /** The station that a selective broadcast was for. */
  to: string | null;
  /** Of its first character, counted from the receiver's first sample. */
  seconds: number;
  centreHz: number;
  /** In 3 kHz. */
  snrDb: number;
}

export interface NavtexMessage {
  /** Station, subject and number, such as `EA39`. Null unless all of it came without error. */
  id: string | null;
  /** Without ZCZC, the identity and NNNN. */
  body: string;
  hasStart: boolean;
  hasEnd: boolean;
  /** The share of its characters that were lost. */
  errorRate: number;
}

export const START = 'ZCZC';
const END = 'NNNN';
/** Each with up to one character lost. */
const START_PATTERN = /^(?:ZCZC|\*?CZC|Z\*ZC|ZC\*C|ZCZ\*)[ *]*([^\n]{0,5}(?=\n|$)|\S{0,4})/;
const END_PATTERN = /(?:NNNN|(?<=\n)(?:\*NNN|N\*NN|NN\*N|NNN\*)\**(?=\n|$))\n?$/;
const ID_PATTERN = /^[A-Z]{2}\d\d$/;

export const NAVTEX_SUBJECTS: Readonly<Record<string, string>> = {
  A: 'Navigational warning',
  B: 'Weather warning',
  C: 'Ice report',
  D: 'Search and rescue, piracy or tsunami',
  E: 'Weather forecast',
  F: 'Pilots and VTS',
  G: 'AIS',
  H: 'LORAN',
  J: 'Satellite navigation',
  K: 'Other electronic aids',
  L: 'Navigational warning',
  V: 'Special service',
  W: 'Special service',
  X: 'Special service',
  Y: 'Special service',
  Z: 'No messages on hand',
};
/** A receiver may not reject these. */
export const COMPULSORY_SUBJECTS = 'ABDL';
/** After this an identity means a new message. */
export const IDENTITY_LIFE_HOURS = 72;

export const subjectOf = (id: string): string => NAVTEX_SUBJECTS[id[1]!] ?? `Subject ${id[1]}`;
/** Number 00 is shown every time, and is not merged with others of that number. */
export const isAlwaysShown = (id: string): boolean => id.endsWith('00');

/** The filters are strings of the letters that the operator has switched off. */
export function isWanted(id: string, rejectedStations: string, rejectedSubjects: string): boolean {
  if (isAlwaysShown(id)) return true;
  return (
    !rejectedStations.includes(id[0]!) && (COMPULSORY_SUBJECTS.includes(id[1]!) || !rejectedSubjects.includes(id[1]!))
  );
}

const lostIn = (text: string): number => text.split(LOST).length - 1;

/** Any text will do: one that is no NAVTEX has neither start nor end. */
export function parseNavtex(text: string): NavtexMessage {
  const start = START_PATTERN.exec(text);
  const rest = text.slice(start?.[0].length);
  const id = start?.[1]!.slice(0, 4) ?? '';
  return {
    id: ID_PATTERN.test(id) ? id : null,
    body: rest.replace(END_PATTERN, '').trim(),
    hasStart: start !== null,
    hasEnd: END_PATTERN.test(rest),
    errorRate: lostIn(text) / Math.max(1, text.length),
  };
}

/** For text that grows a character at a time: the message that has just ended, if one has, and what is left. */
export function splitMessages(text: string): { whole: string | null; rest: string } {
  const tail = text.slice(-12);
  if (tail.endsWith(END) || (tail.endsWith('\n') && END_PATTERN.test(tail))) return { whole: text, rest: '' };
  if (tail.endsWith(START) && text !== START) return { whole: text.slice(0, -START.length), rest: START };
  return { whole: null, rest: text };
}

/** Scraps at the edge of a signal are not, nor is a steady pattern that happens to be valid. */
export function isWorthShowing(text: string): boolean {
  const kinds = new Set(text.replaceAll(/[\s*]/g, '')).size;
  return text.startsWith(START) || (kinds >= 2 && lostIn(text.replaceAll(/\*{8,}/g, LOST)) < text.length / 2);
}

/** The text as a whole message. One that begins with ZCZC keeps its own identity. */
export function formatNavtex(text: string, id: string): string {
  const capitals = asTelex(text).replaceAll(/\r\n?/g, '\n').trim();
  if (capitals === '') throw new InputError('There is no text to send');
  const headed = capitals.startsWith(START) ? capitals : `${START} ${id.toUpperCase()}\n${capitals}`;
  const parts = /^ZCZC ([A-Z]{2}\d\d)(?:\s(.*))?$/s.exec(headed);
  if (parts === null) throw new InputError('A NAVTEX identity is two letters and two digits, such as EA39');
  const body = (parts[2] ?? '').trim().replace(/\s*NNNN$/, '');
  return `${START} ${parts[1]}\n${body}\n${END}`;
}

/** Longer copies are not aligned, which would take this many bytes squared. */
const MOST_MERGED = 6000;
/** A doubtful character goes by the number of lost ones within this many of it. */
const NEIGHBOURHOOD = 10;
type Column = [number | null, number | null];

/** Pairs of places in the two texts. Either may begin late or end early at no cost, and a lost character may be none. */
function align(a: string, b: string): Column[] {
  const width = b.length + 1;
  const moves = new Uint8Array((a.length + 1) * width);
  const skip = (character: string | undefined): number => (character === LOST ? -1 : -4);
  let row = new Int32Array(width);
  let best = { score: -1, i: 0, j: 0 };
  for (let i = 1; i <= a.length; i++) {
    const next = new Int32Array(width);
    for (let j = 1; j <= b.length; j++) {
      const both = row[j - 1]! + (a[i - 1] === LOST || b[j - 1] === LOST ? 0 : a[i - 1] === b[j - 1] ? 3 : -2);
      const onlyA = row[j]! + skip(a[i - 1]);
      const score = (next[j] = Math.max(both, onlyA, next[j - 1]! + skip(b[j - 1])));
      moves[i * width + j] = score === both ? 0 : score === onlyA ? 1 : 2;
      if ((i === a.length || j === b.length) && score > best.score) best = { score, i, j };
    }
    row = next;
  }
  const columns: Column[] = [];
  let [i, j] = [a.length, b.length];
  while (i > best.i) columns.push([--i, null]);
  while (j > best.j) columns.push([null, --j]);
  while (i > 0 || j > 0) {
    const move = j === 0 ? 1 : i === 0 ? 2 : moves[i * width + j];
    columns.push([move === 2 ? null : --i, move === 1 ? null : --j]);
  }
  return columns.toReversed();
}

/**
 * The best text from two copies of a message, either of which may lack its start or its end. Where they disagree, the
 * one with fewer losses nearby is believed, or else the first. Null if they are not the same message.
 */
export function mergeCopies(kept: string, fresh: string): string | null {
  if (kept === fresh) return kept;
  if (Math.max(kept.length, fresh.length) > MOST_MERGED) {
    const isSame = parseNavtex(kept).id !== null && parseNavtex(kept).id === parseNavtex(fresh).id;
    return !isSame ? null : fresh.length - lostIn(fresh) > kept.length - lostIn(kept) ? fresh : kept;
  }
  const [first, second] = [parseNavtex(kept).id, parseNavtex(fresh).id];
  if (first !== null && second !== null && first !== second) return null;
  const columns = align(kept, fresh);
  const isShared = ([i, j]: Column): boolean => i !== null && j !== null;
  const [from, to] = [columns.findIndex(isShared), columns.findLastIndex(isShared)];
  const doubt = (text: string, at: number): number =>
    lostIn(text.slice(Math.max(0, at - NEIGHBOURHOOD), at + NEIGHBOURHOOD));
  let [agreed, differed, inKept, inFresh] = [0, 0, 0, 0];
  const merged = columns.map(([i, j], index) => {
    [inKept, inFresh] = [i ?? inKept, j ?? inFresh];
    const [a, b] = [i === null ? '' : kept[i]!, j === null ? '' : fresh[j]!];
    if (index < from || index > to) return a + b;
    if (a === LOST || b === LOST) return a === LOST ? b : a;
    if (a === b) agreed++;
    else differed++;
    return a === b || doubt(kept, inKept) <= doubt(fresh, inFresh) ? a : b;
  });
  // Stations repeat whole phrases from message to message, so without the identities the texts must be nearly alike.
  const isSame = first !== null && first === second ? agreed > 2 * differed : agreed >= 40 && agreed > 12 * differed;
  return isSame ? merged.join('') : null;
}

export interface TextPosition extends Position {
  /** Where it stands in the text. */
  index: number;
  length: number;
}

const ANGLE = String.raw`\d[\d .,'-]{0,13}?`;
const POSITION = new RegExp(
  String.raw`(?<![\d*]|[\d*][.,-])(${ANGLE})([NS])[\s,/-]{0,4}(?:LONG?\.?\s?)?(${ANGLE})([EW])(?![A-Z])`,
  'g',
);
/** Degrees, minutes and seconds: with a decimal, with signs between them, and run together. */
const FORMS = [
  /^(\d{1,3}(?:\.\d+)?)$/,
  /^(\d{1,3})[- .]{1,2}([0-5]?\d(?:\.\d+)?)$/,
  /^(\d{1,3})[- ]([0-5]\d)[- ]([0-5]\d(?:\.\d+)?)$/,
  /^(\d{2,3})([0-5]\d(?:\.\d+)?)$/,
  /^(\d{2,3})([0-5]\d)([0-5]\d)$/,
];

/** NaN if it is no angle of that size. */
function degreesOf(written: string, most: number): number {
  const plain = written.replaceAll(',', '.').replaceAll(/'+ ?/g, ' ').trim();
  const [, degrees, minutes = 0, seconds = 0] = FORMS.map((form) => form.exec(plain)).find(Boolean) ?? [];
  const size = Number(degrees) + Number(minutes) / 60 + Number(seconds) / 3600;
  return size <= most ? size : NaN;
}

/** Such as `51-23.4N 002-10.5E`, `5123N 00210E`, `51 23 24 N, 2 10 30 E`, `51.4N 2.2E` and `51N 02E`. */
export function positionsIn(text: string): TextPosition[] {
  const positions: TextPosition[] = [];
  const search = new RegExp(POSITION);
  for (let match; (match = search.exec(text)) !== null;) {
    const [whole, latitude = '', northing, longitude = '', easting] = match;
    const latitudeDeg = (northing === 'S' ? -1 : 1) * degreesOf(latitude, 90);
    const longitudeDeg = (easting === 'W' ? -1 : 1) * degreesOf(longitude, 180);
    // A number that stood before the position may have been taken for a part of it. A longitude is written as its
    // latitude is, which tells `FORCE 8 51N 02E` from 8°51'N.
    const isAlike = / \d/.test(latitude) === / \d/.test(longitude);
    if (Number.isNaN(latitudeDeg + longitudeDeg) || !isAlike) search.lastIndex = match.index + 1;
    else positions.push({ latitudeDeg, longitudeDeg, index: match.index, length: whole.length });
  }
  return positions;
}
