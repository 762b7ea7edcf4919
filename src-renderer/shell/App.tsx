import './shell.css';
import { useEffect, useSyncExternalStore, type DragEvent, type ReactNode } from 'react';
import { ErrorBoundary } from 'react-error-boundary';
import { importLog } from '../log/files.ts';
import { attachDropped } from '../mail/writing/draft.ts';
import { act, upload } from '../station/connection.ts';
import { HOME_SCREENS } from '../station/services.ts';
import { usePage, useStation } from '../station/store.ts';
import { Alarms } from '../watch/Alarms.tsx';
import { Header } from './Header.tsx';
import { Problems, Toasts } from './Notices.tsx';
import { OpenDialogs } from './OpenDialogs.tsx';
import { SCREENS } from './screens.ts';

const FAILED = <main className="empty">This screen has failed, and Tx is off. Reload the page; nothing is lost.</main>;

function onHashChange(notify: () => void): () => void {
  addEventListener('hashchange', notify);
  return () => removeEventListener('hashchange', notify);
}

function dropFiles(event: DragEvent, screenId: string): void {
  if (event.dataTransfer.files.length === 0) return;
  event.preventDefault();
  for (const file of event.dataTransfer.files) {
    if (screenId === 'link') void upload('/link-file', file);
    else if (screenId === 'mail') attachDropped(file);
    else if (/\.adif?$/i.test(file.name)) importLog(file);
    else {
      location.hash = 'operate';
      void upload('/recording', file);
    }
  }
}

function Station(): ReactNode {
  const hash = useSyncExternalStore(onHashChange, () => location.hash);
  const homeId = useStation(({ settings }) => HOME_SCREENS[settings.service]);
  const screen = SCREENS.find(({ id }) => `#${id}` === hash) ?? SCREENS.find(({ id }) => id === homeId)!;
  const theme = useStation(({ settings }) => (settings.isNight ? 'night' : settings.theme));
  const sendingTo = useStation(({ state }) => (state.sending === null ? null : state.source));
  useEffect(() => document.documentElement.setAttribute('data-theme', theme), [theme]);

  return (
    <div
      className="app"
      data-sending={sendingTo}
      onDragOver={(event) => event.preventDefault()}
      onDrop={(event) => dropFiles(event, screen.id)}
    >
      <title>{sendingTo === 'air' ? 'ON AIR · Sparks' : 'Sparks'}</title>
      <Header screenId={screen.id} />
      <Alarms />
      <Problems screenId={screen.id} />
      <ErrorBoundary key={screen.id} fallback={FAILED} onError={() => act({ type: 'halt' })}>
        <screen.Component />
      </ErrorBoundary>
      <OpenDialogs />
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
