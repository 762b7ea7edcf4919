import './shell.css';
import { useEffect, useSyncExternalStore, type DragEvent, type ReactNode } from 'react';
import { Guide } from '../settings/Guide.tsx';
import { upload } from '../station/connection.ts';
import { usePage, useStation } from '../station/store.ts';
import { Header } from './Header.tsx';
import { Problems, Toasts } from './Notices.tsx';
import { SCREENS } from './screens.ts';

function onHashChange(notify: () => void): () => void {
  addEventListener('hashchange', notify);
  return () => removeEventListener('hashchange', notify);
}

function dropFiles(event: DragEvent): void {
  if (event.dataTransfer.files.length === 0) return;
  event.preventDefault();
  location.hash = 'operate';
  for (const file of event.dataTransfer.files) void upload('/recording', file);
}

function Station(): ReactNode {
  const hash = useSyncExternalStore(onHashChange, () => location.hash);
  const screen = SCREENS.find(({ id }) => `#${id}` === hash) ?? SCREENS[0];
  const theme = useStation(({ settings }) => settings.theme);
  const isGuideDone = useStation(({ settings }) => settings.isGuideDone);
  const sendingTo = useStation(({ state }) => (state.sending === null ? null : state.source));
  useEffect(() => document.documentElement.setAttribute('data-theme', theme), [theme]);

  return (
    <div className="app" data-sending={sendingTo} onDragOver={(event) => event.preventDefault()} onDrop={dropFiles}>
      <title>{sendingTo === 'air' ? 'ON AIR · Sparks' : 'Sparks'}</title>
      <Header screenId={screen.id} />
      <Problems />
      <screen.Component />
      {!isGuideDone && <Guide />}
      <Toasts />
    </div>
  );
}

export function App(): ReactNode {
  const isLoaded = usePage(({ station }) => station !== null);
  return isLoaded ? (
    <Station />
  ) : (
    <p className="empty">
      Connecting to the station. If this lasts, open the address that Sparks printed when it started.
    </p>
  );
}
