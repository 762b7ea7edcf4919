// Calls and messages, or every frame that was heard.
import { useState, type ReactNode } from 'react';
import type { AleEntry } from '../../src-shared/ale-desk.ts';
import { formatKhz } from '../../src-shared/bands.ts';
import { formatUtc } from '../../src-shared/time.ts';
import { formatDial } from '../controls/format.ts';
import { Segments } from '../controls/Segments.tsx';
import { Composer, type Addressing } from './Composer.tsx';
import { LinkBar } from './LinkBar.tsx';

const VIEWS = [
  ['calls', 'Calls and messages'],
  ['frames', 'All frames'],
] as const;

const STATUSES: Record<AleEntry['status'], [text: string, tone: string] | null> = {
  heard: null,
  waiting: ['Calling…', 'quiet'],
  answered: ['Answered', 'is-answered'],
  sent: ['Sent; such a call gets no answer', 'quiet'],
  cancelled: ['Given up', 'quiet'],
  rejected: ['Turned down', 'refusal'],
  unanswered: ['No answer', 'refusal'],
  busy: ['Not sent: the channels were busy', 'refusal'],
  refused: ['Could not be sent', 'refusal'],
  damaged: ['Arrived damaged', 'refusal'],
};

function Entry({ utcMs, kind, from, to, channelHz, text, status }: AleEntry): ReactNode {
  const channel = channelHz === null ? '' : formatKhz(channelHz);
  const outcome = STATUSES[status];
  if (kind === 'link')
    return (
      <small className="ending quiet" title={`${formatUtc(utcMs)} UTC, ${channel}`}>
        {text}
      </small>
    );
  return (
    <div className={kind === 'call' ? 'entry is-tx' : 'entry'}>
      <small>
        <span className="mono">{from ?? 'Unknown'}</span> to <span className="mono">{to}</span> ·{' '}
        <time>{formatUtc(utcMs)}</time>
      </small>
      <span className="mono">{text}</span>
      <small>
        {outcome && <span className={outcome[1]}>{outcome[0]}</span>}
        {kind !== 'call' && `${outcome ? ' · ' : ''}${kind.toUpperCase()}`}
        {channel && ` · ${channel}`}
      </small>
    </div>
  );
}

function Frame({ utcMs, channelHz, text }: AleEntry): ReactNode {
  return (
    <p className="frame mono">
      <span className="quiet" title={formatUtc(utcMs)}>
        {new Date(utcMs).toISOString().slice(11, 19)} {formatDial(channelHz ?? 0)}
      </span>{' '}
      {text}
    </p>
  );
}

export function Calls({
  entries,
  frames,
  ...addressing
}: Addressing & Record<'entries' | 'frames', AleEntry[]>): ReactNode {
  const [view, setView] = useState<(typeof VIEWS)[number][0]>('calls');
  const [shown, Row] = view === 'calls' ? [entries, Entry] : [frames, Frame];
  return (
    <section className="panel chat" aria-label="Calls and messages">
      <header className="row">
        <Segments label="Show" value={view} choices={VIEWS} onChange={setView} />
      </header>
      <div className="entries" key={view}>
        <div>
          {shown.toReversed().map((entry) => (
            <Row key={entry.id} {...entry} />
          ))}
        </div>
        {shown.length === 0 && (
          <p className="empty spacer">No {view} yet. Press Scan to listen, or call a station below.</p>
        )}
      </div>
      <LinkBar />
      <Composer {...addressing} isWaiting={entries.some(({ status }) => status === 'waiting')} />
    </section>
  );
}
