// The log's rows. Only those in view, and a page on each side, are fetched and drawn.
import { useVirtualizer } from '@tanstack/react-virtual';
import { ArrowDown, ArrowUp } from 'lucide-react';
import { useEffect, useRef, type KeyboardEvent, type MouseEvent, type ReactNode } from 'react';
import type { LogQuery } from '../../src-shared/api.ts';
import { pathBetween } from '../../src-shared/grid.ts';
import { isConfirmed, type LogbookName, type LoggedQso, type SortKey } from '../../src-shared/qso.ts';
import { formatUtc } from '../../src-shared/time.ts';
import { openDialog } from '../shell/dialogs.ts';
import { request, showError } from '../station/connection.ts';
import { useAnswer } from '../station/queries.ts';

const ROW_PX = 30;
const PAGE_ROWS = 100;

const COLUMNS: { name: string; sortBy?: SortKey; show: (qso: LoggedQso) => string | undefined }[] = [
  { name: 'UTC', sortBy: 'time', show: ({ startMs }) => formatUtc(startMs) },
  { name: 'Call', sortBy: 'call', show: ({ call }) => call },
  { name: 'Grid', sortBy: 'grid', show: ({ grid }) => grid },
  { name: 'km', show: ({ myGrid, grid }) => pathBetween(myGrid.slice(0, 6), grid.slice(0, 6))?.distanceKm.toFixed(0) },
  { name: 'Band', show: ({ band }) => band },
  {
    name: 'kHz',
    sortBy: 'frequency',
    show: ({ frequencyHz }) => (frequencyHz === null ? '' : (frequencyHz / 1000).toFixed(1)),
  },
  { name: 'Mode', sortBy: 'mode', show: ({ mode, submode }) => submode || mode },
  { name: 'Sent', show: ({ reportSent, extra }) => extra.STX_STRING ?? reportSent },
  { name: 'Received', show: ({ reportReceived, extra }) => extra.SRX_STRING ?? reportReceived },
  { name: 'QSL', show: (qso) => (isConfirmed(qso) ? '✓' : '') },
  { name: 'Name and comment', show: ({ extra }) => [extra.NAME, extra.COMMENT].filter(Boolean).join(' · ') },
];

interface Props {
  logbook: LogbookName;
  query: LogQuery;
  total: number;
  selected: ReadonlySet<number>;
  onQuery: (change: LogQuery) => void;
  onSelect: (ids: Set<number>) => void;
}

function Headings({
  query: { sortBy: current = 'time', isAscending = false },
  onQuery,
}: Pick<Props, 'query' | 'onQuery'>): ReactNode {
  return COLUMNS.map(({ name, sortBy }) => (
    <th key={name} aria-sort={sortBy === current ? (isAscending ? 'ascending' : 'descending') : undefined}>
      {sortBy === undefined ? (
        name
      ) : (
        <button
          type="button"
          className="subtle"
          onClick={() => onQuery({ sortBy, isAscending: sortBy === current ? !isAscending : sortBy !== 'time' })}
        >
          {name} {sortBy === current && (isAscending ? <ArrowUp /> : <ArrowDown />)}
        </button>
      )}
    </th>
  ));
}

export function QsoTable({ logbook, query, total, selected, onQuery, onSelect }: Props): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const anchor = useRef(0);
  const rows = useVirtualizer({
    count: total,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_PX,
    overscan: 8,
  });
  const offset = PAGE_ROWS * Math.max(0, Math.floor((rows.range?.startIndex ?? 0) / PAGE_ROWS) - 1);
  const page = useAnswer({ type: 'listQsos', logbook, query, offset, limit: 3 * PAGE_ROWS });
  useEffect(() => {
    scroller.current?.scrollTo({ top: 0 });
  }, [query]);

  const allIds = (): Promise<number[]> => request({ type: 'listQsoIds', logbook, query });
  const selectAll = (isOn: boolean): void =>
    isOn ? void allIds().then((ids) => onSelect(new Set(ids)), showError) : onSelect(new Set());
  const edit = (id: number): void => openDialog({ kind: 'qso', logbook, id });

  function toggle({ shiftKey }: MouseEvent, index: number, id: number): void {
    const [from, to] = [Math.min(index, anchor.current), Math.max(index, anchor.current)];
    anchor.current = index;
    if (shiftKey) allIds().then((ids) => onSelect(new Set([...selected, ...ids.slice(from, to + 1)])), showError);
    else onSelect(new Set(selected.has(id) ? [...selected].filter((other) => other !== id) : [...selected, id]));
  }

  return (
    <div ref={scroller} className="panel qso-table">
      <table>
        <thead>
          <tr>
            <th>
              <input
                type="checkbox"
                aria-label="Select all"
                checked={total > 0 && selected.size >= total}
                onChange={({ target }) => selectAll(target.checked)}
              />
            </th>
            <Headings query={query} onQuery={onQuery} />
          </tr>
        </thead>
        <tbody className="mono" style={{ height: rows.getTotalSize() }}>
          {rows.getVirtualItems().map(({ index, start }) => {
            const qso = page?.qsos[index - page.offset];
            return (
              qso && (
                <tr
                  key={qso.id}
                  style={{ top: start, height: ROW_PX }}
                  aria-selected={selected.has(qso.id)}
                  onDoubleClick={() => edit(qso.id)}
                  onKeyDown={({ key }: KeyboardEvent) => key === 'Enter' && edit(qso.id)}
                >
                  <td>
                    <input
                      type="checkbox"
                      aria-label={`Select ${qso.call}`}
                      checked={selected.has(qso.id)}
                      readOnly
                      onClick={(event) => toggle(event, index, qso.id)}
                    />
                  </td>
                  {COLUMNS.map(({ name, show }) => (
                    <td key={name}>{show(qso)}</td>
                  ))}
                </tr>
              )
            );
          })}
        </tbody>
      </table>
      {total === 0 && (
        <p className="empty">
          {Object.values(query).some(Boolean)
            ? 'No contact matches.'
            : 'Contacts appear here as soon as they are complete. An ADIF file can be dropped here.'}
        </p>
      )}
    </div>
  );
}
