// NAVTEX messages, and other broadcasts in mode B.
import { useState, type ReactNode } from 'react';
import { parseNavtex, positionsIn, subjectOf, type TextPosition } from '../../src-shared/navtex.ts';
import { LOST } from '../../src-shared/telex.ts';
import { formatUtc } from '../../src-shared/time.ts';
import type { KeptBroadcast } from '../../src-shared/watch.ts';
import { act } from '../station/connection.ts';
import { Marks, NothingHeard, Reception } from './heard.tsx';
import { PositionChart } from './PositionChart.tsx';

function subjectWords({ identity, to, text }: KeptBroadcast): string {
  if (identity !== null) return subjectOf(identity);
  const { hasStart, hasEnd } = parseNavtex(text);
  return to !== null ? `Broadcast to ${to}` : hasStart || hasEnd ? 'NAVTEX, identity lost' : 'Broadcast';
}

function withMarks(body: string, positions: TextPosition[]): ReactNode[] {
  const ends = [0, ...positions.map(({ index, length }) => index + length)];
  return [
    ...positions.flatMap(({ index }, at) => [
      body.slice(ends[at], index),
      <mark key={index} title={`Position ${at + 1}`}>
        {body.slice(index, ends[at + 1])}
      </mark>,
    ]),
    body.slice(ends.at(-1)),
  ];
}

function Message({ message }: { message: KeptBroadcast }): ReactNode {
  const { id, body, hasStart, hasEnd } = parseNavtex(message.text);
  const positions = positionsIn(body);
  const flaws = [
    hasEnd && !hasStart && 'Its start was missed.',
    hasStart && !hasEnd && 'Its end was missed.',
    body.includes(LOST) && `Each ${LOST} is a lost character.`,
  ].filter(Boolean);
  return (
    <>
      <article className="panel watch-reader">
        <header className="row wraps">
          <h2>{subjectWords(message)}</h2>
          {id !== null && (
            <span className="quiet">
              station {id[0]}, number {id.slice(2)}
            </span>
          )}
          <Marks heard={message} />
        </header>
        <Reception heard={message} />
        {/* What is left of a damaged identity is worth seeing. */}
        <pre className="mono">{id === null && hasStart ? message.text : withMarks(body, positions)}</pre>
        {flaws.length > 0 && <p className="quiet">{flaws.join(' ')} A repeat may fill it in.</p>}
      </article>
      <PositionChart positions={positions} />
    </>
  );
}

export function Inbox({ messages, isFiltered }: { messages: KeptBroadcast[]; isFiltered: boolean }): ReactNode {
  const [pickedId, setPickedId] = useState<number>();
  const shown = messages.find(({ id }) => id === pickedId) ?? messages[0];
  if (shown === undefined)
    return (
      <NothingHeard
        what="NAVTEX"
        centreKhz={518}
        patience="Each station sends once in four hours."
        isFiltered={isFiltered}
      />
    );

  // Only by a click: the screen may be showing the newest message to nobody.
  function pick({ id, isRead }: KeptBroadcast): void {
    setPickedId(id);
    if (!isRead) act({ type: 'watchMarkRead', id });
  }

  return (
    <>
      <section className="panel past-links" aria-label="Messages">
        {messages.map((message) => (
          <button key={message.id} type="button" aria-pressed={message === shown} onClick={() => pick(message)}>
            <span className="row">
              {!message.isRead && <span className="unread" title="Unread" />}
              {message.identity !== null && <strong className="mono">{message.identity}</strong>}
              <span className="spacer">{subjectWords(message)}</span>
            </span>
            <small>{parseNavtex(message.text).body.slice(0, 80)}</small>
            <span className="row">
              <small className="quiet spacer">
                {formatUtc(message.firstMs)}
                {message.copies > 1 && ` · ×${message.copies}`}
              </small>
              <Marks heard={message} />
            </span>
          </button>
        ))}
      </section>
      <Message message={shown} />
    </>
  );
}
