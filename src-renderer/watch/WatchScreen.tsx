import './watch.css';
import { ListFilter } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Segments } from '../controls/Segments.tsx';
import { useAnswer } from '../station/queries.ts';
import { useSettings, useStation } from '../station/store.ts';
import { Calls } from './Calls.tsx';
import { FiltersDialog } from './FiltersDialog.tsx';
import { Inbox } from './Inbox.tsx';
import { RadioLog } from './RadioLog.tsx';
import { Incoming, WatchBar } from './WatchBar.tsx';

const LISTED = 500;

function Records(): ReactNode {
  const { navtexRejectedStations: stations, navtexRejectedSubjects: subjects } = useSettings();
  const source = useStation(({ state }) => state.source);
  const [view, setView] = useState<'navtex' | 'dsc' | 'log'>('navtex');
  const [isFiltering, setFiltering] = useState(false);
  const messages = useAnswer({ type: 'watchListBroadcasts', limit: LISTED }, `${source} ${stations} ${subjects}`);
  const calls = useAnswer({ type: 'watchListCalls', limit: LISTED }, source);
  const unread = messages?.filter(({ isRead }) => !isRead).length ?? 0;
  const offCount = stations.length + subjects.length;
  return (
    <>
      <div className="row views">
        <Segments
          label="View"
          value={view}
          choices={[
            ['navtex', unread > 0 ? `NAVTEX (${unread} unread)` : 'NAVTEX'],
            ['dsc', 'DSC calls'],
            ['log', 'Radio log'],
          ]}
          onChange={setView}
        />
        {view === 'navtex' && (
          <button type="button" onClick={() => setFiltering(true)}>
            <ListFilter /> Filters{offCount > 0 && ` (${offCount} off)`}
          </button>
        )}
      </div>
      {view === 'navtex' && messages && <Inbox messages={messages} isFiltered={offCount > 0} />}
      {view === 'dsc' && calls && <Calls calls={calls} />}
      {view === 'log' && <RadioLog />}
      {isFiltering && <FiltersDialog onClose={() => setFiltering(false)} />}
    </>
  );
}

export function WatchScreen(): ReactNode {
  return (
    <main className="watch-screen">
      <WatchBar />
      <Incoming />
      <Records />
      <p className="quiet caveat">Sparks never sends DSC, and does not replace approved GMDSS equipment.</p>
    </main>
  );
}
