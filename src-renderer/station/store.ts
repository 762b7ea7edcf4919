// The page's copy of the station's state. It only follows events; every change is asked of the station.
import { create } from 'zustand';
import type { Snapshot, StationEvent } from '../../src-shared/api.ts';
import type { Settings } from '../../src-shared/settings.ts';
import { KEPT_LINES, KEPT_ROWS, KEPT_TRACE_ENTRIES, type StationState } from '../../src-shared/station-state.ts';
import { alertFor } from './alerts.ts';

export interface Toast {
  id: number;
  tone: 'good' | 'plain' | 'bad';
  text: string;
}

interface Page {
  station: Snapshot | null;
  isConnected: boolean;
  toasts: Toast[];
  /** Rises whenever the log, a link's record or what the watch has heard changes. */
  logVersion: number;
  /** Rises whenever mail, an account or the directory changes. */
  mailVersion: number;
}

const TOAST_MS = 7000;
const MAX_TOASTS = 3;
let nextToastId = 1;

export const usePage = create<Page>(() => ({
  station: null,
  isConnected: false,
  toasts: [],
  logVersion: 0,
  mailVersion: 0,
}));

/** For the screens, which are drawn only once the first snapshot has come. */
export function useStation<T>(select: (station: Snapshot) => T): T {
  return usePage(({ station }) => select(station!));
}
export const useSettings = (): Settings => useStation(({ settings }) => settings);
export const useStationState = (): StationState => useStation(({ state }) => state);

export function dismissToast(id: number): void {
  usePage.setState(({ toasts }) => ({ toasts: toasts.filter((other) => other.id !== id) }));
}

export function toast(tone: Toast['tone'], text: string): void {
  const id = nextToastId++;
  usePage.setState(({ toasts }) => ({
    toasts: [...toasts.filter((other) => other.text !== text), { id, tone, text }].slice(-MAX_TOASTS),
  }));
  setTimeout(() => dismissToast(id), TOAST_MS);
}

function changeOf(station: Snapshot, event: StationEvent): Partial<Snapshot> {
  switch (event.type) {
    case 'settings':
      return { settings: event.settings };
    case 'state':
      return { state: event.state };
    case 'pulse':
      return { pulse: event.pulse };
    case 'line':
      return { lines: [...station.lines, event.line].slice(-KEPT_LINES) };
    case 'linkQuality':
      return { linkQuality: event.quality };
    case 'erased':
      return { lines: [] };
    case 'trace':
      return { trace: [...station.trace, event.entry].slice(-KEPT_TRACE_ENTRIES) };
    case 'waterfall':
      return { waterfall: [...station.waterfall, event.row].slice(-KEPT_ROWS) };
    default:
      return {};
  }
}

export function applyEvent(event: StationEvent): void {
  const { station, logVersion, mailVersion } = usePage.getState();
  const alert = event.type === 'line' && station !== null ? alertFor(event.line, station.settings) : null;
  if (alert !== null) toast('plain', alert);
  if (event.type === 'snapshot')
    usePage.setState({
      station: event.snapshot,
      isConnected: true,
      logVersion: logVersion + 1,
      mailVersion: mailVersion + 1,
    });
  else if (event.type === 'mailChanged') usePage.setState({ mailVersion: mailVersion + 1 });
  else if (event.type === 'logChanged' || event.type === 'linksChanged' || event.type === 'watchChanged')
    usePage.setState({ logVersion: logVersion + 1 });
  else if (event.type === 'notice') toast(event.isNews ? 'plain' : 'bad', event.text);
  else if (event.type === 'logged') {
    usePage.setState({ logVersion: logVersion + 1 });
    toast('good', `Logged ${event.qso.call}${event.logbook === 'practice' ? ' in the practice log' : ''}`);
  } else if (station !== null) usePage.setState({ station: { ...station, ...changeOf(station, event) } });
}
