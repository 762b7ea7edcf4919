// What a frame means to this station.
import { isOwnAddress, type AleCallKind } from '../../../../src-shared/ale.ts';
import { callKind, IN_LINK } from '../addresses.ts';
import { isWholeSound } from '../frame.ts';
import type { HeardFrame } from '../receiver/framer.ts';
import { answer } from './answering.ts';
import { hearResponse } from './calling.ts';
import { carryOn } from './jobs.ts';
import { noteQuality } from './link-quality.ts';
import { enterLink, hearTermination } from './linking.ts';
import type { Turn } from './state.ts';

/** Null unless the whole address was heard. */
function senderOf({ to, from, conclusion, words }: HeardFrame): string | null {
  if (to.length === 0 && !isWholeSound(words)) return null;
  return [conclusion?.address, from].find((address) => typeof address === 'string' && isOwnAddress(address)) ?? null;
}

/** The address by which the frame calls us. */
function calledAs(turn: Turn, { to }: HeardFrame): { called: string; kind: AleCallKind } | null {
  for (const called of to) {
    const kind = called === IN_LINK ? turn.link && 'all' : callKind(called, turn.settings);
    if (kind !== null) return { called, kind };
  }
  return null;
}

function record(turn: Turn, frame: HeardFrame, sender: string | null, called: string | null, channelHz: number): void {
  turn.actions.push({ type: 'heard', channelHz, frame });
  const lqa = frame.messages.find((message) => message.kind === 'lqa');
  const hasReport = called === turn.settings.address && lqa !== undefined && (lqa.sinadDb ?? lqa.ber) !== null;
  const report = hasReport ? { reported: { sinadDb: lqa.sinadDb, ber: lqa.ber } } : {};
  if (sender !== null) noteQuality(turn, sender, () => ({ heard: frame.quality, failures: 0, ...report }));
  if (called === null) return;
  for (const message of frame.messages) {
    if (message.kind === 'amd' || message.kind === 'dtm')
      turn.actions.push({ type: 'message', from: sender, to: called, channelHz, message });
  }
}

export function hear(turn: Turn, frame: HeardFrame): void {
  const { channelHz, phase, link, settings } = turn;
  const sender = senderOf(frame);
  if (channelHz === null || sender === settings.address) return;
  const call = calledAs(turn, frame);
  record(turn, frame, sender, call?.called ?? null, channelHz);
  if (sender === null || phase.name === 'sending' || phase.name === 'tuning') return;
  const isPeer = link?.peers.includes(sender) === true;
  if (isPeer || (link !== null && call?.called === IN_LINK)) turn.activeMs = turn.nowMs;
  if (call === null || frame.conclusion?.address !== sender) return;
  const goesOn = frame.conclusion.kind === 'TIS';

  if (phase.name === 'awaitingResponse') {
    if (call.kind === 'individual') hearResponse(turn, phase, frame, sender);
  } else if (isPeer && !goesOn) hearTermination(turn, frame);
  else if (phase.name === 'awaitingAcknowledgment' || phase.name === 'awaitingSlot') {
    if (!phase.offer.link.peers.includes(sender)) return;
    if (goesOn && phase.name === 'awaitingAcknowledgment') enterLink(turn, phase.offer.link);
    carryOn(turn);
  } else if (link !== null) {
    if (isPeer && !turn.isHeld && call.kind === 'individual') answer(turn, frame, call.kind, call.called, sender);
  } else if (goesOn && settings.answersCalls && frame.to.length === 1)
    answer(turn, frame, call.kind, call.called, sender);
}
