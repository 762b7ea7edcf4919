// What the protocol asks of the radio.
import type { AleQuality } from '../../../../src-shared/ale.ts';
import { frameWords, type SentFrame } from '../frame.ts';
import type { SentMessage } from '../messages.ts';
import { WORD_MS } from '../waveform.ts';
import type { Ear, Purpose, Turn } from './state.ts';
import { LONGEST_FRAME_MS, RADIO_LIMIT_MS, READ_WORD_MS } from './timing.ts';

export function tune(turn: Turn, channelHz: number, isForJob: boolean): void {
  turn.phase = { name: 'tuning', channelHz, untilMs: turn.nowMs + RADIO_LIMIT_MS, isForJob };
  turn.actions.push({ type: 'tune', channelHz });
}

export function ownFrame(turn: Turn, to: string[], kind: 'TIS' | 'TWAS', messages: SentMessage[] = []): SentFrame {
  return { to, from: null, messages, conclusion: { kind, address: turn.settings.address } };
}

export function lqaMessage(quality: AleQuality | null, wantsReport: boolean): SentMessage {
  return { kind: 'lqa', wantsReport, multipathMs: null, sinadDb: null, ber: null, ...quality };
}

export function transmit(turn: Turn, frame: SentFrame, purpose: Purpose, scanningWords = 0): void {
  if (turn.channelHz === null) throw new Error('ALE would have sent on an unknown channel');
  const words = frameWords(frame, scanningWords);
  turn.phase = { name: 'sending', untilMs: turn.nowMs + words.length * WORD_MS + RADIO_LIMIT_MS, purpose };
  turn.actions.push({ type: 'transmit', channelHz: turn.channelHz, frame, words });
}

export const isReading = (ear: Ear): boolean => ear.isDeciding || ear.coming !== null;

/** A reply that had to begin by `untilMs` has not, and no frame that might be it is still coming in. */
export function isOverdue({ nowMs }: Turn, untilMs: number, ear: Ear): boolean {
  return nowMs >= untilMs + READ_WORD_MS && (nowMs >= untilMs + LONGEST_FRAME_MS || !isReading(ear));
}
