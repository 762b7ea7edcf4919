// What the sequencer does about the operator's commands. Nothing else can start a QSO.
import { HOUND_LOWEST_HZ } from '../../../../src-shared/contests.ts';
import { InputError } from '../../../../src-shared/errors.ts';
import { packMessage } from '../message/message.ts';
import { follow, isOpening, noteDetails } from './listening.ts';
import { checkExchange, firstStep, reportIn } from './reports.ts';
import { newContact, type Heard, type OperatorEvent } from './state.ts';
import { exchangeFor, isSameStation, messageFor, type Turn } from './turn.ts';

function checkHound({ state, settings }: Turn): void {
  if (settings.mode !== 'ft8') throw new InputError('DXpedition mode is for FT8');
  if (state.step === 6) throw new InputError('A Hound does not call CQ: double-click the Fox');
  if (settings.txOffsetHz < HOUND_LOWEST_HZ)
    throw new InputError(`A Hound calls above ${HOUND_LOWEST_HZ} Hz: move Tx up`);
}

function enable(turn: Turn): void {
  const { state, settings } = turn;
  if (settings.myCall === '') throw new InputError('Enter your call sign in Settings before transmitting');
  if (settings.activity === 'hound') checkHound(turn);
  if (state.step !== 6 && state.contact.call === '' && state.texts[state.step] === undefined)
    throw new InputError(`Tx ${state.step} needs a DX call`);
  checkExchange(settings);
  if (messageFor(state.step, state, settings) === '')
    throw new InputError(`This contest's messages have no room for these calls`);
  state.isEnabled = true;
  state.repeats = 0;
}

function beginWith({ state }: Turn, call: string, grid = ''): void {
  state.contact = newContact(call, grid);
  state.texts = { 6: state.texts[6] };
  state.closings = state.closings.filter((closing) => !isSameStation(closing.call, call));
}

function answer(turn: Turn, heard: Heard): void {
  const { state, settings } = turn;
  const exchange = exchangeFor(settings.myCall, heard);
  if (exchange === undefined) throw new InputError('That message names no station');
  const { from, to, content } = exchange;
  if (from === null) throw new InputError("That station's call has not been heard in full yet");
  if (isSameStation(from, settings.myCall)) throw new InputError('That is your own call');

  const isToMe = isSameStation(to, settings.myCall);
  const isNew = !isToMe || isOpening(content);
  if (!isSameStation(from, state.contact.call) || (state.contact.isLogged && isNew)) beginWith(turn, from);
  noteDetails(turn, content, heard);
  state.parity = turn.parityAfter(heard);
  if (!isToMe || (content.kind === 'contest' && reportIn(content, settings) === null)) {
    turn.goTo(isToMe ? 2 : firstStep(settings), `The operator calls ${from}`);
  } else {
    follow(turn, content, heard);
    if (!isNew && !('roger' in content)) state.step = 5;
  }
  enable(turn);
  turn.actions.push({
    type: 'moveTo',
    offsetHz: heard.offsetHz,
    movesTx: !settings.holdTxOffset && !isToMe && settings.activity !== 'hound',
  });
}

function setDx(turn: Turn, call: string, grid: string): void {
  const { state, settings } = turn;
  if (isSameStation(call, settings.myCall)) throw new InputError('That is your own call');
  if (call === state.contact.call) {
    state.contact.grid = grid;
    return;
  }
  beginWith(turn, call, grid);
  // Typing a call is not yet the decision to transmit to it.
  state.isEnabled = false;
  turn.goTo(
    call === '' ? 6 : firstStep(settings),
    call === '' ? 'The operator clears the DX call' : `The operator enters ${call}`,
  );
}

export function operate(turn: Turn, event: OperatorEvent): void {
  const { state } = turn;
  switch (event.type) {
    case 'present':
      break;
    case 'answer':
      answer(turn, event.heard);
      break;
    case 'callCq':
      turn.goTo(6, 'The operator calls CQ');
      enable(turn);
      break;
    case 'setDx':
      setDx(turn, event.call, event.grid);
      break;
    case 'selectStep':
      // Going back to an opening message after the log entry begins a new QSO with the same station.
      if (state.contact.isLogged && event.step <= 2) beginWith(turn, state.contact.call, state.contact.grid);
      turn.goTo(event.step, "The operator's choice");
      if (state.isEnabled) enable(turn);
      break;
    case 'setText':
      state.texts[event.step] = event.text.trim() === '' ? undefined : packMessage(event.text).text;
      break;
    case 'setParity':
      state.parity = event.parity;
      break;
    case 'enableTx':
      if (event.isOn) enable(turn);
      else Object.assign(state, { isEnabled: false, closings: [] });
      turn.trace(`The operator turns Tx ${event.isOn ? 'on' : 'off'}`);
      break;
  }
}
