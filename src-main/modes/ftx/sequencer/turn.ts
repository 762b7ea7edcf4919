import { homeCall } from '../../../../src-shared/callsign.ts';
import { parityAt, type Exchange, type Parity, type TxStep } from '../../../../src-shared/ftx.ts';
import { txMessage } from './tx-messages.ts';
import type { Action, Heard, SequencerSettings, SequencerState } from './state.ts';

/** A compound call's owner may sign with the home call alone, and be called by it. */
export function isSameStation(a: string | null, b: string): boolean {
  return a !== null && b !== '' && (a === b || a === homeCall(b) || homeCall(a) === b);
}

/** Of a Fox's two exchanges, the one that is for us. */
export function exchangeFor(myCall: string, { exchanges }: Heard): Exchange | undefined {
  return exchanges.find(({ to }) => isSameStation(to, myCall)) ?? exchanges[0];
}

export const isInQso = ({ isEnabled, step }: SequencerState): boolean => isEnabled && step !== 6;

export function messageFor(step: TxStep, { texts, contact }: SequencerState, settings: SequencerSettings): string {
  return texts[step] ?? txMessage(step, contact, settings);
}

/** The work on one event: a copy of the state to change, and the actions that follow. */
export class Turn {
  readonly state: SequencerState;
  readonly actions: Action[] = [];
  readonly settings: SequencerSettings;
  readonly utcMs: number;

  constructor(state: SequencerState, settings: SequencerSettings, utcMs: number) {
    this.state = structuredClone(state);
    this.settings = settings;
    this.utcMs = utcMs;
  }

  trace(text: string): void {
    this.actions.push({ type: 'trace', text });
  }

  goTo(step: TxStep, why: string): void {
    // Being asked for the same thing again is no progress, so it does not start the count afresh.
    if (this.state.step !== step) this.state.repeats = 0;
    this.state.step = step;
    this.trace(`${why}: next is Tx ${step}`);
  }

  stop(why: string): void {
    this.state.isEnabled = false;
    this.state.closings = [];
    this.actions.push({ type: 'stopped', text: `Transmission stopped: ${why}` });
  }

  log(): void {
    const { contact } = this.state;
    if (contact.isLogged) return;
    contact.isLogged = true;
    this.actions.push({ type: 'log', contact: { ...contact } });
  }

  parityAfter(heard: Heard): Parity {
    return parityAt(heard.slotMs, this.settings.mode) === 'even' ? 'odd' : 'even';
  }
}
