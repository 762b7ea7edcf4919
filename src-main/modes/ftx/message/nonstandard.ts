// Type 4: `<W9XYZ> PJ4/K1ABC RRR` and `CQ YW18FIFA`.
import { isCallsign, MAX_CALL_LENGTH } from '../../../../src-shared/callsign.ts';
import { bitsAt, fromDigits, joinFields, splitFields, toDigits, type Payload } from './bits.ts';
import { hashCall, LONG_CALL_PLACES, type CallBook } from './call-book.ts';
import { bracketedCall, hashedField, plainField } from './call-field.ts';
import { directedMessage, type Message, type MessageType } from './message-type.ts';

const LAYOUT = { hash: 12, c58: 58, hashIsSender: 1, ending: 2, cq: 1, i3: 3 } as const;
const ENDINGS = ['', 'RRR', 'RR73', '73'] as const;

export const nonstandard: MessageType = {
  pack(text: string): Payload | null {
    const [, to = '', from = '', word = ''] = /^(\S+) (\S+)(?: (\S+))?$/.exec(text) ?? [];
    const cq = to === 'CQ';
    const hashIsSender = from.startsWith('<');
    const spelled = hashIsSender ? to : from;
    // A CQ has no second call; WSJT-X fills the field with the hash of the first.
    const hashed = cq ? from : bracketedCall(hashIsSender ? from : to);
    const ending = ENDINGS.findIndex((known) => known === word);
    if (hashed === null || !isCallsign(spelled) || ending < 0) return null;
    const c58 = fromDigits(spelled.padStart(MAX_CALL_LENGTH), LONG_CALL_PLACES);
    return joinFields(LAYOUT, { hash: hashCall(hashed, 12), c58, hashIsSender, ending, cq, i3: 4 });
  },

  unpack(payload: Payload, book: CallBook): Message | null {
    const fields = splitFields(LAYOUT, payload);
    if (fields.i3 !== 4) return null;
    const call = toDigits(bitsAt(payload, LAYOUT.hash, LAYOUT.c58), LONG_CALL_PLACES)?.trim() ?? '';
    if (!/^[A-Z0-9/]{3,}$/.test(call)) return null;
    const spelled = plainField(call);
    if (fields.cq === 1) {
      return directedMessage({ kind: 'token', text: 'CQ', call: null }, spelled, [], { kind: 'cq', grid: null });
    }
    const hashed = hashedField(fields.hash, 12, fields.hashIsSender === 1 ? 'from' : 'to', book);
    const [to, from] = fields.hashIsSender === 1 ? [spelled, hashed] : [hashed, spelled];
    const word = ENDINGS[fields.ending]!;
    return directedMessage(to, from, [word], word === '' ? { kind: 'call', grid: null } : { kind: word });
  },
};
