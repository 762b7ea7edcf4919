// A list of messages that follows the newest one unless the operator has scrolled away from it.
import { useVirtualizer } from '@tanstack/react-virtual';
import { useId, useLayoutEffect, useRef, useState, type KeyboardEvent, type MouseEvent, type ReactNode } from 'react';
import { homeCall } from '../../src-shared/callsign.ts';
import { formatMarks, formatSlotTime } from '../../src-shared/ftx.ts';
import type { Line } from '../../src-shared/station-state.ts';
import { act } from '../station/connection.ts';
import { useStation } from '../station/store.ts';
import { SenderCell } from './SenderCell.tsx';

const ROW_PX = matchMedia('(pointer: coarse)').matches ? 30 : 21;
const KEY_STEPS: Record<string, number> = {
  ArrowUp: -1,
  ArrowDown: 1,
  PageUp: -10,
  PageDown: 10,
  Home: -Infinity,
  End: Infinity,
};

export function isToMe({ exchanges }: Line, myCall: string): boolean {
  return exchanges.some(({ to }) => to !== null && homeCall(to) === homeCall(myCall));
}

function kindOf(line: Line, myCall: string): string {
  if (line.direction === 'tx') return 'own';
  if (isToMe(line, myCall)) return 'to-me';
  return line.exchanges[0]?.content.kind === 'cq' ? 'cq' : 'other';
}

function Cells({ line }: { line: Line }): ReactNode {
  const isOwn = line.direction === 'tx';
  const highlight = useStation(({ state }) => state.highlights[line.sender?.call ?? '']);
  return (
    <>
      <span>{formatSlotTime(line.slotMs)}</span>
      <span>{isOwn ? 'Tx' : line.snrDb}</span>
      <span>{isOwn ? '' : line.dtSeconds.toFixed(1).replace('-0.0', '0.0')}</span>
      <span>{line.offsetHz}</span>
      <span>
        <span className="text" style={highlight}>
          {line.text}
        </span>
        <span className="marks">{[formatMarks(line), line.source === 'file' ? 'file' : ''].join(' ').trim()}</span>
      </span>
      <SenderCell sender={line.sender} />
    </>
  );
}

export function LineList({ label, lines, hint }: { label: string; lines: Line[]; hint: string }): ReactNode {
  const myCall = useStation(({ settings }) => settings.myCall);
  const firstFreshId = useStation(({ state }) => state.firstFreshLineId);
  const listId = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const isFollowing = useRef(true);
  const [selectedId, setSelectedId] = useState<number | null>(null);
  const rows = useVirtualizer({
    count: lines.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_PX,
    overscan: 12,
  });
  useLayoutEffect(() => {
    if (isFollowing.current) scroller.current?.scrollTo({ top: lines.length * ROW_PX });
  }, [lines, rows.scrollRect?.height]);

  function callSelected(): void {
    if (selectedId !== null) act({ type: 'answer', lineId: selectedId });
  }

  // The first click chooses, so that a list that moves between the two cannot make the second call someone else.
  function onMouseDown({ detail, target }: MouseEvent): void {
    const id = target instanceof Element ? target.closest('[data-line]')?.getAttribute('data-line') : null;
    if (detail <= 1) setSelectedId(id ? Number(id) : null);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'Enter') callSelected();
    const step = KEY_STEPS[event.key];
    if (step === undefined || lines.length === 0) return;
    event.preventDefault();
    const from = lines.findIndex(({ id }) => id === selectedId);
    const index = Math.max(0, Math.min(lines.length - 1, (from < 0 ? lines.length : from) + step));
    setSelectedId(lines[index]!.id);
    rows.scrollToIndex(index);
  }

  /* oxlint-disable jsx-a11y/prefer-tag-over-role -- a <select> cannot be virtual, or have columns */
  return (
    <>
      <div className="line columns" aria-hidden>
        {['UTC', 'dB', 'DT', 'Hz', 'Message'].map((name) => (
          <span key={name}>{name}</span>
        ))}
      </div>
      {lines.length === 0 && <p className="empty">{hint}</p>}
      <div
        ref={scroller}
        className="lines mono"
        role="listbox"
        tabIndex={0}
        aria-label={label}
        aria-activedescendant={selectedId === null ? undefined : `${listId}-${selectedId}`}
        onScroll={({ currentTarget: list }) =>
          (isFollowing.current = list.scrollHeight - list.scrollTop - list.clientHeight < 2 * ROW_PX)
        }
        onMouseDown={onMouseDown}
        onDoubleClick={callSelected}
        onKeyDown={onKeyDown}
      >
        <div style={{ height: rows.getTotalSize() }}>
          {rows.getVirtualItems().map(({ index, start }) => {
            const line = lines[index]!;
            return (
              <div
                key={line.id}
                id={`${listId}-${line.id}`}
                role="option"
                aria-selected={line.id === selectedId}
                className={`line is-${kindOf(line, myCall)}`}
                data-line={line.id}
                data-stale={line.id < firstFreshId || undefined}
                data-new-slot={(index > 0 && lines[index - 1]?.slotMs !== line.slotMs) || undefined}
                style={{ top: start, height: ROW_PX }}
              >
                <Cells line={line} />
              </div>
            );
          })}
        </div>
      </div>
    </>
  );
}
