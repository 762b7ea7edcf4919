// Types 1 and 2: `K1ABC/R W9XYZ R EN37` and `G4ABC/P PA9XYZ -11`.
import { formatReport, type Content } from '../../../../src-shared/ftx.ts';
import { DIGITS, fromDigits, joinFields, LETTERS, splitFields, toDigits, type Payload } from './bits.ts';
import type { CallBook } from './call-book.ts';
import { packCallOrHash, packToken, plainField, unpackCallField, type CallField } from './call-field.ts';
import { directedMessage, type Message, type MessageType } from './message-type.ts';

export const STANDARD_LAYOUT = { to: 28, toSuffix: 1, from: 28, fromSuffix: 1, roger: 1, g15: 15, i3: 3 } as const;
export const GRID4_PLACES: readonly string[] = [LETTERS.slice(0, 18), LETTERS.slice(0, 18), DIGITS, DIGITS];

// The values of g15 above the 32 400 grid squares.
const GRID_COUNT = 32_400;
const WORDS = ['', 'RRR', 'RR73', '73'] as const;
const REPORT_ZERO = GRID_COUNT + 35;
/** Reports below −30 dB are sent this much higher, above +50. */
const LOW_REPORT_SHIFT_DB = 101;
const MAX_REPORT_DB = 50;

const FORM = /^(CQ (?:[0-9]{3}|[A-Z]{1,4})|\S+) (\S+)(?: (.+))?$/;

interface Ending {
  roger: boolean;
  g15: number;
}

function packEnding(text: string): Ending | null {
  // This takes in RR73, which WSJT-X sends as the grid square of that name.
  const grid = /^(R )?([A-R]{2}[0-9]{2})$/.exec(text);
  if (grid) return { roger: grid[1] !== undefined, g15: Number(fromDigits(grid[2]!, GRID4_PLACES)) };
  const word = WORDS.findIndex((known) => known === text);
  if (word >= 0) return { roger: false, g15: GRID_COUNT + 1 + word };
  const report = /^(R)?([+-][0-9]{2})$/.exec(text);
  const reportDb = Number(report?.[2]);
  if (!report || Math.abs(reportDb) > MAX_REPORT_DB) return null;
  return { roger: report[1] !== undefined, g15: REPORT_ZERO + reportDb + (reportDb < -30 ? LOW_REPORT_SHIFT_DB : 0) };
}

function unpackEnding({ roger, g15 }: Ending): { text: string; content: Content } | null {
  if (g15 < GRID_COUNT) {
    const grid = toDigits(BigInt(g15), GRID4_PLACES)!;
    if (grid === 'RR73') return roger ? null : { text: grid, content: { kind: grid } };
    if (!roger) return { text: grid, content: { kind: 'call', grid } };
    return { text: `R ${grid}`, content: { kind: 'contest', roger, exchange: grid, grid } };
  }
  const word = WORDS[g15 - GRID_COUNT - 1];
  if (word !== undefined) {
    return roger ? null : { text: word, content: word === '' ? { kind: 'call', grid: null } : { kind: word } };
  }
  const sentDb = g15 - REPORT_ZERO;
  if (sentDb < -30 || sentDb > LOW_REPORT_SHIFT_DB - 31) return null;
  const reportDb = sentDb > MAX_REPORT_DB ? sentDb - LOW_REPORT_SHIFT_DB : sentDb;
  return { text: (roger ? 'R' : '') + formatReport(reportDb), content: { kind: 'report', roger, reportDb } };
}

function standardType(i3: number, suffix: '/R' | '/P'): MessageType {
  const bare = (word: string): string => (word.endsWith(suffix) ? word.slice(0, -2) : word);

  function withSuffix(field: CallField | null, flag: number): CallField | null {
    if (field === null || flag === 0) return field;
    return field.kind === 'plain' ? plainField(field.text + suffix) : null;
  }

  return {
    pack(text: string): Payload | null {
      const [, toWord = '', fromWord = '', endingText = ''] = FORM.exec(text) ?? [];
      const to = packToken(toWord) ?? packCallOrHash(bare(toWord));
      const from = packCallOrHash(bare(fromWord));
      const ending = packEnding(endingText);
      if (to === null || from === null || ending === null) return null;
      const [toSuffix, fromSuffix] = [toWord.endsWith(suffix), fromWord.endsWith(suffix)];
      return joinFields(STANDARD_LAYOUT, { to, toSuffix, from, fromSuffix, ...ending, i3 });
    },

    unpack(payload: Payload, book: CallBook): Message | null {
      const fields = splitFields(STANDARD_LAYOUT, payload);
      if (fields.i3 !== i3) return null;
      const to = withSuffix(unpackCallField(fields.to, 'to', book), fields.toSuffix);
      const from = withSuffix(unpackCallField(fields.from, 'from', book), fields.fromSuffix);
      const ending = unpackEnding({ roger: fields.roger === 1, g15: fields.g15 });
      if (to === null || from === null || ending === null) return null;
      if (to.kind !== 'token' || to.text === 'DE') return directedMessage(to, from, [ending.text], ending.content);
      // WSJT-X refuses a CQ from a hashed call, or with a report or a sign-off.
      if (from.kind === 'hashed' || ending.content.kind !== 'call') return null;
      return directedMessage(to, from, [ending.text], { kind: 'cq', grid: ending.content.grid });
    },
  };
}

export const standard: MessageType = standardType(1, '/R');
export const portable: MessageType = standardType(2, '/P');
