import '@fontsource-variable/inter/wght.css';
import '@fontsource-variable/jetbrains-mono/wght.css';
import './theme.css';
import './night.css';
import './controls/controls.css';
// oxlint-disable-next-line import/no-unassigned-import -- it must run before any module that has a schema
import './no-eval.ts';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { App } from './shell/App.tsx';
import { onShortcut } from './shell/shortcuts.ts';
import { act, connect, request } from './station/connection.ts';

// Outside React and before any other listener, so that it works on every screen, even one that has failed to draw.
addEventListener('keydown', ({ key }) => key === 'Escape' && act({ type: 'halt' }), { capture: true });

addEventListener('keydown', onShortcut);

// The watchdog needs to know that someone is here, also when they work from another program's window between touches.
const PRESENCE_MS = 1000;
let presentAtMs = 0;
for (const type of ['pointerdown', 'keydown'] as const) {
  addEventListener(
    type,
    (event) => {
      if (event.timeStamp - presentAtMs < PRESENCE_MS || ('key' in event && event.key === 'Escape')) return;
      presentAtMs = event.timeStamp;
      request({ type: 'present' }).catch(() => {});
    },
    { capture: true },
  );
}

connect();
createRoot(document.querySelector('#root')!, {
  onUncaughtError: (error) => (act({ type: 'halt' }), reportError(error)),
}).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
