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

/** For each slot, which of an address's words it holds; null past the last copy. */
type Layout = (index: number) => number | null;

/** The address whose copies lie like that, unless the slots say otherwise. */
function fill(slots: Slot[], first: number, length: number, layout: Layout): Slot[] | null {
  const words = Array.from({ length }, (_, place): Slot => (place === 0 ? first : null));
  const fits = slots.every((slot, index) => {
    const place = layout(index);
    if (slot === null || place === null) return slot === null;
    if (place > 0 && !(isUnder(slot, extensionAt(place)) && isBasic38(slot))) return false;
    return (words[place] ??= slot) === slot;
  });
  return fits && words.slice(0, -1).every((word) => word === null || !isLastWord(word)) ? words : null;
}

/** Where no copy came whole, the pieces may still fit together in just one way. */
function pieceTogether(slots: Slot[], known: number[], layoutsOf: (length: number) => Layout[]): Slot[] {
  for (let length = known.length + 1; length <= MOST_ADDRESS_WORDS; length++) {
    const [one, ...others] = layoutsOf(length)
      .map((layout) => fill(slots, known[0]!, length, layout))
      .filter((words) => words !== null);
    if (one !== undefined) return others.every((words) => words.join() === one.join()) ? one : [...known, null];
  }
  return known;
}

/** The addresses in a stretch that repeats them, where any copy may be cut short by the scanning call or by a fade. */
function readCopies(slots: Slot[], starts: number[], layoutsOf: (length: number) => Layout[]): Slot[][] {
  const copies = starts.map((start) => unbrokenAddress(slots, start));
  const texts = copies.map((words) => words.map(textOf).join(''));
  const counts = Map.groupBy(texts, (text) => text.slice(0, 3));
  const most = Math.max(...[...counts.values()].map(({ length }) => length));
  const distinct = [...new Set(texts)].filter(
    // Every address is sent twice, so one that came once beside another that came often was misread.
    (text) => counts.get(text.slice(0, 3))!.length > 1 || most <= 2,
  );
  const addresses = distinct
    .filter((text) => !distinct.some((other) => other !== text && other.startsWith(text)))
    .map((text) => copies[texts.indexOf(text)]!);
  const [only, other] = addresses;
  if (only === undefined || other !== undefined) return addresses;
  const hasStrays = slots.some((slot) => slot !== null && isExtension(slot) && !only.includes(slot));
  return [hasStrays ? pieceTogether(slots, only, layoutsOf) : only];
}

const indicesOf = (slots: Slot[], passes: (index: number) => boolean): number[] => [...slots.keys()].filter(passes);

/** `end` is where the last of their words ends. */
function readCalled(section: Slot[]): { addresses: Slot[][]; end: number } {
  // In a group call, REP after TO or THRU begins another address.
  const starts = indicesOf(section, (index) =>
    isUnder(section[isUnder(section[index], 'REP') ? index - 1 : index], 'TO', 'THRU'),
  );
  // The leading call may have begun at any slot, or just before the first.
  const addresses = readCopies(section, starts, (length) =>
    Array.from({ length: Math.max(0, section.length - length + 1) }, (_, shifted): Layout => {
      const start = shifted - length;
      return (index) => (index >= start + 2 * length ? null : Math.max(0, index - start) % length);
    }),
  );
  const lastStart = starts.at(-1) ?? 0;
  const last = section.findLastIndex(
    (slot, index) =>
      index <= lastStart ||
      (slot !== null && addresses.some((words) => words.includes(slot) && index < lastStart + 2 * words.length)),
  );
  const isCutShort = addresses.some((words) => words.includes(null));
  return { addresses, end: isCutShort ? section.length : last + 1 };
}

function readConclusion(section: Slot[]): AleFrame['conclusion'] {
  const [first = null] = section;
  if (first === null) return null;
  const starts = indicesOf(section, (index) => section[index] === first);
  // A single copy shows each word in its place.
  const words =
    starts.length === 1
      ? section.slice(0, MOST_ADDRESS_WORDS)
      : readCopies(section, starts, (length) => [(index) => index % length])[0]!;
  return { kind: isUnder(first, 'TIS') ? 'TIS' : 'TWAS', address: addressOf(words) };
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
  const hasLostCommand = firstLeft > 0 && leftOver.every((slot) => slot === null || isExtension(slot));
  const start = hasLostCommand && from.length === 0 ? called.end + firstLeft - 1 : body + from.length;
  return {
    to: called.addresses.map(addressOf),
    from: from.length === 0 ? null : addressOf(from),
    messages: readMessages(slots.slice(start, conclusion)),
    conclusion: readConclusion(slots.slice(conclusion)),
  };
}
