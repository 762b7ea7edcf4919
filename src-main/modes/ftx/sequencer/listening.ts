// What the sequencer does about the messages that it hears.
import { SIGNAL_WIDTH_HZ, type Content, type Exchange } from '../../../../src-shared/ftx.ts';
import { reportIn } from './reports.ts';
import { newContact, type Closing, type Heard } from './state.ts';
import { exchangeFor, isInQso, isSameStation, type Turn } from './turn.ts';
import { txMessage } from './tx-messages.ts';

/** Takes the grid and reports from a message of the partner's. */
export function noteDetails({ state: { contact } }: Turn, content: Content, heard: Heard): void {
  if (contact.sent === null) contact.reportDb = Math.round(heard.snrDb);
  if ('grid' in content && content.grid !== null && !contact.grid.startsWith(content.grid)) contact.grid = content.grid;
}

/** Moves the QSO on by one message that the partner has sent to us. */
export function follow(turn: Turn, content: Content, heard: Heard): void {
  const { state, settings } = turn;
  const { contact } = state;
  const { call } = contact;
  const report = reportIn(content, settings);
  if (report !== null) {
    // What we have sent of one kind does not count for a QSO of the other.
    if (contact.isOutsideContest !== report.isOutsideContest) contact.sent = null;
    contact.isOutsideContest = report.isOutsideContest;
    contact.received = report.text;
    contact.offsetHz = heard.offsetHz;
    if (report.roger && contact.sent !== null) turn.goTo(4, `${call} has our report and gives us ${report.text}`);
    else turn.goTo(3, `${call} gives us ${report.text}`);
  } else if (content.kind === 'call') {
    turn.goTo(2, `${call} calls us`);
  } else if (content.kind !== 'RRR' && content.kind !== 'RR73' && content.kind !== '73') {
    turn.trace(`${call} sends the exchange of another contest, which is left to the operator`);
  } else if (contact.sent === null || contact.received === null) {
    turn.trace(`${call} sends ${content.kind} before reports have gone both ways: not logged`);
  } else {
    turn.log();
    turn.goTo(5, `${call} closes with ${content.kind}`);
    // A Fox wants no 73.
    if (content.kind === '73' || settings.activity === 'hound') state.isEnabled = false;
  }
}

/** Whether a QSO can begin with it. */
export function isOpening(content: Content): boolean {
  return content.kind === 'call' || ('roger' in content && !content.roger);
}

function hearAfterClosing(turn: Turn, closing: Closing, content: Content, heard: Heard): void {
  const { state } = turn;
  const isAsking = content.kind === 'RRR' || ('roger' in content && content.roger);
  if (!isAsking) turn.trace(`${closing.call} is logged, and this needs no answer`);
  else if (closing.repeatsLeft === 0)
    turn.trace(`${closing.call} asks again, but "${closing.text}" has been repeated enough`);
  else if (isInQso(state)) turn.trace(`${closing.call} missed "${closing.text}", but another QSO is under way`);
  else {
    closing.isAskedFor = true;
    closing.parity = turn.parityAfter(heard);
    turn.trace(`${closing.call} missed "${closing.text}": it will be repeated`);
    return;
  }
  closing.isAskedFor = false;
}

function hearCaller(turn: Turn, call: string, content: Content, heard: Heard): void {
  const { state, settings } = turn;
  const canBeWorked =
    isOpening(content) &&
    (content.kind !== 'contest' || reportIn(content, settings) !== null) &&
    txMessage(2, newContact(call), settings) !== '';
  if (!state.isEnabled || state.step !== 6 || !settings.answerFirstCaller || !canBeWorked) {
    turn.trace(`${call} calls us: left to the operator`);
    return;
  }
  if (heard.sender?.isDupe === true) {
    turn.trace(`${call} calls us, but is a dupe: left to the operator`);
    return;
  }
  state.contact = newContact(call);
  state.texts = { 6: state.texts[6] };
  state.parity = turn.parityAfter(heard);
  noteDetails(turn, content, heard);
  turn.actions.push({ type: 'moveTo', offsetHz: heard.offsetHz, movesTx: false });
  follow(turn, content, heard);
}

function hearPartnerElsewhere(turn: Turn, { to, content }: Exchange, heard: Heard): void {
  const { state, settings } = turn;
  noteDetails(turn, content, heard);
  const isOnTheirFrequency = Math.abs(heard.offsetHz - settings.txOffsetHz) < SIGNAL_WIDTH_HZ[settings.mode];
  const isStartingAnother = to !== null && isOpening(content);
  if (state.isEnabled && state.step <= 2 && state.repeats > 0 && isStartingAnother && isOnTheirFrequency) {
    turn.stop(`${state.contact.call} is working ${to} on our frequency`);
  }
}

export function hear(turn: Turn, heard: Heard): void {
  const { state, settings } = turn;
  const { contact } = state;
  const exchange = exchangeFor(settings.myCall, heard);
  if (exchange === undefined || exchange.from === null || isSameStation(exchange.from, settings.myCall)) return;
  const { from, to, content } = exchange;
  const isPartner = isSameStation(from, contact.call) && !contact.isLogged;
  if (!isSameStation(to, settings.myCall)) {
    if (isPartner && !heard.isDoubtful) hearPartnerElsewhere(turn, exchange, heard);
    return;
  }
  const closing = state.closings.find(({ call, untilMs }) => isSameStation(from, call) && turn.utcMs < untilMs);
  if (heard.isDoubtful) turn.trace(`A doubtful decode from ${from}: left to the operator`);
  else if (isPartner && state.step !== 6) {
    if (from.length > contact.call.length) contact.call = from;
    noteDetails(turn, content, heard);
    state.parity = turn.parityAfter(heard);
    follow(turn, content, heard);
  } else if (closing === undefined) hearCaller(turn, from, content, heard);
  else hearAfterClosing(turn, closing, content, heard);
}
