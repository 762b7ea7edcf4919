import { Check, Send, TriangleAlert } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { KeptMessage, KeptPacket } from '../../src-shared/stt-desk.ts';
import { formatUtc } from '../../src-shared/time.ts';
import { Segments } from '../controls/Segments.tsx';
import { request, showError } from '../station/connection.ts';
import { useStationState } from '../station/store.ts';

interface Address {
  to: string;
  onAddress: (call: string) => void;
}

const VIEWS = [
  ['messages', 'Messages'],
  ['packets', 'Packets'],
] as const;

function Message({ utcMs, from, to, text, status }: KeptMessage): ReactNode {
  return (
    <div className={status === 'heard' ? 'entry' : 'entry is-tx'}>
      <small className="row">
        <span className="mono">{from ?? 'Unknown'}</span> to <span className="mono">{to ?? 'all'}</span> ·
        <time>{formatUtc(utcMs)}</time>
        {status === 'sent' && <Check aria-label="Sent" />}
      </small>
      {text}
      {status === 'broken off' && (
        <span className="row refusal">
          <TriangleAlert /> Broken off
        </span>
      )}
    </div>
  );
}

function Packet({ utcMs, text }: KeptPacket): ReactNode {
  return (
    <p className="packet mono">
      <time className="quiet">{new Date(utcMs).toISOString().slice(11, 19)}</time> {text}
    </p>
  );
}

function Composer({ to, onAddress }: Address): ReactNode {
  const { stt, sending } = useStationState();
  const [text, setText] = useState('');
  return (
    <form
      className="composer row wraps"
      onSubmit={(event) => {
        event.preventDefault();
        request({ type: 'sttSay', to, text }).then(() => setText((typed) => (typed === text ? '' : typed)), showError);
      }}
    >
      <input
        className="mono target"
        aria-label="To"
        placeholder="To all"
        maxLength={6}
        spellCheck={false}
        value={to}
        onChange={({ target }) => onAddress(target.value.toUpperCase())}
      />
      <input
        className="spacer"
        aria-label="Message"
        placeholder="Up to 78 characters"
        value={text}
        onChange={({ target }) => setText(target.value)}
      />
      <button type="submit" aria-label="Send" disabled={stt.refusal !== null || sending !== null || text.trim() === ''}>
        <Send />
      </button>
      {stt.isOn && stt.refusal !== null && <p className="refusal">Cannot transmit: {stt.refusal}.</p>}
    </form>
  );
}

export function Messages({
  messages,
  packets,
  ...address
}: Address & { messages: KeptMessage[]; packets: KeptPacket[] }): ReactNode {
  const [view, setView] = useState<(typeof VIEWS)[number][0]>('messages');
  const entries =
    view === 'messages'
      ? messages.map((message) => <Message key={message.id} {...message} />)
      : packets.map((packet) => <Packet key={packet.id} {...packet} />);
  return (
    <section className="panel chat" aria-label="Messages">
      <header className="row">
        <Segments label="Show" value={view} choices={VIEWS} onChange={setView} />
      </header>
      <div className="entries" key={view}>
        <div>{entries.toReversed()}</div>
        {entries.length === 0 && (
          <p className="empty spacer">No {view} yet. Press Listen, and write to a station below.</p>
        )}
      </div>
      <Composer {...address} />
    </section>
  );
}
