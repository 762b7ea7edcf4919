// Beginning and ending the watch, from whichever screen.
import type { Settings } from '../../src-shared/settings.ts';
import { act, change } from '../station/connection.ts';
import { usePage } from '../station/store.ts';

/** Where the radio was before this page began the watch. */
let before: Pick<Settings, 'dialHz' | 'txDialHz'> | undefined;

export function beginWatch(where: Partial<Settings> = {}): void {
  const { keepsWatch, dialHz, txDialHz } = usePage.getState().station!.settings;
  if (!keepsWatch) before = { dialHz, txDialHz };
  change({ ...where, keepsWatch: true });
}

export const watchOn = (dialHz: number): void => beginWatch({ dialHz, txDialHz: null, scansWatch: false });

/** The leave to answer ends with it. A link that is up goes on, and keeps the dial. */
export function endWatch(): void {
  const isIdle = usePage.getState().station!.state.link.phase === 'listening';
  act({ type: 'linkListen', isOn: false });
  change({ ...(isIdle ? before : {}), keepsWatch: false });
  before = undefined;
}
