import './map.css';
import { useState, type ReactNode } from 'react';
import { Segments } from '../controls/Segments.tsx';
import { LogbookSwitch } from '../log/LogbookSwitch.tsx';
import { useAnswer, useCurrentLogbook } from '../station/queries.ts';
import { Awards, HourlyActivity } from './Charts.tsx';
import { WorldMap, type View } from './WorldMap.tsx';

const KEY = { cq: 'CQ', heard: 'Heard', worked: 'Grid worked', confirmed: 'Confirmed' };

export function MapScreen(): ReactNode {
  const [view, setView] = useState<View>('world');
  const [logbook, setLogbook] = useState(useCurrentLogbook());
  const progress = useAnswer({ type: 'readProgress', logbook });
  return (
    <main className="map-screen">
      <section className="panel map">
        <div className="row wraps">
          <Segments
            label="View"
            value={view}
            choices={[
              ['world', 'World'],
              ['beam', 'Beam headings'],
            ]}
            onChange={setView}
          />
          <LogbookSwitch value={logbook} onChange={setLogbook} />
          <span className="spacer" />
          {Object.entries(KEY).map(([kind, name]) => (
            <span key={kind} className={`key is-${kind}`}>
              {name}
            </span>
          ))}
        </div>
        <WorldMap view={view} grids={progress?.grids} />
      </section>
      {progress && <Awards progress={progress} />}
      <HourlyActivity />
    </main>
  );
}
