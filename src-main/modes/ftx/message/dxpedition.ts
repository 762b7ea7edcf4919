// Type 0.1: `K1ABC RR73; W9XYZ <KH1/KH7Z> -08`, which closes one QSO and opens the next.
import { formatReport } from '../../../../src-shared/ftx.ts';
import { joinFields, splitFields, type Payload } from './bits.ts';
import { hashCall, type CallBook } from './call-book.ts';
import { bracketedCall, hashedField, packStandardCall, unpackCallField } from './call-field.ts';
import { spelledCalls, type Message, type MessageType } from './message-type.ts';

const LAYOUT = { finished: 28, next: 28, senderHash: 10, r5: 5, n3: 3, i3: 3 } as const;

export const dxpedition: MessageType = {
  pack(text: string): Payload | null {
    const [, finishedWord = '', nextWord = '', senderWord = '', report] =
      /^(\S+) RR73; (\S+) (\S+) ([+-][0-9]{2})$/.exec(text) ?? [];
    const finished = packStandardCall(finishedWord);
    const next = packStandardCall(nextWord);
    const sender = bracketedCall(senderWord);
    // Even reports from −30 to +32 dB (paper, Appendix A).
    const r5 = (Number(report) + 30) / 2;
    if (finished === null || next === null || sender === null || !Number.isInteger(r5) || r5 < 0 || r5 > 31)
      return null;
    return joinFields(LAYOUT, { finished, next, senderHash: hashCall(sender, 10), r5, n3: 1, i3: 0 });
  },

  unpack(payload: Payload, book: CallBook): Message | null {
    const fields = splitFields(LAYOUT, payload);
    if (fields.i3 !== 0 || fields.n3 !== 1) return null;
    const finished = unpackCallField(fields.finished, 'to', book);
    const next = unpackCallField(fields.next, 'to', book);
    if (finished === null || next === null || finished.kind === 'token' || next.kind === 'token') return null;
    const sender = hashedField(fields.senderHash, 10, 'from', book);
    const reportDb = 2 * fields.r5 - 30;
    return {
      text: `${finished.text} RR73; ${next.text} ${sender.text} ${formatReport(reportDb)}`,
      exchanges: [
        { from: sender.call, to: finished.call, content: { kind: 'RR73' } },
        { from: sender.call, to: next.call, content: { kind: 'report', roger: false, reportDb } },
      ],
      spelledCalls: spelledCalls([finished, next]),
    };
  },
};
