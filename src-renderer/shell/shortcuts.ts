// WSJT-X's keyboard shortcuts, and a few of our own. Esc is in main.tsx.
import { TX_STEPS } from '../../src-shared/ftx.ts';
import type { Snapshot } from '../../src-shared/api.ts';
import { logbookFor } from '../../src-shared/station-state.ts';
import { act, change } from '../station/connection.ts';
import { offersScreen } from '../station/services.ts';
import { usePage } from '../station/store.ts';
import { openDialog } from './dialogs.ts';

export interface Shortcut {
  /** As the sheet shows them. */
  label: string;
  does: string;
  keys: Record<string, (station: Snapshot) => void>;
}

function one(label: string, does: string, run: (station: Snapshot) => void): Shortcut {
  return { label, does, keys: Object.fromEntries(label.split(', ').map((key) => [key, run])) };
}

/** F11 goes down and F12 up. */
function downAndUp(modifiers: string, does: string, move: (station: Snapshot, sign: number) => void): Shortcut {
  const keys = {
    [`${modifiers}F11`]: (station: Snapshot) => move(station, -1),
    [`${modifiers}F12`]: (station: Snapshot) => move(station, 1),
  };
  return { label: `${modifiers}F11, F12`, does, keys };
}

function onOperateScreen(selector: string, use: (element: HTMLElement) => void): void {
  location.hash = 'operate';
  setTimeout(() => document.querySelectorAll<HTMLElement>(selector).forEach(use), 50);
}

function logByHand({ settings, state }: Snapshot): void {
  const ftx = { CALL: state.qso.dxCall, GRIDSQUARE: state.qso.dxGrid, MODE: settings.mode.toUpperCase() };
  const fields = settings.service === 'amateur' ? ftx : undefined;
  openDialog({ kind: 'qso', logbook: logbookFor(state.source), fields });
}

const stepKeys = TX_STEPS.flatMap((step) =>
  ['Alt', 'Ctrl'].map((modifier) => [`${modifier}+${step}`, (): void => act({ type: 'selectStep', step })]),
);

const FTX_SHORTCUTS: Shortcut[] = [
  one('Alt+N', 'Enable Tx, on or off', ({ state }) => act({ type: 'enableTx', isOn: !state.qso.isEnabled })),
  one('Alt+T', 'Tune, on or off', ({ state }) => act({ type: 'tune', isOn: state.sending?.kind !== 'tune' })),
  one('F9', 'Call CQ', () => act({ type: 'callCq' })),
  { label: 'Alt or Ctrl+1 to 6', does: 'Send that message next', keys: Object.fromEntries(stepKeys) },
  one('F4', 'Clear the DX call', () => act({ type: 'setDx', call: '', grid: '' })),
  one('Alt+G', 'The usual Tx 5 and Tx 6', () =>
    ([5, 6] as const).forEach((step) => act({ type: 'setText', step, text: '' })),
  ),
  one('Ctrl+F', 'Edit the free text, Tx 5', () => onOperateScreen('[aria-label="Tx 5 message"]', (box) => box.focus())),
  one('Alt+R', 'Close with RR73', () => change({ closing: 'RR73' })),
  one('Ctrl+R', 'Close with RRR', () => change({ closing: 'RRR' })),
  one('Alt+C, Shift+F6', 'Answer the first caller, on or off', ({ settings }) =>
    change({ answerFirstCaller: !settings.answerFirstCaller }),
  ),
  one('Ctrl+E', 'Transmit in the even slots', () => act({ type: 'setParity', parity: 'even' })),
  one('Shift+E', 'Transmit in the odd slots', () => act({ type: 'setParity', parity: 'odd' })),
  downAndUp('', 'Rx down or up 1 Hz', ({ settings }, sign) => change({ rxOffsetHz: settings.rxOffsetHz + sign })),
  downAndUp('Ctrl+', 'Rx and Tx down or up 1 Hz', ({ settings }, sign) =>
    change({ rxOffsetHz: settings.rxOffsetHz + sign, txOffsetHz: settings.rxOffsetHz + sign }),
  ),
  downAndUp('Shift+', 'Tx down or up 60 Hz (FT4: 90)', ({ settings }, sign) =>
    change({ txOffsetHz: settings.txOffsetHz + sign * (settings.mode === 'ft8' ? 60 : 90) }),
  ),
  downAndUp('Ctrl+Shift+', 'The dial down or up 2 kHz', ({ settings }, sign) =>
    change({ dialHz: settings.dialHz + 2000 * sign }),
  ),
  one('Alt+M', 'Monitor', () => act({ type: 'monitor', isOn: true })),
  one('Alt+S', 'Stop monitoring', () => act({ type: 'monitor', isOn: false })),
  one('Alt+E', 'Erase the lists', () => act({ type: 'erase' })),
  one('Ctrl+O', 'Open a WAV file', () =>
    onOperateScreen('.band-activity input[type=file]', (picker) => picker.click()),
  ),
];

const COMMON_SHORTCUTS: Shortcut[] = [
  one('Alt+H', 'Halt, as Esc does', () => act({ type: 'halt' })),
  one('Alt+B', 'Night colours, on or off', ({ settings }) => change({ isNight: !settings.isNight })),
  one('Alt+Q', 'Log a contact by hand', logByHand),
  one('F2', 'Settings', () => (location.hash = 'settings')),
  one('F1, F3', 'This sheet', () => openDialog({ kind: 'shortcuts' })),
];

/** Without the Operate screen, a stray key must not tune the radio or key it. */
export function shortcutsFor(station: Snapshot): Shortcut[] {
  const hasFtx = offersScreen(station, 'operate', location.hash.slice(1));
  return hasFtx ? [...COMMON_SHORTCUTS, ...FTX_SHORTCUTS] : COMMON_SHORTCUTS;
}

export function onShortcut(event: KeyboardEvent): void {
  const { ctrlKey, altKey, shiftKey, metaKey, key, code, target, repeat } = event;
  // With Alt, some keyboards give a symbol in place of the letter.
  const name = /^(?:[a-z0-9]|F\d+)$/i.test(key) ? key.toUpperCase() : code.replace(/^(?:Key|Digit)/, '');
  const combination = `${ctrlKey ? 'Ctrl+' : ''}${altKey ? 'Alt+' : ''}${shiftKey ? 'Shift+' : ''}${name}`;
  const isTyping =
    !ctrlKey && !altKey && key.length === 1 && target instanceof Element && target.matches('input, textarea, select');
  const { station } = usePage.getState();
  if (station === null || metaKey || isTyping) return;
  const run = shortcutsFor(station).find(({ keys }) => combination in keys)?.keys[combination];
  if (run === undefined) return;
  event.preventDefault();
  // A key that is held must not chatter the transmitter.
  if (!repeat || /F1[12]$/.test(combination)) run(station);
}
