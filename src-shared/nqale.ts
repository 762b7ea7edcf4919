// "Not quite ALE", problem D of the 8th South African regional ACM contest: a toy of ALE, with a toy cipher.
import { InputError } from './errors.ts';

/** In the order of their codes, which fill a byte's upper half. */
const COMMANDS = ['TO', 'TIS', 'DATA', 'REP'] as const;
/** Keys 1 to 3, by phase. */
export const NQALE_KEYS = [
  [0x2a, 0x15, 0x2a, 0x22, 0x15, 0x11, 0x1a, 0x2d, 0x25, 0x1e],
  [0x17, 0x2e, 0x15, 0x17, 0x0f, 0x28, 0x2d, 0x1e, 0x3b, 0x2f],
  [0x11, 0x2c, 0x13, 0x0c, 0x23, 0x28, 0x3f, 0x16, 0x07, 0x32],
];
const PHASES = 10;
/** The statement says both "fewer than 10" and "no more than 10". */
export const MOST_SCANNING_WORDS = 10;
const MOST_DIGITS = 3;
const [FEWEST_WORDS, MOST_WORDS] = [3, MOST_SCANNING_WORDS + 3 * MOST_DIGITS];
const END_OF_RECORD = 0xff;

export interface NqaleCall {
  to: string;
  from: string;
  /** 1 to 3. */
  key: number;
  scanningWords: number;
}

export interface NqaleWord {
  command: (typeof COMMANDS)[number];
  digit: number;
}

/** One byte under one guess at the key and the length of the scanning section. */
export interface NqaleStep {
  cipher: number;
  phase: number;
  keyByte: number;
  plain: number;
  /** Null if the plain byte is no word. */
  word: NqaleWord | null;
}

/** The scanning section alternates between phases 0 and 1, and ends on 1. */
function phaseAt(index: number, scanningWords: number): number {
  return index < scanningWords ? (scanningWords - index) % 2 : (index - scanningWords) % PHASES;
}

function addressWords(first: 'TO' | 'TIS', address: string): NqaleWord[] {
  return ([first, 'DATA', 'REP'] as const)
    .slice(0, address.length)
    .map((command, index) => ({ command, digit: Number(address[index]) }));
}

export function wordsOfCall({ to, from, scanningWords }: NqaleCall): NqaleWord[] {
  const called = addressWords('TO', to);
  return [
    ...Array.from({ length: scanningWords }, () => called[0]!),
    ...called,
    ...called,
    ...addressWords('TIS', from),
  ];
}

export function encipher(call: NqaleCall): number[] {
  const { to, from, key, scanningWords } = call;
  const bad = [to, from].find((address) => !/^\d{1,3}$/.test(address));
  if (bad !== undefined) throw new InputError(`"${bad}" is no address: it must be 1 to ${MOST_DIGITS} digits`);
  const keyBytes = NQALE_KEYS[key - 1];
  if (keyBytes === undefined) throw new InputError(`the key must be 1 to ${NQALE_KEYS.length}`);
  if (!Number.isInteger(scanningWords) || scanningWords < 0 || scanningWords > MOST_SCANNING_WORDS)
    throw new InputError(`there must be 0 to ${MOST_SCANNING_WORDS} scanning words`);
  return wordsOfCall(call).map(
    ({ command, digit }, index) =>
      ((COMMANDS.indexOf(command) << 4) | digit) ^ keyBytes[phaseAt(index, scanningWords)]!,
  );
}

export function decipherWith(record: readonly number[], key: number, scanningWords: number): NqaleStep[] {
  return record.map((cipher, index) => {
    const phase = phaseAt(index, scanningWords);
    const keyByte = NQALE_KEYS[key - 1]![phase]!;
    const plain = cipher ^ keyByte;
    const [command, digit] = [COMMANDS[plain >> 4], plain & 0xf];
    return { cipher, phase, keyByte, plain, word: command === undefined || digit > 9 ? null : { command, digit } };
  });
}

/** A guess is right if the call that it suggests enciphers to the record, which checks all of the grammar. */
function callWith(record: readonly number[], key: number, scanningWords: number): NqaleCall | null {
  const words = decipherWith(record, key, scanningWords).map(({ word }) => word);
  if (words.includes(null)) return null;
  const digits = words.map((word) => word!.digit).join('');
  const conclusion = words.findIndex((word) => word!.command === 'TIS');
  if (conclusion < scanningWords + 2) return null;
  const [to, from] = [digits.slice(scanningWords, (scanningWords + conclusion) >> 1), digits.slice(conclusion)];
  if (Math.max(to.length, from.length) > MOST_DIGITS) return null;
  const call = { to, from, key, scanningWords };
  return encipher(call).join() === record.join() ? call : null;
}

export function solutionsOf(record: readonly number[]): NqaleCall[] {
  if (record.length > MOST_WORDS) return [];
  return NQALE_KEYS.flatMap((_, index) =>
    Array.from(
      { length: MOST_SCANNING_WORDS + 1 },
      (__, scanning) => callWith(record, index + 1, scanning) ?? [],
    ).flat(),
  );
}

/** The error's message reads on from the record's name. */
export function onlySolution(record: readonly number[], solutions: NqaleCall[]): NqaleCall {
  if (solutions.length === 1) return solutions[0]!;
  if (solutions.length > 1) {
    const each = solutions.map(({ to, from, key }) => `${from} calls ${to} with key ${key}`);
    throw new InputError(`has ${solutions.length} solutions: ${each.join('; ')}`);
  }
  if (record.length < FEWEST_WORDS || record.length > MOST_WORDS)
    throw new InputError(`has no solution: a call has ${FEWEST_WORDS} to ${MOST_WORDS} words, not ${record.length}`);
  throw new InputError('has no solution: no key makes a legal call of it');
}

export const solve = (record: readonly number[]): NqaleCall => onlySolution(record, solutionsOf(record));

export interface NqaleRecord {
  /** Where it begins, from 1. */
  line: number;
  bytes: number[];
  /** Why it cannot be read. It reads on from the record's name. */
  fault: string | null;
}

export function* parseRecords(text: string): Generator<NqaleRecord> {
  let record: NqaleRecord | null = null;
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    for (const [token] of line.matchAll(/\S+/g)) {
      record ??= { line: index + 1, bytes: [], fault: null };
      const byte = /^(0x)?[\da-f]{1,2}$/i.test(token) ? Number.parseInt(token, 16) : null;
      if (byte === null) record.fault ??= `holds ${JSON.stringify(token.slice(0, 20))}, which is no hexadecimal byte`;
      else if (byte !== END_OF_RECORD) record.bytes.push(byte);
      else {
        yield record;
        record = null;
      }
    }
  }
  if (record !== null) yield { ...record, fault: record.fault ?? 'does not end with 0xff' };
}

export function formatRecord(record: readonly number[]): string {
  return [...record, END_OF_RECORD].map((byte) => `0x${byte.toString(16).padStart(2, '0')}`).join(' ');
}

/** With the blank line that follows each record. */
export function formatCall(call: NqaleCall): string {
  return `${wordsOfCall(call)
    .map(({ command, digit }) => `${command.padEnd(4)} ${digit}\n`)
    .join('')}\n`;
}
