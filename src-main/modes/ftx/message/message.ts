// Text to 77 bits and back, for every type of the paper's Table 1.
import { InputError } from '../../../../src-shared/errors.ts';
import type { Payload } from './bits.ts';
import { CallBook } from './call-book.ts';
import { bracketedCall } from './call-field.ts';
import { euVhf, fieldDay, roundup } from './contests.ts';
import { dxpedition } from './dxpedition.ts';
import type { Message } from './message-type.ts';
import { nonstandard } from './nonstandard.ts';
import { portable, standard } from './standard.ts';
import { freeText, telemetry } from './unstructured.ts';

/** Text that fits several types is sent as the first, as WSJT-X does. */
const TYPES = [standard, portable, nonstandard, dxpedition, fieldDay, roundup, euVhf, telemetry, freeText];

export interface PackedMessage extends Message {
  payload: Payload;
}

/** Null for bits that are no message: an unassigned type, or a field out of range. */
export function unpackMessage(payload: Payload, book: CallBook): Message | null {
  for (const type of TYPES) {
    const message = type.unpack(payload, book);
    if (message !== null) return message;
  }
  return null;
}

function tidy(typed: string): string {
  return typed.toUpperCase().trim().split(/\s+/).join(' ');
}

/** Null unless the other end would read exactly this text: nothing is ever cut short or rounded. */
export function tryPackMessage(typed: string): PackedMessage | null {
  const text = tidy(typed);
  const [first = '', second = ''] = text.split(' ').flatMap((word) => bracketedCall(word) ?? []);
  const book = new CallBook();
  book.prefer(first, second);
  // With nothing after it, WSJT-X spells out a sender's /P or /R call, which receivers can then hash.
  const types = /^\S+ \S+\/[PR]$/.test(text) ? [nonstandard, ...TYPES] : TYPES;
  for (const type of types) {
    const payload = type.pack(text);
    const message = payload === null ? null : type.unpack(payload, book);
    if (payload !== null && message?.text === text) return { ...message, payload };
  }
  return null;
}

export function packMessage(typed: string): PackedMessage {
  const message = tryPackMessage(typed);
  if (message !== null) return message;
  const text = tidy(typed);
  if (text === '') throw new InputError('The message is empty');
  const stranger = /[^ 0-9A-Z+\-./?<>;]/u.exec(text)?.[0];
  if (stranger !== undefined) throw new InputError(`"${text}" cannot be sent: the alphabet has no "${stranger}"`);
  throw new InputError(
    `"${text}" cannot be sent: it fits no message type, and free text is at most 13 of A-Z, 0-9, space and + - . / ?`,
  );
}
