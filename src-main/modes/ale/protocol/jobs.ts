// Calls and sounds wait their turn, and then go from channel to channel, listening before they send.
import { IN_LINK } from '../addresses.ts';
import { rankChannels } from './link-quality.ts';
import { tune } from './radio.ts';
import { scanOn } from './scanning.ts';
import type { AleState, CallRequest, Job, Outcome, Turn } from './state.ts';

export const newJob = (call: CallRequest | null): Job => ({ call, channelsHz: null, busyHz: [], failure: 'refused' });

/** In a link, only its own messages may go. */
export function nextJob({ jobs, link, isHeld }: AleState): Job | undefined {
  if (isHeld) return undefined;
  return link === null ? jobs[0] : jobs.find(({ call }) => call?.to === link.address);
}

export function finishJob(turn: Turn, outcome: Outcome): void {
  const [job, ...rest] = turn.jobs;
  turn.jobs = rest;
  if (job?.call) turn.actions.push({ type: 'outcome', id: job.call.id, outcome });
}

function changeJob(turn: Turn, change: Partial<Job>): void {
  turn.jobs = turn.jobs.with(0, { ...turn.jobs[0]!, ...change });
}

export function listen(turn: Turn): void {
  turn.phase = { name: 'listening', sinceMs: turn.nowMs };
  turn.actions.push({ type: 'listen' });
}

function channelsFor(turn: Turn, call: CallRequest | null): number[] {
  if (call === null) return turn.settings.channelsHz;
  if (call.to === IN_LINK) return [];
  return call.channelHz === undefined ? rankChannels(turn, call.to) : [call.channelHz];
}

/** False if the job is over instead. */
function resumeJob(turn: Turn, { call, channelsHz, failure }: Job): boolean {
  if (turn.link !== null) {
    if (call?.amd === undefined) finishJob(turn, 'answered');
    else listen(turn);
    return call?.amd !== undefined;
  }
  const left = (channelsHz ?? channelsFor(turn, call)).filter((hz) => turn.settings.channelsHz.includes(hz));
  changeJob(turn, { channelsHz: left });
  const [channelHz] = left;
  if (channelHz === undefined) finishJob(turn, failure);
  else if (channelHz === turn.channelHz) listen(turn);
  else tune(turn, channelHz, true);
  return channelHz !== undefined;
}

/** The station is free: it takes up the next job, rests in its link, or scans. */
export function carryOn(turn: Turn): void {
  for (let job = nextJob(turn); job !== undefined; job = nextJob(turn)) {
    turn.jobs = [job, ...turn.jobs.filter((other) => other !== job)];
    if (resumeJob(turn, job)) return;
  }
  if (turn.link === null) scanOn(turn);
  else turn.phase = { name: 'linked' };
}

/** A call comes back once to a channel that was busy. A link has no other channel. */
export function leaveChannel(turn: Turn, failure: Outcome): void {
  const { call, channelsHz, busyHz, failure: earlier } = turn.jobs[0]!;
  if (turn.link === null) {
    const [left, ...rest] = channelsHz!;
    const again = failure === 'busy' && call !== null && !busyHz.includes(left!) ? [left!] : [];
    changeJob(turn, {
      channelsHz: [...rest, ...again],
      busyHz: [...busyHz, ...again],
      failure: earlier === 'unanswered' ? earlier : failure,
    });
  } else finishJob(turn, failure);
  carryOn(turn);
}
