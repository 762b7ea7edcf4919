// A frame (A.5.2.5): the called address, messages and the conclusion, to words and back.
import type { AleFrame } from '../../../src-shared/ale.ts';
import { addressOf, addressWords, isLastWord, MOST_ADDRESS_WORDS } from './addresses.ts';
import { messageWords, readMessages, type SentMessage } from './messages.ts';
import { extensionAt, isBasic38, isExtension, isUnder, textOf, type Preamble, type Slot } from './word.ts';

export interface SentFrame extends AleFrame {
  messages: SentMessage[];
  conclusion: NonNullable<AleFrame['conclusion']>;
}

/** Ts is two words for each channel that the other station scans. */
export const scanningWordsFor = (channels: number): number => (channels > 1 ? 2 * channels : 0);

/** Each address twice. One that directly follows another's TO goes under REP. */
function leadingCall(addresses: string[]): number[] {
  const words: number[] = [];
  for (const address of [...addresses, ...addresses])
    words.push(...addressWords(addresses.length > 1 && isUnder(words.at(-1), 'TO') ? 'REP' : 'TO', address));
  return words;
}

/** A call or a sound lasts `scanningWords` longer, or a little more, for the sake of stations that scan. */
export function frameWords({ to, from, messages, conclusion }: SentFrame, scanningWords = 0): number[] {
  const ending = addressWords(conclusion.kind, conclusion.address);
  const repeated = (words: number[], copies: number): number[] => Array.from({ length: copies }, () => words).flat();
  if (to[0] === undefined) return repeated(ending, 2 + Math.ceil(scanningWords / ending.length));
  return [
    ...repeated(addressWords('TO', to[0]).slice(0, 1), scanningWords),
    ...leadingCall(to),
    ...(from === null ? [] : addressWords('FROM', from)),
    ...messageWords(messages),
    ...ending,
  ];
}

/** The address that begins at `start`, as far as it was heard without a break. */
function unbrokenAddress(slots: Slot[], start: number): number[] {
  const words = [slots[start]!];
  while (words.length < MOST_ADDRESS_WORDS && !words.some(isLastWord)) {
    const next = slots[start + words.length];
    if (!isUnder(next, extensionAt(words.length)) || !isBasic38(next!)) break;
    words.push(next!);
  }
  return words;
}

/** Whether a sound has shown where its address ends. */
export function isWholeSound(slots: Slot[]): boolean {
  return slots.some((slot, index) => {
    if (slot === null || slot !== slots[0]) return false;
    const words = unbrokenAddress(slots, index);
    return words.some(isLastWord) || words.length === MOST_ADDRESS_WORDS || slots[index + words.length] === slot;
  });
}

interface Copies {
  /** Each once, without those that only begin another. */
  addresses: Slot[][];
  /** Where the last word that belongs to them ends. */
  end: number;
}

/** The addresses in a stretch that repeats them, where any copy may be cut short by the scanning call or by a fade. */
function readCopies(slots: Slot[], isFirst: (index: number) => boolean): Copies {
  const copies: number[][] = [];
  const strays: number[] = [];
  let end = 0;
  for (let index = 0; index < slots.length; index++) {
    if (isFirst(index)) {
      const copy = unbrokenAddress(slots, index);
      copies.push(copy);
      end = index + copy.length;
      index = end - 1;
    } else if (slots[index] !== null) strays.push(index);
  }
  const texts = copies.map((words) => words.map(textOf).join(''));
  const countOf = (text: string): number => texts.filter((other) => other.startsWith(text.slice(0, 3))).length;
  const most = Math.max(...texts.map(countOf));
  const addresses: Slot[][] = copies.filter((_, index) => {
    const text = texts[index]!;
    const isPart = texts.some((other, at) => other.startsWith(text) && (other !== text || at < index));
    // Every address is sent twice, so one that came once beside another that came often was misread.
    return !isPart && (countOf(text) > 1 || most <= 2);
  });
  for (const index of strays) {
    const word = slots[index]!;
    if (addresses.some((words) => words.includes(word))) end = Math.max(end, index + 1);
    else if (addresses.length === 1 && isBasic38(word) && isExtension(word) && index - end < MOST_ADDRESS_WORDS) {
      const words = addresses[0]!;
      if (index >= end && strays.length > MOST_ADDRESS_WORDS) continue;
      if (words.at(-1) !== null && !isLastWord(words.at(-1)!)) words.push(null);
    }
  }
  return { addresses, end };
}

function readCalled(section: Slot[]): Copies {
  // In a group call, REP after TO or THRU begins another address.
  const isFirst = (index: number): boolean =>
    isUnder(section[index], 'TO', 'THRU') ||
    (isUnder(section[index], 'REP') && isUnder(section[index - 1], 'TO', 'THRU'));
  return readCopies(section, isFirst);
}

function readConclusion(section: Slot[]): AleFrame['conclusion'] {
  const [first = null] = section;
  if (first === null) return null;
  const kind = isUnder(first, 'TIS') ? 'TIS' : 'TWAS';
  // A single copy shows each word in its place.
  if (!section.includes(first, 1)) return { kind, address: addressOf(section.slice(0, MOST_ADDRESS_WORDS)) };
  return { kind, address: addressOf(readCopies(section, (index) => section[index] === first).addresses[0]!) };
}

/** The words may stop anywhere, so that a frame can be read while it is still coming. */
export function readFrame(slots: Slot[]): AleFrame {
  const firstUnder = (...preambles: Preamble[]): number => {
    const index = slots.findIndex((slot) => isUnder(slot, ...preambles));
    return index === -1 ? slots.length : index;
  };
  const conclusion = firstUnder('TIS', 'TWAS');
  const body = firstUnder('FROM', 'CMD', 'TIS', 'TWAS');
  const called = readCalled(slots.slice(0, body));
  const from = isUnder(slots[body], 'FROM') ? unbrokenAddress(slots, body) : [];
  // Words that are left over before the first command are a message that has lost its own.
  const leftOver = slots.slice(called.end, body);
  const firstLeft = leftOver.findIndex((slot) => slot !== null);
  const isCutShort = called.addresses.some((words) => words.includes(null));
  const hasLostCommand = firstLeft > 0 && !isCutShort && leftOver.every((slot) => slot === null || isExtension(slot));
  const start = hasLostCommand && from.length === 0 ? called.end + firstLeft - 1 : body + from.length;
  return {
    to: called.addresses.map(addressOf),
    from: from.length === 0 ? null : addressOf(from),
    messages: readMessages(slots.slice(start, conclusion)),
    conclusion: readConclusion(slots.slice(conclusion)),
  };
}
