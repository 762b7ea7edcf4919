// The available station goes round its channels, and stays where it may be called.
import { mayCall } from '../addresses.ts';
import { isWholeSound } from '../frame.ts';
import { tune } from './radio.ts';
import type { Ear, Phase, Turn } from './state.ts';
import { callingCycleMs, LONGEST_FRAME_MS, READ_WORD_MS } from './timing.ts';

export function dwell(turn: Turn): void {
  turn.phase = { name: 'scanning', sinceMs: turn.nowMs, untilMs: turn.nowMs + turn.settings.dwellMs, hasPaused: false };
}

export function scanOn(turn: Turn): void {
  const { channelsHz } = turn.settings;
  turn.scanIndex = (turn.scanIndex + 1) % channelsHz.length;
  const channelHz = channelsHz[turn.scanIndex]!;
  if (channelHz === turn.channelHz) dwell(turn);
  else tune(turn, channelHz, false);
}

/** A frame that may be for us is coming in, or a sound that has yet to give its whole address. */
export function isWorthHearing({ settings, nowMs }: Turn, sinceMs: number, ear: Ear): boolean {
  const { coming } = ear;
  const isInTime = nowMs - sinceMs < callingCycleMs(settings);
  if (coming === null) return isInTime && ear.isDeciding;
  if (coming.to.length === 0) return isInTime && !isWholeSound(coming.words);
  const isPastCalling = coming.messages.length > 0 || coming.conclusion !== null;
  const hasTime = isInTime || (isPastCalling && nowMs - sinceMs < callingCycleMs(settings) + LONGEST_FRAME_MS);
  return hasTime && coming.to.some((address) => mayCall(address, settings));
}

/** Tones earn one pause, to read a word. */
export function isDwellOver(turn: Turn, phase: Extract<Phase, { name: 'scanning' }>, ear: Ear): boolean {
  const { nowMs } = turn;
  const isPauseAnswered = phase.hasPaused && ear.coming !== null;
  if ((nowMs < phase.untilMs && !isPauseAnswered) || isWorthHearing(turn, phase.sinceMs, ear)) return false;
  if (phase.hasPaused || ear.coming !== null || !ear.hearsTones) return true;
  turn.phase = { ...phase, untilMs: nowMs + READ_WORD_MS, hasPaused: true };
  return false;
}
