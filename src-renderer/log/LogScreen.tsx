import './log.css';
import { Download, Pencil, Plus, Trash2, Undo2, Upload } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { LogQuery } from '../../src-shared/api.ts';
import type { LogbookName } from '../../src-shared/qso.ts';
import { DAY_MS } from '../../src-shared/time.ts';
import { FileButton } from '../controls/FileButton.tsx';
import { formatCount } from '../controls/format.ts';
import { Select } from '../controls/Select.tsx';
import { openDialog } from '../shell/dialogs.ts';
import { act, apiUrl } from '../station/connection.ts';
import { useAnswer, useCurrentLogbook } from '../station/queries.ts';
import { importLog } from './files.ts';
import { LogbookSwitch } from './LogbookSwitch.tsx';
import { QsoTable } from './QsoTable.tsx';

const EXPORTS = { ADIF: 'adi', CSV: 'csv', Cabrillo: 'cbr' };

function Filters({
  logbook,
  query,
  onQuery,
}: {
  logbook: LogbookName;
  query: LogQuery;
  onQuery: (change: LogQuery) => void;
}): ReactNode {
  const progress = useAnswer({ type: 'readProgress', logbook });
  const named = (all: string, names: string[] = []): (readonly [string | undefined, string])[] => [
    [undefined, all],
    ...names.map((name) => [name, name] as const),
  ];
  const dayMs = ({ valueAsNumber }: HTMLInputElement, plusMs: number): number | undefined =>
    Number.isNaN(valueAsNumber) ? undefined : valueAsNumber + plusMs;
  return (
    <div className="row wraps">
      <input
        type="search"
        className="spacer"
        aria-label="Search"
        placeholder="Search calls, grids, names and comments"
        value={query.text ?? ''}
        onChange={({ target }) => onQuery({ text: target.value })}
      />
      <Select
        aria-label="Band"
        value={query.band}
        choices={named(
          'All bands',
          progress?.bands.slice(1).map(({ band }) => band),
        )}
        onChange={(band) => onQuery({ band })}
      />
      <Select
        aria-label="Mode"
        value={query.mode}
        choices={named('All modes', progress?.modes)}
        onChange={(mode) => onQuery({ mode })}
      />
      <Select
        aria-label="Confirmation"
        value={query.isConfirmed}
        choices={[
          [undefined, 'Any QSL'],
          [true, 'Confirmed'],
          [false, 'Not confirmed'],
        ]}
        onChange={(isConfirmed) => onQuery({ isConfirmed })}
      />
      <input type="date" aria-label="From" onChange={({ target }) => onQuery({ fromMs: dayMs(target, 0) })} />
      <span className="quiet">to</span>
      <input type="date" aria-label="Until" onChange={({ target }) => onQuery({ untilMs: dayMs(target, DAY_MS) })} />
    </div>
  );
}

function Book({ logbook, onLogbook }: { logbook: LogbookName; onLogbook: (name: LogbookName) => void }): ReactNode {
  const [query, setQuery] = useState<LogQuery>({});
  const [selected, setSelected] = useState<ReadonlySet<number>>(new Set());
  const { total = 0, undoable = 0 } = useAnswer({ type: 'listQsos', logbook, query, offset: 0, limit: 1 }) ?? {};
  function onQuery(change: LogQuery): void {
    setQuery({ ...query, ...change });
    // What is out of sight must not be deleted with the rest.
    setSelected(new Set());
  }
  function remove(): void {
    act({ type: 'deleteQsos', logbook, ids: [...selected] });
    setSelected(new Set());
  }
  return (
    <main className="log">
      <div className="row wraps">
        <LogbookSwitch value={logbook} onChange={onLogbook} />
        <output className="quiet spacer">{formatCount(total, 'contact')}</output>
        {selected.size === 1 && (
          <button type="button" onClick={() => openDialog({ kind: 'qso', logbook, id: [...selected][0] })}>
            <Pencil /> Edit
          </button>
        )}
        {selected.size > 0 && (
          <button type="button" onClick={remove}>
            <Trash2 /> Delete {selected.size.toLocaleString('en')}
          </button>
        )}
        {undoable > 0 && selected.size === 0 && (
          <button type="button" onClick={() => act({ type: 'undoDelete', logbook })}>
            <Undo2 /> Undo deleting {undoable.toLocaleString('en')}
          </button>
        )}
        <button type="button" onClick={() => openDialog({ kind: 'qso', logbook })}>
          <Plus /> Add
        </button>
        <FileButton accept=".adi,.adif,.txt" onFile={(file) => (onLogbook('real'), importLog(file))}>
          <Upload /> Import
        </FileButton>
        {Object.entries(EXPORTS).map(([name, extension]) => (
          <a key={name} className="button" href={apiUrl(`/log.${extension}`, { logbook })} download>
            <Download /> {name}
          </a>
        ))}
      </div>
      <Filters logbook={logbook} query={query} onQuery={onQuery} />
      <QsoTable
        logbook={logbook}
        query={query}
        total={total}
        selected={selected}
        onQuery={onQuery}
        onSelect={setSelected}
      />
    </main>
  );
}

export function LogScreen(): ReactNode {
  const [logbook, setLogbook] = useState(useCurrentLogbook());
  return <Book key={logbook} logbook={logbook} onLogbook={setLogbook} />;
}
