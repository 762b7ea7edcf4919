import { useState, type ReactNode } from 'react';
import { describeDsc, dscTitle } from '../../src-shared/dsc.ts';
import { formatUtc } from '../../src-shared/time.ts';
import type { KeptCall } from '../../src-shared/watch.ts';
import { Marks, NothingHeard, Reception } from './heard.tsx';
import { PositionChart } from './PositionChart.tsx';

export function Calls({ calls }: { calls: KeptCall[] }): ReactNode {
  const [pickedId, setPickedId] = useState<number>();
  const shown = calls.find(({ id }) => id === pickedId) ?? calls[0];
  if (shown === undefined)
    return <NothingHeard what="DSC" centreKhz={8414.5} patience="Every call that is heard is listed here." />;
  const { position, area } = shown.call;
  return (
    <>
      <section className="panel past-links" aria-label="Calls">
        {calls.map((kept) => (
          <button key={kept.id} type="button" aria-pressed={kept === shown} onClick={() => setPickedId(kept.id)}>
            <span className="row">
              <strong className="spacer">{dscTitle(kept.call)}</strong>
            </span>
            <small>
              from {kept.call.from}
              {kept.call.to !== null && ` to ${kept.call.to}`}
            </small>
            <span className="row">
              <small className="quiet spacer">{formatUtc(kept.firstMs)}</small>
              <Marks heard={kept} />
            </span>
          </button>
        ))}
      </section>
      <article className="panel watch-reader">
        <header className="row wraps">
          <h2>{dscTitle(shown.call)}</h2>
          <Marks heard={shown} />
        </header>
        <Reception heard={shown} />
        <p className="plain-words">{describeDsc(shown.call)}.</p>
      </article>
      <PositionChart positions={position === null ? [] : [position]} area={area} />
    </>
  );
}
