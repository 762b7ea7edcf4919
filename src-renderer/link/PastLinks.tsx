import type { ReactNode } from 'react';
import { LINK_MODE_FACTS, type LinkRecord } from '../../src-shared/link.ts';
import { formatUtc } from '../../src-shared/time.ts';
import { formatDial } from '../controls/format.ts';

interface Props {
  links: LinkRecord[];
  shownId: number | undefined;
  onPick: (id: number) => void;
}

export function PastLinks({ links, shownId, onPick }: Props): ReactNode {
  return (
    <section className="panel past-links" aria-label="Links">
      {links.map(({ id, peer, mode, dialHz, startMs, endMs, error, source }) => (
        <button key={id} type="button" aria-pressed={id === shownId} onClick={() => onPick(id)}>
          <span className="row">
            <strong className="mono spacer">{peer}</strong>
            {endMs === null ? (
              <small className="is-good">up</small>
            ) : (
              error !== null && <small className="is-bad">broken off</small>
            )}
          </span>
          <small>
            {LINK_MODE_FACTS[mode].title} · {source === 'practice' ? 'practice' : `${formatDial(dialHz)} kHz`}
          </small>
          <small>{formatUtc(startMs)}</small>
        </button>
      ))}
      {links.length === 0 && <p className="empty">Each link is kept here, with what was said.</p>}
    </section>
  );
}
