// 2G ALE as a function from a state and an event to a state and actions.
import {
  checkedAddress,
  checkedAmd,
  checkSettings,
  type AleLinkQuality,
  type AleSettings,
} from '../../../../src-shared/ale.ts';
import { InputError } from '../../../../src-shared/errors.ts';
import { IN_LINK } from '../addresses.ts';
import { afterCall, whileAwaitingResponse, whileListening } from './calling.ts';
import { hear } from './hearing.ts';
import { carryOn, finishJob, leaveChannel, listen, newJob, nextJob } from './jobs.ts';
import { enterLink, terminate } from './linking.ts';
import { isOverdue, isReading, transmit } from './radio.ts';
import { dwell, isDwellOver, isWorthHearing } from './scanning.ts';
import type { AleAction, AleEvent, AleState, CallRequest, Ear, Purpose, Turn } from './state.ts';

const MOST_JOBS = 100;
/** The called station waits this much longer on an idle link, so that the two do not end it at once. */
const IDLE_GRACE_MS = 4000;

export interface AleStart {
  settings: AleSettings;
  nowMs: number;
  /** From the store. */
  qualities?: AleLinkQuality[];
  seed: number;
}

export function initialState({ settings, nowMs, qualities = [], seed }: AleStart): AleState {
  checkSettings(settings);
  return {
    settings,
    nowMs,
    channelHz: null,
    scanIndex: -1,
    phase: { name: 'scanning', sinceMs: nowMs, untilMs: nowMs, hasPaused: true },
    link: null,
    activeMs: nowMs,
    isHeld: false,
    jobs: [],
    soundedMs: nowMs,
    qualities,
    seed,
  };
}

function queueCall(turn: Turn, request: CallRequest): void {
  const to = request.to === IN_LINK && turn.link !== null ? IN_LINK : checkedAddress(request.to);
  const { address, channelsHz } = turn.settings;
  if (to === address) throw new InputError(`${to} is this station's own address`);
  if (request.channelHz !== undefined && !channelsHz.includes(request.channelHz))
    throw new InputError(`${request.channelHz / 1000} kHz is not in the scan list`);
  if (turn.jobs.length >= MOST_JOBS) throw new InputError(`${MOST_JOBS} calls are waiting already`);
  turn.jobs = [
    ...turn.jobs,
    newJob({ ...request, to, amd: request.amd === undefined ? undefined : checkedAmd(request.amd) }),
  ];
}

function queueSound(turn: Turn): void {
  turn.soundedMs = turn.nowMs;
  if (turn.jobs.every(({ call }) => call !== null)) turn.jobs = [...turn.jobs, newJob(null)];
}

function end(turn: Turn): void {
  const { phase } = turn;
  while (turn.jobs.length > 0) finishJob(turn, 'cancelled');
  if (phase.name === 'tuning') turn.phase = { ...phase, isForJob: false };
  else if (phase.name !== 'sending') terminate(turn, 'ended');
  else if (phase.purpose.name !== 'termination') {
    turn.phase = { ...phase, purpose: { name: 'stopped' } };
    turn.actions.push({ type: 'stopSending' });
  }
}

function afterTuning(turn: Turn, channelHz: number, isDone: boolean): void {
  const { phase } = turn;
  if (phase.name !== 'tuning' || phase.channelHz !== channelHz) return;
  turn.channelHz = isDone ? channelHz : null;
  if (!phase.isForJob) dwell(turn);
  else if (isDone) listen(turn);
  else leaveChannel(turn, 'refused');
}

function afterSending(turn: Turn, purpose: Purpose, isDone: boolean): void {
  if (purpose.name === 'stopped') terminate(turn, 'ended');
  else if (purpose.name === 'call' && isDone) afterCall(turn);
  else if (purpose.name === 'call' || purpose.name === 'sound') leaveChannel(turn, isDone ? 'sent' : 'refused');
  else if (purpose.name === 'response' && isDone) {
    const { offer } = purpose;
    const untilMs = Math.max(turn.nowMs, offer.slotsEndMs) + turn.settings.replyWaitMs;
    turn.phase = { name: 'awaitingAcknowledgment', untilMs, offer };
  } else {
    if (purpose.name === 'acknowledgment' && isDone) enterLink(turn, purpose.link);
    carryOn(turn);
  }
}

function whileLinked(turn: Turn, ear: Ear): void {
  const { idleMs } = turn.settings;
  const limitMs = (idleMs ?? Infinity) + (turn.link?.isCaller === true ? 0 : IDLE_GRACE_MS);
  if (nextJob(turn) !== undefined) carryOn(turn);
  else if (!turn.isHeld && turn.nowMs - turn.activeMs >= limitMs && !isReading(ear)) terminate(turn, 'idle');
}

function tick(turn: Turn, ear: Ear): void {
  const { phase, nowMs, settings } = turn;
  if (settings.soundEveryMs !== null && nowMs - turn.soundedMs >= settings.soundEveryMs) queueSound(turn);
  switch (phase.name) {
    case 'scanning':
      if (turn.jobs.length > 0 ? !isWorthHearing(turn, phase.sinceMs, ear) : isDwellOver(turn, phase, ear))
        carryOn(turn);
      break;
    case 'tuning':
      if (nowMs >= phase.untilMs) afterTuning(turn, phase.channelHz, false);
      break;
    case 'listening':
      whileListening(turn, phase.sinceMs, ear);
      break;
    case 'sending':
      if (nowMs < phase.untilMs) break;
      turn.actions.push({ type: 'stopSending' });
      afterSending(turn, phase.purpose, false);
      break;
    case 'awaitingResponse':
      whileAwaitingResponse(turn, phase, ear);
      break;
    case 'awaitingSlot':
      if (nowMs >= phase.atMs) transmit(turn, phase.response, { name: 'response', offer: phase.offer });
      break;
    case 'awaitingAcknowledgment':
      if (isOverdue(turn, phase.untilMs, ear)) carryOn(turn);
      break;
    case 'linked':
      whileLinked(turn, ear);
  }
}

function configure(turn: Turn, settings: AleSettings): void {
  checkSettings(settings);
  turn.settings = settings;
  const { phase } = turn;
  // A job goes back to its list, from which its channel may have been taken.
  if (phase.name === 'tuning') turn.phase = { ...phase, isForJob: false };
  else if (phase.name === 'listening') carryOn(turn);
}

function hold(turn: Turn, isHeld: boolean): void {
  if (isHeld && turn.phase.name !== 'linked') throw new InputError('ALE has no link at rest to hand over');
  turn.isHeld = isHeld;
  turn.activeMs = turn.nowMs;
}

/** A bad command throws an `InputError`, and changes nothing. */
export function step(state: AleState, event: AleEvent): { state: AleState; actions: AleAction[] } {
  const turn: Turn = { ...state, actions: [] };
  switch (event.type) {
    case 'tick':
      turn.nowMs = event.nowMs;
      tick(turn, event.ear);
      break;
    case 'frame':
      hear(turn, event.frame);
      break;
    case 'call':
      queueCall(turn, event);
      break;
    case 'sound':
      queueSound(turn);
      break;
    case 'end':
      end(turn);
      break;
    case 'hold':
      hold(turn, event.isHeld);
      break;
    case 'configure':
      configure(turn, event.settings);
      break;
    case 'tuned':
      afterTuning(turn, event.channelHz, event.isDone);
      break;
    case 'sent':
      if (turn.phase.name === 'sending') afterSending(turn, turn.phase.purpose, event.isDone);
  }
  const { actions, ...next } = turn;
  return { state: next, actions };
}
