// What the monitor has read of other stations' links.
import type { ReactNode } from 'react';
import { printable } from '../../src-shared/link.ts';
import { useAnswer } from '../station/queries.ts';

export function Overheard(): ReactNode {
  const texts = useAnswer({ type: 'readOverheard' }) ?? [];
  return (
    <section className="panel chat">
      <header className="row">
        <h2>Heard on this channel</h2>
      </header>
      {texts.length === 0 ? (
        <p className="empty spacer">
          Other stations' calls and text will appear here. Nothing is transmitted, or kept.
        </p>
      ) : (
        <div className="entries">
          <div role="log" aria-label="Heard">
            {texts.map(({ utcMs, kind, station, text }) =>
              kind === 'data' ? (
                <div key={`${utcMs} ${kind}`} className={`entry overheard is-${station === 0 ? 'rx' : 'tx'}`}>
                  <p className="mono">{printable(text).trimEnd()}</p>
                  <small>{new Date(utcMs).toISOString().slice(11, 16)}</small>
                </div>
              ) : (
                <p key={`${utcMs} ${text}`} className={`ending ${kind === 'gap' ? 'is-bad' : 'quiet'}`}>
                  {text}
                </p>
              ),
            )}
          </div>
        </div>
      )}
    </section>
  );
}
