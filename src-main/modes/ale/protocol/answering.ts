// The called station's side of the handshake (A.5.5.3).
import type { AleCallKind } from '../../../../src-shared/ale.ts';
import { Random } from '../../../dsp/random.ts';
import type { HeardFrame } from '../receiver/framer.ts';
import { WORD_MS } from '../waveform.ts';
import { carryOn } from './jobs.ts';
import { enterLink, linkOf } from './linking.ts';
import { lqaMessage, ownFrame } from './radio.ts';
import type { Turn } from './state.ts';
import { ANY_CALL_SLOTS, slotStartsMs } from './timing.ts';

/** From 0 for slot 1. */
function slotFor(turn: Turn, called: string): number {
  const { nets, address } = turn.settings;
  const members = nets.find((net) => net.address === called)?.members;
  if (members !== undefined) return members.indexOf(address);
  return Math.floor(ANY_CALL_SLOTS * new Random(turn.seed++).uniform());
}

export function answer(turn: Turn, frame: HeardFrame, kind: AleCallKind, called: string, caller: string): void {
  const link = linkOf(turn, kind, called, [caller], false);
  if (kind === 'all') {
    enterLink(turn, link);
    carryOn(turn);
    return;
  }
  const hasLqa = frame.messages.some((message) => message.kind === 'lqa' && message.wantsReport);
  const reports = hasLqa && turn.settings.exchangesLqa ? [lqaMessage(frame.quality, kind === 'individual')] : [];
  const starts = slotStartsMs(called, caller, hasLqa, turn.settings);
  turn.phase = {
    name: 'awaitingSlot',
    atMs: frame.endMs + (starts.length === 0 ? WORD_MS : starts[slotFor(turn, called)]!),
    response: ownFrame(turn, [caller], 'TIS', reports),
    offer: { link, slotsEndMs: frame.endMs + (starts.at(-1) ?? 0) },
  };
}
