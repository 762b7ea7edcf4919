// The controller as a listener, so that it can run in a thread of its own.
import type { AleActivity } from '../../../src-shared/ale-desk.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { ListenerThread, type Listener, type ListenerService } from '../listener-thread.ts';
import { AleController } from './controller.ts';
import type { AleStart } from './protocol/protocol.ts';
import type { AleAction, AleCommand, AleState } from './protocol/state.ts';

export type ControllerEvent =
  | AleAction
  | { type: 'activity'; activity: AleActivity }
  | { type: 'failed'; error: string };
export type ControllerService = ListenerService<AleStart, AleCommand, ControllerEvent>;

function activityOf({ phase, link, jobs }: AleState): AleActivity {
  const step = phase.name === 'sending' ? phase.purpose.name : phase.name;
  if (link !== null) return 'linked';
  if (['awaitingSlot', 'response', 'awaitingAcknowledgment'].includes(step)) return 'answering';
  if (jobs[0]?.call === null) return 'sounding';
  return jobs.length > 0 || step === 'acknowledgment' ? 'calling' : 'scanning';
}

/** A command may find that the state has moved on: a call is then refused, and a hold waits for the link to rest. */
export function openController(start: AleStart, emit: (event: ControllerEvent) => void): Listener<AleCommand> {
  const controller = new AleController(start, emit);
  let activity: AleActivity = 'scanning';
  let isHeld = false;

  function settle(): void {
    const { state } = controller;
    if (state.isHeld !== isHeld && state.phase.name === 'linked') controller.command({ type: 'hold', isHeld });
    if (activityOf(state) === activity) return;
    activity = activityOf(state);
    emit({ type: 'activity', activity });
  }

  return {
    hear(samples) {
      controller.hear(samples);
      settle();
    },
    command(command) {
      try {
        if (command.type === 'hold') ({ isHeld } = command);
        else controller.command(command);
      } catch (error) {
        if (command.type !== 'call' || !(error instanceof InputError)) throw error;
        emit({ type: 'outcome', id: command.id, outcome: 'refused' });
      }
      settle();
    },
  };
}

export const controllerThread = (): ControllerService =>
  new ListenerThread('ale-worker.js', (error): ControllerEvent => ({ type: 'failed', error }));
