// How surprising a message is, in bits: −log2 of the chance that a signal on the band carries it. The figures are
// round guesses at ordinary traffic; they only need to tell a likely message from 77 random bits.
import { isCallsign, isStandardCall } from '../../../../src-shared/callsign.ts';
import type { Content } from '../../../../src-shared/ftx.ts';
import { bitsAt, PAYLOAD_BITS, type Payload } from '../message/bits.ts';
import type { Message } from '../message/message-type.ts';

/** For the addressee, the sender, and the rest. */
export type Surprise = [number, number, number];

/** What a call costs that is expected in this place, and the grid that it is known to send. */
export interface Expectations {
  to: (call: string) => number | undefined;
  from: (call: string) => number | undefined;
  grid: (call: string) => string | undefined;
}

const LETTER_BITS = Math.log2(26);
const HASH_BITS = 22 + 5;
/** Contests, free text and telemetry are together about one message in 250. */
const RARE_TYPE_BITS = 8;

function standardCallBits(call: string): number {
  const [, prefix = '', suffix = ''] = /^(.+)[0-9]([A-Z]+)$/.exec(call) ?? [];
  const suffixBits = suffix.length * LETTER_BITS + ([4, 1.7, 0.7][suffix.length - 1] ?? 0);
  // The single letters that the ITU has given to whole countries.
  const prefixBits = /^[BFGIKMNRW]$/.test(prefix) ? 5 : /^[A-Z]{2}$/.test(prefix) ? 9.5 : prefix.length === 2 ? 12 : 16;
  return prefixBits + Math.log2(10) + suffixBits;
}

function callBits(word: string, call: string | null, expected: Expectations['to']): number {
  const known = call === null ? undefined : expected(call);
  if (known !== undefined) return known;
  if (call === null || word.startsWith('<')) return HASH_BITS;
  if (isStandardCall(call)) return standardCallBits(call);
  // Rovers work VHF contests, and a false decode has the flag set every other time.
  return standardCallBits(call.slice(0, -2)) + (call.endsWith('/R') ? 12 : 7);
}

function contentBits(content: Content, knownGrid: string | undefined): number {
  if (content.kind === 'report') return Math.abs(content.reportDb + 5) <= 20 ? 7 : 13;
  if (content.kind === 'contest') return 15 + RARE_TYPE_BITS;
  if (!('grid' in content)) return 4;
  if (content.grid === null) return 6;
  if (knownGrid !== undefined) return content.grid === knownGrid ? 1.5 : 24;
  // Hardly anyone lives south of 60° S or north of 70° N.
  return /^.[A-CQR]/.test(content.grid) ? 22 : 15;
}

function cqBits(words: string[]): number {
  const [first, modifier = ''] = words;
  if (first !== 'CQ') return 12;
  if (!/^(?:[A-Z]{1,4}|[0-9]{3})$/.test(modifier)) return 1.7;
  return modifier === 'DX' ? 5.5 : 7 + modifier.length * 3.5;
}

function spread(bits: number): Surprise {
  return [(29 * bits) / PAYLOAD_BITS, (29 * bits) / PAYLOAD_BITS, (19 * bits) / PAYLOAD_BITS];
}

export function surpriseOf(payload: Payload, message: Message, expected: Expectations): Surprise {
  const i3 = Number(bitsAt(payload, PAYLOAD_BITS - 3, 3));
  const [exchange] = message.exchanges;
  if (i3 === 4 && message.spelledCalls.every(isCallsign)) {
    return spread(6 + (exchange?.content.kind === 'cq' ? 12 : 15) + 5.3 * message.spelledCalls[0]!.length);
  }
  if (exchange === undefined || (i3 !== 1 && i3 !== 2)) return spread(PAYLOAD_BITS - 3 + RARE_TYPE_BITS);
  const words = message.text.split(' ');
  const { to, from, content } = exchange;
  const isToken = content.kind === 'cq' || words[0] === 'DE';
  // Type 2 exists for /P calls.
  const oddType = i3 === 2 && !message.text.includes('/P') ? 12 : 0;
  return [
    isToken ? cqBits(words) : 0.5 + callBits(words[0]!, to, expected.to),
    to !== null && to === from ? 40 : callBits(isToken ? '' : words[1]!, from, expected.from),
    contentBits(content, expected.grid(from ?? '')) + oddType,
  ];
}
