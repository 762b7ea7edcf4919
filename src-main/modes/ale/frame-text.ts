// A frame as one line of text, and back.
import {
  checkedAddress,
  checkedAmd,
  hexWord,
  isOwnAddress,
  LOST,
  type AleFrame,
  type AleMessage,
} from '../../../src-shared/ale.ts';
import { InputError } from '../../../src-shared/errors.ts';
import type { SentFrame } from './frame.ts';
import { messageWords, readMessages, type SentMessage } from './messages.ts';

/** On one line, and harmless to a terminal. */
const quoted = (text: string): string => JSON.stringify(text).replaceAll('\u007F', String.raw`\u007f`);

function formatMessage(message: AleMessage): string {
  if (message.kind === 'amd') return `AMD "${message.text}"`;
  if (message.kind === 'lqa') return `LQA ${hexWord(messageWords([message])[0]!)}`;
  if (message.kind === 'other')
    return `CMD ${message.words.map((word) => (word === null ? LOST.repeat(6) : hexWord(word))).join(' ')}`;
  const crc = message.crc === null ? 'LOST' : `${hexWord(0xde0000 | message.crc)} ${message.isIntact ? 'OK' : 'BAD'}`;
  return `DTM ${quoted(message.text)} CRC ${crc}`;
}

export function formatFrame({ to, from, messages, conclusion }: AleFrame): string {
  return [
    ...to.map((address) => `TO ${address}`),
    ...(from === null ? [] : [`FROM ${from}`]),
    ...messages.map(formatMessage),
    ...(conclusion === null ? [] : [`${conclusion.kind} ${conclusion.address}`]),
  ].join(' ');
}

const FRAME = /^(?:TO +(\S+) +(?:FROM +(\S+) +)?(?:LQA +(D8[4-7][\dA-F]{3}) +)?(?:AMD (.+) +)?)?(TIS|TWAS) +(\S+)$/is;

function ownAddress(text: string): string {
  if (isOwnAddress(checkedAddress(text))) return text.toUpperCase();
  throw new InputError(`"${text}" cannot be a sender's address: it must be letters and digits`);
}

export function parseFrame(text: string): SentFrame {
  const [, to, from, lqa, amd, kind, address] = FRAME.exec(text.trim()) ?? [];
  if (kind === undefined)
    throw new InputError('an ALE frame is [TO address [FROM address] [LQA hex] [AMD "text"]] TIS|TWAS address');
  const messages: SentMessage[] = readMessages(lqa === undefined ? [] : [Number.parseInt(lqa, 16)]).filter(
    (message) => message.kind === 'lqa',
  );
  if (amd !== undefined) messages.push({ kind: 'amd', text: checkedAmd(amd.trim().replace(/^"(.*)"$/s, '$1')) });
  if (from !== undefined && messages.length === 0) throw new InputError('FROM may only come before a message');
  return {
    to: to === undefined ? [] : [checkedAddress(to)],
    from: from === undefined ? null : ownAddress(from),
    messages,
    conclusion: { kind: kind.toUpperCase() === 'TIS' ? 'TIS' : 'TWAS', address: ownAddress(address!) },
  };
}
