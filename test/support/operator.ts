// Drives the sequencer by hand, slot by slot.
import { packMessage } from '../../src-main/modes/ftx/message/message.ts';
import { advance, nextMessage } from '../../src-main/modes/ftx/sequencer/sequencer.ts';
import { IDLE } from '../../src-main/modes/ftx/sequencer/state.ts';
import { parityAt } from '../../src-shared/ftx.ts';
import { DEFAULT_SETTINGS } from '../../src-shared/settings.ts';

export const SLOT_MS = 15_000;

/** One station. It hears in the even slots and sends in the odd ones. */
export function operator(change = {}) {
  const settings = { ...DEFAULT_SETTINGS, myCall: 'K1ABC', myGrid: 'FN42HN', ...change };
  const heard = (text, more) => ({
    exchanges: packMessage(text).exchanges,
    slotMs: op.nowMs,
    offsetHz: 1000,
    snrDb: -7,
    isDoubtful: false,
    ...more,
  });
  const op = {
    state: { ...IDLE, parity: 'odd' },
    nowMs: 0,
    actions: [],
    do(type, fields = {}) {
      const result = advance(op.state, { type, ...fields }, settings, op.nowMs);
      op.state = result.state;
      op.actions.push(...result.actions);
      return op;
    },
    clicks: (text, more) => op.do('answer', { heard: heard(text, more) }),
    hears: (text, more) => op.do('heard', { heard: heard(text, more) }),
    /** What goes out in our next slot. */
    sends() {
      op.nowMs += SLOT_MS;
      op.do('slot');
      const message = nextMessage(op.state, settings);
      const isDue = message?.parity === parityAt(op.nowMs, 'ft8');
      if (isDue) op.do('sending', { message });
      op.sentOnHz = message?.offsetHz;
      op.nowMs += SLOT_MS;
      return isDue ? message.text : null;
    },
    log: () =>
      op.actions
        .filter(({ type }) => type === 'log')
        .map(({ contact }) => [
          contact.call,
          contact.grid,
          ...[contact.sent, contact.received].map((text) => (/^[+-]/.test(text) ? Number(text) : text)),
        ]),
    said: (type) =>
      op.actions
        .filter((action) => action.type === type)
        .map(({ text }) => text)
        .join('\n'),
  };
  return op;
}
