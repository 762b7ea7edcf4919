// Addresses (A.5.2.4): from their words, and whom they mean.
import type { AleCallKind, AleSettings } from '../../../src-shared/ale.ts';
import { LOST_WORD } from './messages.ts';
import { fieldWords, textOf, type Preamble, type Slot } from './word.ts';

export const MOST_ADDRESS_WORDS = 5;
/** Everyone in the present link. */
export const IN_LINK = '?@?';

export const addressWords = (first: Preamble, address: string): number[] => fieldWords(first, address, '@');
/** Nothing of the address can follow this word. */
export const isLastWord = (word: number): boolean => textOf(word).includes('@');

export function addressOf(words: Slot[]): string {
  const text = words.map((word) => (word === null ? LOST_WORD : textOf(word))).join('');
  return text.startsWith('@') ? text : text.replace(/@+$/, '');
}

/** `?` stands for any one character. */
function fits(pattern: string, address: string): boolean {
  return (
    pattern.length === address.length &&
    pattern.split('').every((character, index) => character === '?' || character === address[index])
  );
}

/** The kind of call that a special address makes, whoever hears it. */
export function specialKind(address: string): 'all' | 'any' | null {
  if (/^@[^@]@$/.test(address)) return 'all';
  return /^@.[^@]$/.test(address) ? 'any' : null;
}

const netsOf = ({ address, nets }: AleSettings): string[] =>
  nets.filter(({ members }) => members.includes(address)).map((net) => net.address);

/** How that called address calls this station, if it does. */
export function callKind(called: string, settings: AleSettings): AleCallKind | null {
  const { address } = settings;
  const special = specialKind(called);
  if (special !== null) {
    const ending = called.replaceAll('@', '');
    return fits(ending, address.slice(-ending.length)) ? special : null;
  }
  if (called === address) return 'individual';
  if (netsOf(settings).includes(called)) return 'net';
  // Several stations may fit, so they answer as in an AnyCall.
  return fits(called, address) ? 'any' : null;
}

/** A scanning call holds only the first three characters. */
export function mayCall(beginning: string, settings: AleSettings): boolean {
  if (specialKind(beginning) !== null) return callKind(beginning, settings) !== null;
  return [settings.address, ...netsOf(settings)].some((own) => fits(beginning.slice(0, 3), own.slice(0, 3)));
}
