// The message section of a frame: AMD (A.5.7.2), LQA (A.5.4.2), DTM (A.5.7.3) and its CRC (A.5.6.1).
import { LOST, type AleMessage } from '../../../src-shared/ale.ts';
import { fieldWords, isExpanded64, isUnder, preambleOf, textOf, withPreamble, type Slot } from './word.ts';

const [LQA, DTM] = ['a', 'd'];
/** The top byte of a CRC word, without its preamble. */
const CRC_MARK = 0b11110;
const CRC_POLYNOMIAL = 0x1021;
const [NO_MULTIPATH, NO_FIGURE] = [7, 31];
export const LOST_WORD = LOST.repeat(3);

const isCrc = (word: number): boolean => ((word >> 16) & 0x1f) === CRC_MARK;
/** Other commands begin with a character from 0x60 up. */
export const isAmd = (word: number): boolean => textOf(word) < '`';

export function crcOf(words: readonly number[]): number {
  let register = 0xffff;
  for (const word of words) {
    for (let bit = 23; bit >= 0; bit--)
      register = ((register << 1) & 0xffff) ^ (((register >> 15) ^ (word >> bit)) & 1 ? CRC_POLYNOMIAL : 0);
  }
  return register ^ 0xffff;
}

export type SentMessage = Extract<AleMessage, { kind: 'amd' | 'lqa' }>;

function wordsOf(message: SentMessage): number[] {
  if (message.kind === 'amd') return fieldWords('CMD', message.text, ' ');
  const { wantsReport, multipathMs, sinadDb, ber } = message;
  const figures = ((multipathMs ?? NO_MULTIPATH) << 10) | ((sinadDb ?? NO_FIGURE) << 5) | (ber ?? NO_FIGURE);
  return [withPreamble('CMD', (LQA.charCodeAt(0) << 14) | (Number(wantsReport) << 13) | figures)];
}

/** A command directly after a CMD word goes under REP (figure A-16). */
export function messageWords(messages: readonly SentMessage[]): number[] {
  const words: number[] = [];
  for (const [first, ...rest] of messages.map(wordsOf)) {
    const followsCommand = isUnder(words.at(-1), 'CMD');
    words.push(followsCommand ? withPreamble('REP', first!) : first!, ...rest);
  }
  return words;
}

function readLqa(word: number): AleMessage {
  const field = (shift: number, none: number): number | null =>
    ((word >> shift) & none) === none ? null : (word >> shift) & none;
  const wantsReport = ((word >> 13) & 1) === 1;
  return {
    kind: 'lqa',
    wantsReport,
    multipathMs: field(10, NO_MULTIPATH),
    sinadDb: field(5, NO_FIGURE),
    ber: field(0, NO_FIGURE),
  };
}

function readAmd(field: Slot[]): AleMessage {
  const text = field.map((word) => (word !== null && isExpanded64(word) ? textOf(word) : LOST_WORD)).join('');
  return { kind: 'amd', text: text.trimEnd() };
}

/** Where each command begins. Words whose command was lost count as one. */
function commandStarts(section: Slot[]): number[] {
  const starts: number[] = [];
  section.forEach((word, index) => {
    const preamble = word === null ? null : preambleOf(word);
    const [start, before] = [starts.at(-1), section[index - 1] ?? null];
    const isRepeated = preamble === 'REP' && before !== null && preambleOf(before) === 'CMD';
    const command = start === undefined ? null : section[start]!;
    const followsLqa = command !== null && textOf(command).startsWith(LQA);
    if (start === undefined || preamble === 'CMD' || isRepeated || followsLqa) starts.push(index);
  });
  return starts;
}

/** `section` runs from the first command to the conclusion. */
export function readMessages(section: Slot[]): AleMessage[] {
  const starts = commandStarts(section);
  const messages: AleMessage[] = [];
  for (let index = 0; index < starts.length; index++) {
    const [start, end] = [starts[index]!, starts[index + 1] ?? section.length];
    const field = section.slice(start, end);
    const command = field[0] ?? null;
    if (command === null) {
      const heard = field.filter((word) => word !== null);
      if (heard.length > 0) messages.push(heard.every(isExpanded64) ? readAmd(field) : { kind: 'other', words: field });
    } else if (isAmd(command)) messages.push(readAmd(field));
    else if (textOf(command).startsWith(LQA)) messages.push(readLqa(command));
    else if (textOf(command).startsWith(DTM) && field.length > 1) {
      const next = section[end] ?? null;
      const crc = next !== null && isCrc(next) ? next & 0xffff : null;
      const holds = (words: Slot[]): boolean => words.every((word) => word !== null) && crcOf(words) === crc;
      const text = field.slice(1).map((word) => (word === null ? LOST_WORD : textOf(word)));
      const isIntact = holds(section.slice(0, end)) || holds(field);
      messages.push({ kind: 'dtm', text: text.join('').replaceAll('\0', ''), crc, isIntact });
      if (crc !== null) index++;
    } else messages.push({ kind: 'other', words: field });
  }
  return messages;
}
