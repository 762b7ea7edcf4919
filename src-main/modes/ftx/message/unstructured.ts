// Free text (0.0) and telemetry (0.5): 71 bits that name no station.
import {
  bitsAt,
  DIGITS,
  fromDigits,
  joinFields,
  LETTERS,
  places,
  splitFields,
  toDigits,
  type Payload,
} from './bits.ts';
import type { Message, MessageType } from './message-type.ts';

const LAYOUT = { body: 71, n3: 3, i3: 3 } as const;
const FREE_TEXT_LENGTH = 13;
const FREE_TEXT_PLACES = places(FREE_TEXT_LENGTH, ` ${DIGITS}${LETTERS}+-./?`);

function bodyOf(payload: Payload, n3: number): bigint | null {
  const fields = splitFields(LAYOUT, payload);
  return fields.i3 === 0 && fields.n3 === n3 ? bitsAt(payload, 0, LAYOUT.body) : null;
}

export const freeText: MessageType = {
  pack(text: string): Payload | null {
    if (text.length > FREE_TEXT_LENGTH || !/^[ 0-9A-Z+\-./?]+$/.test(text)) return null;
    return joinFields(LAYOUT, { body: fromDigits(text.padStart(FREE_TEXT_LENGTH), FREE_TEXT_PLACES), n3: 0, i3: 0 });
  },

  unpack(payload: Payload): Message | null {
    const body = bodyOf(payload, 0);
    const text = body === null ? '' : (toDigits(body, FREE_TEXT_PLACES)?.trim() ?? '');
    return text === '' ? null : { text, exchanges: [], spelledCalls: [] };
  },
};

export const telemetry: MessageType = {
  pack(text: string): Payload | null {
    if (!/^[0-7]?[0-9A-F]{1,17}$/.test(text)) return null;
    return joinFields(LAYOUT, { body: BigInt(`0x${text}`), n3: 5, i3: 0 });
  },

  unpack(payload: Payload): Message | null {
    const body = bodyOf(payload, 5);
    return body === null ? null : { text: body.toString(16).toUpperCase(), exchanges: [], spelledCalls: [] };
  },
};
