// Every message heard or sent, the newest first.
import './history.css';
import { ChevronLeft, ChevronRight, Download } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { formatMarks } from '../../src-shared/ftx.ts';
import type { StoredLine } from '../../src-shared/station-state.ts';
import { formatDial } from '../controls/format.ts';
import { apiUrl } from '../station/connection.ts';
import { useAnswer } from '../station/queries.ts';
import { useStation } from '../station/store.ts';

const PAGE_ROWS = 300;

const COLUMNS: Record<string, (line: StoredLine) => string | number> = {
  UTC: ({ slotMs }) => new Date(slotMs).toISOString().slice(0, 19).replace('T', ' '),
  kHz: ({ dialHz }) => (dialHz === 0 ? '' : formatDial(dialHz)),
  Mode: ({ mode }) => mode.toUpperCase(),
  dB: ({ direction, snrDb }) => (direction === 'tx' ? 'Tx' : snrDb),
  DT: ({ direction, dtSeconds }) => (direction === 'tx' ? '' : dtSeconds.toFixed(1)),
  Hz: ({ offsetHz }) => offsetHz,
  Message: (line) => `${line.text}  ${formatMarks(line)}`,
  Source: ({ source }) => source,
};

export function HistoryScreen(): ReactNode {
  const source = useStation(({ state }) => (state.source === 'practice' ? 'practice' : 'air'));
  const [text, setText] = useState('');
  /** Where each page so far has begun. */
  const [beforeIds, setBeforeIds] = useState<number[]>([]);
  const lines = useAnswer({ type: 'searchHistory', text, beforeId: beforeIds.at(-1), limit: PAGE_ROWS }) ?? [];
  return (
    <main className="history-screen">
      <div className="row">
        <input
          type="search"
          className="spacer"
          aria-label="Search"
          placeholder="Search for a call, a grid or any word"
          value={text}
          onChange={({ target }) => (setText(target.value), setBeforeIds([]))}
        />
        <button type="button" disabled={beforeIds.length === 0} onClick={() => setBeforeIds(beforeIds.slice(0, -1))}>
          <ChevronLeft /> Newer
        </button>
        <button
          type="button"
          disabled={lines.length < PAGE_ROWS}
          onClick={() => setBeforeIds([...beforeIds, lines.at(-1)!.id])}
        >
          Older <ChevronRight />
        </button>
        <a className="button" href={apiUrl('/ALL.TXT', { source, text })} download>
          <Download /> ALL.TXT
        </a>
      </div>
      {/* oxlint-disable-next-line jsx-a11y/no-noninteractive-tabindex -- so that the keyboard can scroll it */}
      <section key={beforeIds.length} className="panel" aria-label="Messages" tabIndex={0}>
        <table className="plain">
          <thead>
            <tr>
              {Object.keys(COLUMNS).map((name) => (
                <th key={name}>{name}</th>
              ))}
            </tr>
          </thead>
          <tbody className="mono">
            {lines.map((line) => (
              <tr key={line.id} className={`is-${line.direction}`}>
                {Object.entries(COLUMNS).map(([name, show]) => (
                  <td key={name}>{show(line)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
        {lines.length === 0 && (
          <p className="empty">
            {text === ''
              ? 'What you hear and send on the Operate screen is kept here.'
              : 'No message has that. Try less of it.'}
          </p>
        )}
      </section>
    </main>
  );
}
