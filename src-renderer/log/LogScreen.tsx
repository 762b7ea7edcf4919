import './log.css';
import { Download } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { pathBetween } from '../../src-shared/grid.ts';
import type { LogbookName, LoggedQso } from '../../src-shared/qso.ts';
import { Segments } from '../controls/Segments.tsx';
import { apiUrl, request, showError } from '../station/connection.ts';
import { usePage, useStationState } from '../station/store.ts';

const PAGE_SIZE = 200;
const LOGBOOKS = [
  ['real', 'Log'],
  ['practice', 'Practice log'],
] as const;

const COLUMNS: Record<string, (qso: LoggedQso) => string | undefined> = {
  UTC: ({ startMs }) => new Date(startMs).toISOString().slice(0, 16).replace('T', ' '),
  Call: ({ call }) => call,
  Grid: ({ grid }) => grid,
  km: ({ myGrid, grid }) => pathBetween(myGrid, grid)?.distanceKm.toFixed(0),
  Band: ({ band }) => band,
  kHz: ({ frequencyHz }) => (frequencyHz === null ? '' : (frequencyHz / 1000).toFixed(1)),
  Mode: ({ mode }) => mode,
  Sent: ({ reportSent }) => reportSent,
  Received: ({ reportReceived }) => reportReceived,
};

export function LogScreen(): ReactNode {
  const { source } = useStationState();
  const logVersion = usePage((page) => page.logVersion);
  const [{ logbook, offset }, setView] = useState<{ logbook: LogbookName; offset: number }>({
    logbook: source === 'practice' ? 'practice' : 'real',
    offset: 0,
  });
  const [{ total, qsos }, setPage] = useState<{ total: number; qsos: LoggedQso[] }>({ total: 0, qsos: [] });
  useEffect(() => {
    request({ type: 'listQsos', logbook, offset, limit: PAGE_SIZE }).then(setPage, showError);
  }, [logbook, offset, logVersion]);

  return (
    <main className="log">
      <div className="row">
        <Segments
          label="Logbook"
          value={logbook}
          choices={LOGBOOKS}
          onChange={(name) => setView({ logbook: name, offset: 0 })}
        />
        <span className="quiet spacer">
          {total} contact{total === 1 ? '' : 's'}
        </span>
        {offset > 0 && (
          <button type="button" onClick={() => setView({ logbook, offset: offset - PAGE_SIZE })}>
            Newer
          </button>
        )}
        {offset + PAGE_SIZE < total && (
          <button type="button" onClick={() => setView({ logbook, offset: offset + PAGE_SIZE })}>
            Older
          </button>
        )}
        <a className="button" href={apiUrl('/log.adi', { logbook })} download>
          <Download /> Export ADIF
        </a>
      </div>
      <div className="panel">
        <table>
          <thead>
            <tr>
              {Object.keys(COLUMNS).map((name) => (
                <th key={name}>{name}</th>
              ))}
            </tr>
          </thead>
          <tbody className="mono">
            {qsos.map((qso) => (
              <tr key={qso.id}>
                {Object.entries(COLUMNS).map(([name, show]) => (
                  <td key={name}>{show(qso)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
        {total === 0 && <p className="empty">Contacts appear here as soon as they are complete.</p>}
      </div>
    </main>
  );
}
