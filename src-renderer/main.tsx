import '@fontsource-variable/inter/wght.css';
import '@fontsource-variable/jetbrains-mono/wght.css';
import './theme.css';
import './controls/controls.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { App } from './shell/App.tsx';
import { act, connect } from './station/connection.ts';

// Outside React and before any other listener, so that it works on every screen, even one that has failed to draw.
addEventListener('keydown', ({ key }) => key === 'Escape' && act({ type: 'halt' }), { capture: true });

connect();
createRoot(document.querySelector('#root')!, {
  onUncaughtError: (error) => (act({ type: 'halt' }), reportError(error)),
}).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
