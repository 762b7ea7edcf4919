import './link.css';
import { useState, type ReactNode } from 'react';
import type { LinkRecord } from '../../src-shared/link.ts';
import { change } from '../station/connection.ts';
import { useAnswer } from '../station/queries.ts';
import { useStation } from '../station/store.ts';
import { CallBar } from './CallBar.tsx';
import { Chat } from './Chat.tsx';
import { Overheard } from './Overheard.tsx';
import { PastLinks } from './PastLinks.tsx';
import { SignalPanel } from './SignalPanel.tsx';

const LISTED_LINKS = 200;

export function LinkScreen(): ReactNode {
  const currentId = useStation(({ state }) => state.link.linkId);
  const isMonitoring = useStation(({ state }) => state.link.phase === 'monitoring');
  const links = useAnswer({ type: 'listLinks', limit: LISTED_LINKS }) ?? [];
  const [typed, setTyped] = useState<string | null>(null);
  // A new link takes the screen from whichever old one was being read.
  const [picked, setPicked] = useState<{ id: number; whileId: number | null }>();
  const shownId = picked?.whileId === currentId ? picked.id : currentId;
  const shown = links.find(({ id }) => id === shownId) ?? links[0];

  function reuse({ mode, peer, dialHz, txDialHz }: LinkRecord): void {
    setTyped(peer);
    change({ linkMode: mode, dialHz, txDialHz });
  }

  return (
    <main className="link-screen">
      <CallBar typed={typed} onType={setTyped} />
      <PastLinks links={links} shownId={shown?.id} onPick={(id) => setPicked({ id, whileId: currentId })} />
      {isMonitoring ? <Overheard /> : <Chat link={shown} onReuse={reuse} />}
      <SignalPanel />
    </main>
  );
}
