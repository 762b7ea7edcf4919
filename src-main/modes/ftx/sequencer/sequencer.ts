// The auto-sequencer: a pure function from state and event to state and actions.
import { HOUND_LOWEST_HZ } from '../../../../src-shared/contests.ts';
import { InputError } from '../../../../src-shared/errors.ts';
import { MIN_OFFSET_HZ, SLOT_MS } from '../../../../src-shared/ftx.ts';
import { hear } from './listening.ts';
import { operate } from './operating.ts';
import { hasGridExchange, ownReport } from './reports.ts';
import {
  newContact,
  type Action,
  type NextMessage,
  type OperatorEvent,
  type SequencerEvent,
  type SequencerSettings,
  type SequencerState,
} from './state.ts';
import { isInQso, messageFor, Turn } from './turn.ts';

const HOUND_ASIDE_HZ = 300;
const CLOSING_REPEATS = 3;
/** How long after the end of a QSO the partner may still ask for our last message. */
const CLOSING_SLOTS = 10;

/** What we would send in the next slot of its parity. */
export function nextMessage(state: SequencerState, settings: SequencerSettings): NextMessage | null {
  const asked = state.closings.find(({ isAskedFor }) => isAskedFor);
  if (asked !== undefined && !isInQso(state))
    return { text: asked.text, parity: asked.parity, step: null, offsetHz: settings.txOffsetHz };
  const text = state.isEnabled ? messageFor(state.step, state, settings) : '';
  if (text === '') return null;
  const { step } = state;
  if (settings.activity === 'hound') return { text, parity: 'odd', step, offsetHz: houndOffsetHz(state, settings) };
  return { text, parity: state.parity, step, offsetHz: settings.txOffsetHz };
}

/** A Hound calls high up, answers on the frequency where the Fox called it, and moves aside if it has to repeat that. */
function houndOffsetHz({ step, repeats, contact }: SequencerState, { txOffsetHz }: SequencerSettings): number {
  if (step !== 3 || contact.offsetHz === 0) return Math.max(HOUND_LOWEST_HZ, txOffsetHz);
  const asideHz =
    contact.offsetHz + HOUND_ASIDE_HZ < HOUND_LOWEST_HZ - HOUND_ASIDE_HZ / 3 ? HOUND_ASIDE_HZ : -HOUND_ASIDE_HZ;
  return Math.max(MIN_OFFSET_HZ, Math.round(contact.offsetHz) + (repeats === 0 ? 0 : asideHz));
}

export function hasWatchdogRunOut(state: SequencerState, settings: SequencerSettings, utcMs: number): boolean {
  return utcMs - state.lastOperatorMs >= 60_000 * settings.watchdogMinutes;
}

/** Another program acts for the operator only while the operator is seen here, and never resets the watchdog. */
function operateRemotely(turn: Turn, event: OperatorEvent): void {
  const { state, settings } = turn;
  const wasEnabled = state.isEnabled;
  operate(turn, event);
  if (state.isEnabled && (state.isHalted || hasWatchdogRunOut(state, settings, turn.utcMs))) {
    throw new InputError(`${wasEnabled ? 'The watchdog has run out' : 'Tx stays off'} until you touch Sparks itself`);
  }
}

function applyLimits(turn: Turn): void {
  const { state, settings } = turn;
  state.closings = state.closings.filter(({ untilMs }) => turn.utcMs < untilMs);
  const next = nextMessage(state, settings);
  if (next === null) return;
  if (hasWatchdogRunOut(state, settings, turn.utcMs)) {
    turn.stop(`the watchdog ran out, after ${settings.watchdogMinutes} min without the operator`);
  } else if (next.step !== null && state.repeats >= settings.maxRepeats) {
    turn.stop(`Tx ${state.step} has been sent ${state.repeats} times without an answer`);
  }
}

function send(turn: Turn, { step, text, parity }: NextMessage): void {
  const { state, settings } = turn;
  const { contact } = state;
  if (step === null) {
    for (const closing of state.closings.filter((other) => other.text === text)) {
      closing.isAskedFor = false;
      closing.repeatsLeft--;
    }
    return;
  }
  state.repeats++;
  if (step === 6) return;
  contact.startMs ??= turn.utcMs;
  if (step === 2 || step === 3 || (step === 1 && hasGridExchange(settings)))
    contact.sent ??= ownReport(contact, settings);
  if (step < 4) return;

  if (contact.sent !== null && contact.received !== null) turn.log();
  const untilMs = turn.utcMs + CLOSING_SLOTS * SLOT_MS[settings.mode];
  const closing = { call: contact.call, text, parity, repeatsLeft: CLOSING_REPEATS, untilMs, isAskedFor: false };
  state.closings = [
    ...state.closings.filter(({ call }) => call !== contact.call),
    ...(contact.isLogged ? [closing] : []),
  ];
  // The operator starts every QSO (paper, section 9).
  state.isEnabled = false;
  turn.goTo(
    6,
    `"${text}" ends the QSO${contact.isLogged ? '' : ' without both reports'}, and Tx is off until the operator acts`,
  );
}

/** Throws an `InputError`, and changes nothing, for a command that cannot be carried out. */
export function advance(
  before: SequencerState,
  event: SequencerEvent,
  settings: SequencerSettings,
  utcMs: number,
): { state: SequencerState; actions: Action[] } {
  const turn = new Turn(before, settings, utcMs);
  const { state, actions } = turn;
  if (event.type === 'heard') hear(turn, event.heard);
  else if (event.type === 'slot') applyLimits(turn);
  else if (event.type === 'sending') send(turn, event.message);
  else if (event.type === 'halt' || event.type === 'leave') {
    if (nextMessage(state, settings) !== null) turn.trace(`Tx is off: ${event.reason}`);
    Object.assign(state, { isEnabled: false, closings: [], isHalted: state.isHalted || event.type === 'halt' });
    if (event.type === 'leave') Object.assign(state, { contact: newContact(''), step: 6, texts: {} });
  } else if (event.type === 'remote') operateRemotely(turn, event.event);
  else {
    Object.assign(state, { lastOperatorMs: utcMs, isHalted: false });
    operate(turn, event);
  }
  return { state, actions };
}
