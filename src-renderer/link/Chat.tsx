// The text and files of one link, and the means to add to them while it is up.
import { Check, Clock, Download, File, Paperclip, Send, TriangleAlert } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import {
  LINK_MODE_FACTS,
  type LinkEntry,
  type LinkMode,
  type LinkRecord,
  type LinkTransfer,
} from '../../src-shared/link.ts';
import { formatBytes } from '../../src-shared/mail/mailbox.ts';
import { telexComplaint } from '../../src-shared/telex.ts';
import { FileButton } from '../controls/FileButton.tsx';
import { formatDuration } from '../controls/format.ts';
import { act, apiUrl, request, showError, upload } from '../station/connection.ts';
import { useAnswer } from '../station/queries.ts';
import { useSettings, useStationState } from '../station/store.ts';

const MARKS = {
  open: <Clock aria-label="On its way" />,
  done: <Check aria-label="Delivered" />,
  failed: (
    <span className="inline is-bad">
      <TriangleAlert /> not delivered
    </span>
  ),
};

function FileLine({ entry }: { entry: LinkEntry }): ReactNode {
  const { id, direction, text, bytes, keptBytes, status } = entry;
  const isKept = direction === 'rx' && status !== 'open';
  return (
    <span className="row wraps">
      <File /> <strong>{text}</strong> <span className="quiet">{formatBytes(bytes)}</span>
      {isKept && status === 'failed' && (
        <span className="is-bad">{keptBytes < bytes ? `only ${formatBytes(keptBytes)} came` : 'damaged'}</span>
      )}
      {isKept && (
        <a className="inline" href={apiUrl('/link-file', { id: String(id) })} download>
          <Download /> Save
        </a>
      )}
    </span>
  );
}

function Entries({ link }: { link: LinkRecord }): ReactNode {
  const entries = useAnswer({ type: 'readLink', id: link.id }) ?? [];
  const { endMs, startMs, sentBytes, receivedBytes, error } = link;
  return (
    // The outer box is laid out from the bottom, which keeps the newest line in view.
    <div className="entries">
      <div role="log" aria-label="Chat">
        {entries.map((entry) => (
          <div key={entry.id} className={`entry is-${entry.direction}`}>
            {entry.kind === 'text' ? <p>{entry.text}</p> : <FileLine entry={entry} />}
            <small className="inline">
              {new Date(entry.utcMs).toISOString().slice(11, 16)} {entry.direction === 'tx' && MARKS[entry.status]}
            </small>
          </div>
        ))}
        {endMs !== null && (
          <p className={`ending ${error === null ? 'quiet' : 'is-bad'}`}>
            {error === null ? 'Ended' : `Broken off (${error})`} after {formatDuration((endMs - startMs) / 1000)}:{' '}
            {formatBytes(sentBytes)} sent, {formatBytes(receivedBytes)} received
          </p>
        )}
      </div>
    </div>
  );
}

function Transfer({ transfer, canCancel }: { transfer: LinkTransfer; canCancel: boolean }): ReactNode {
  const { direction, name, bytes, doneBytes, secondsLeft } = transfer;
  return (
    <div className="row transfer">
      <span className="name">
        {direction === 'tx' ? 'Sending' : 'Receiving'} {name}
      </span>
      <progress className="spacer" aria-label={name} value={doneBytes} max={bytes} />
      <span className="quiet">
        {formatBytes(doneBytes)} of {formatBytes(bytes)}
        {secondsLeft !== null && `, ${formatDuration(secondsLeft)} left`}
      </span>
      {canCancel && (
        <button type="button" className="subtle" onClick={() => act({ type: 'linkCancelFile' })}>
          Cancel
        </button>
      )}
    </div>
  );
}

function Composer({ mode }: { mode: LinkMode }): ReactNode {
  const { phase, isSending } = useStationState().link;
  const [text, setText] = useState('');
  const isTelex = LINK_MODE_FACTS[mode].isTextOnly === true;
  const complaint = isTelex ? telexComplaint(text) : null;
  // The words stay in the box until the station has taken them.
  const say = (): void =>
    void request({ type: 'linkSay', text }).then(() => setText((now) => now.replace(text, '')), showError);
  return (
    <div className="row wraps composer">
      {complaint !== null && (
        <p role="alert" className="refusal">
          {complaint}
        </p>
      )}
      <input
        className="spacer"
        aria-label="Message"
        placeholder={phase === 'linked' ? 'Type a line, and press Enter' : 'Call a station, or listen for a call'}
        value={text}
        onChange={({ target }) => setText(target.value)}
        onKeyDown={({ key, nativeEvent }) => key === 'Enter' && !nativeEvent.isComposing && say()}
      />
      <fieldset disabled={phase !== 'linked'}>
        <button type="button" aria-label="Send" onClick={say}>
          <Send />
        </button>
        {!isTelex && (
          <FileButton onFile={(file) => void upload('/link-file', file)}>
            <Paperclip /> File
          </FileButton>
        )}
        <button
          type="button"
          title="The turn also changes by itself when the sending station has nothing more"
          onClick={() => act({ type: isSending ? 'linkHandOver' : 'linkTakeOver' })}
        >
          {isSending || phase !== 'linked' ? 'Hand over' : 'Take over'}
        </button>
      </fieldset>
    </div>
  );
}

export function Chat({
  link,
  onReuse,
}: {
  link: LinkRecord | undefined;
  onReuse: (link: LinkRecord) => void;
}): ReactNode {
  const { transfers, phase } = useStationState().link;
  const { linkMode } = useSettings();
  const firstOut = transfers.findIndex(({ direction }) => direction === 'tx');
  return (
    <section className="panel chat">
      {link === undefined ? (
        <p className="empty spacer">
          A link carries text and files between two stations, repeating whatever the channel spoils. Press Call to make
          one, or Listen to wait for one.
        </p>
      ) : (
        <>
          <header className="row">
            <h2 className="spacer">
              {link.isCaller ? 'To' : 'From'} <span className="mono">{link.peer}</span>
            </h2>
            {(phase === 'off' || phase === 'listening') && (
              <button type="button" className="subtle" onClick={() => onReuse(link)}>
                Use this station and channel
              </button>
            )}
          </header>
          <Entries key={link.id} link={link} />
        </>
      )}
      {transfers.map((transfer, index) => (
        <Transfer key={index} transfer={transfer} canCancel={index === firstOut} />
      ))}
      <Composer mode={link?.endMs === null ? link.mode : linkMode} />
    </section>
  );
}
