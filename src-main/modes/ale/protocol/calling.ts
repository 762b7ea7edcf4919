// The caller's side of the handshake (A.5.5.3), and sounding (A.5.3).
import type { AleCallKind, AleSettings } from '../../../../src-shared/ale.ts';
import { addressWords, IN_LINK, specialKind } from '../addresses.ts';
import { scanningWordsFor } from '../frame.ts';
import type { SentMessage } from '../messages.ts';
import type { HeardFrame } from '../receiver/framer.ts';
import { carryOn, finishJob, leaveChannel } from './jobs.ts';
import { noteQuality } from './link-quality.ts';
import { enterLink, leaveLink, linkOf } from './linking.ts';
import { isOverdue, isReading, lqaMessage, ownFrame, transmit } from './radio.ts';
import { isWorthHearing } from './scanning.ts';
import type { CallRequest, Ear, Phase, Turn } from './state.ts';
import { LONGEST_FRAME_MS, LONGEST_LISTEN_MS, SHORT_LISTEN_MS, slotStartsMs } from './timing.ts';

type Awaiting = Extract<Phase, { name: 'awaitingResponse' }>;

/** Of the addresses in one leading call. */
const MOST_CALLED_WORDS = 12;

const callInHand = (turn: Turn): CallRequest => turn.jobs[0]!.call!;

function kindOf(to: string, { nets }: AleSettings): AleCallKind {
  if (to === IN_LINK) return 'all';
  if (nets.some(({ address }) => address === to)) return 'net';
  return specialKind(to) ?? (to.includes('?') ? 'any' : 'individual');
}

const getsAnswer = ({ to, isOneWay }: CallRequest, settings: AleSettings): boolean =>
  isOneWay !== true && kindOf(to, settings) !== 'all';

function sendJob(turn: Turn): void {
  const { settings, link } = turn;
  const { call } = turn.jobs[0]!;
  const scanningWords = link === null ? scanningWordsFor(settings.theirChannels ?? settings.channelsHz.length) : 0;
  if (call === null) {
    transmit(turn, ownFrame(turn, [], 'TWAS'), { name: 'sound' }, scanningWords);
    return;
  }
  const messages: SentMessage[] = [];
  if (settings.exchangesLqa && getsAnswer(call, settings)) messages.push(lqaMessage(null, true));
  if (call.amd !== undefined) messages.push({ kind: 'amd', text: call.amd });
  // TWAS would end a link.
  const kind = call.isOneWay === true && link === null ? 'TWAS' : 'TIS';
  transmit(turn, ownFrame(turn, [call.to], kind, messages), { name: 'call' }, scanningWords);
}

export function whileListening(turn: Turn, sinceMs: number, ear: Ear): void {
  const { nowMs, link, settings } = turn;
  if (nowMs - sinceMs < SHORT_LISTEN_MS) return;
  if (link !== null) {
    // The channel is ours, so whatever is on it is waited out.
    if (!isReading(ear) && !ear.hearsTones) sendJob(turn);
    else if (nowMs - sinceMs > LONGEST_FRAME_MS) leaveChannel(turn, 'busy');
    return;
  }
  if (isWorthHearing(turn, sinceMs, ear)) return;
  const isBusy = settings.isAleOnly ? false : ear.isBusy;
  if (isReading(ear) || isBusy === true) leaveChannel(turn, 'busy');
  else if (isBusy === false && !ear.hearsTones) sendJob(turn);
  // Tones may be noise, or the start of a call to us, so they get time to pass or to be read.
  else if (nowMs - sinceMs > LONGEST_LISTEN_MS) leaveChannel(turn, 'busy');
}

export function afterCall(turn: Turn): void {
  const { settings, nowMs, link } = turn;
  const call = callInHand(turn);
  const isToAll = kindOf(call.to, settings) === 'all';
  if (isToAll || (call.isOneWay === true && link === null)) {
    if (call.isOneWay !== true || link !== null) enterLink(turn, linkOf(turn, 'all', call.to, [], true));
    finishJob(turn, 'sent');
    carryOn(turn);
    return;
  }
  const slotsMs = slotStartsMs(call.to, settings.address, settings.exchangesLqa, settings).at(-1);
  turn.phase = { name: 'awaitingResponse', untilMs: nowMs + (slotsMs ?? settings.replyWaitMs), responders: [] };
}

function acknowledge(turn: Turn, responders: string[], messages: SentMessage[]): void {
  const { to } = callInHand(turn);
  const kind = kindOf(to, turn.settings);
  let words = 0;
  const peers = responders.filter(
    (peer) => kind !== 'any' || (words += addressWords('TO', peer).length) <= MOST_CALLED_WORDS,
  );
  finishJob(turn, 'answered');
  transmit(turn, ownFrame(turn, kind === 'any' ? peers : [to], 'TIS', messages), {
    name: 'acknowledgment',
    link: linkOf(turn, kind, to, peers, true),
  });
}

/** A frame to our own address, from `sender`. */
export function hearResponse(turn: Turn, phase: Awaiting, frame: HeardFrame, sender: string): void {
  const { to } = callInHand(turn);
  const kind = kindOf(to, turn.settings);
  const accepts = frame.conclusion?.kind === 'TIS';
  if (kind !== 'individual') {
    const isInvited = turn.settings.nets.find(({ address }) => address === to)?.members.includes(sender) ?? true;
    if (accepts && isInvited) turn.phase = { ...phase, responders: [...new Set([...phase.responders, sender])] };
  } else if (sender === to && accepts) {
    const wantsReport = frame.messages.some((message) => message.kind === 'lqa' && message.wantsReport);
    acknowledge(turn, [sender], wantsReport ? [lqaMessage(frame.quality, false)] : []);
  } else if (sender === to) {
    finishJob(turn, 'rejected');
    leaveLink(turn, 'endedByPeer');
    carryOn(turn);
  }
}

export function whileAwaitingResponse(turn: Turn, { untilMs, responders }: Awaiting, ear: Ear): void {
  const isOver = isOverdue(turn, untilMs, ear);
  if (responders.length > 0 && (isOver || (turn.nowMs >= untilMs && !isReading(ear))))
    acknowledge(turn, responders, []);
  if (responders.length > 0 || !isOver) return;
  const { to } = callInHand(turn);
  if (kindOf(to, turn.settings) === 'individual') noteQuality(turn, to, ({ failures }) => ({ failures: failures + 1 }));
  leaveChannel(turn, 'unanswered');
}
