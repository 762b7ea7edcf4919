import type { Content, Exchange } from '../../../../src-shared/ftx.ts';
import type { Payload } from './bits.ts';
import type { CallBook } from './call-book.ts';
import type { CallField } from './call-field.ts';

export interface Message {
  text: string;
  exchanges: Exchange[];
  /** The calls that were sent in full, which later messages may name by their hash. */
  spelledCalls: string[];
}

/** One row of the paper's Table 1. Both functions give null for what is not a message of this type. */
export interface MessageType {
  pack(text: string): Payload | null;
  unpack(payload: Payload, book: CallBook): Message | null;
}

export function spelledCalls(fields: CallField[]): string[] {
  return fields.filter((field) => field.kind === 'plain').map((field) => field.text);
}

/** The usual form: addressee, sender, then the rest. Empty words are left out. */
export function directedMessage(to: CallField, from: CallField, rest: string[], content: Content): Message {
  return {
    text: [to.text, from.text, ...rest].filter((word) => word !== '').join(' '),
    exchanges: [{ from: from.call, to: to.call, content }],
    spelledCalls: spelledCalls([to, from]),
  };
}
