// Who is talking now, and who has been heard.
import type { ReactNode } from 'react';
import type { SttState, SttStation, Talker } from '../../src-shared/stt-desk.ts';
import { formatDuration } from '../controls/format.ts';
import { useStation } from '../station/store.ts';

interface Props {
  stations: SttStation[];
  shownCall: string | undefined;
  onPick: (call: string) => void;
}

const route = ({ to, via }: Talker): string => `to ${to ?? 'all'}${via === null ? '' : ` via ${via}`}`;

function Headline({ stt: { isOn, talker } }: { stt: SttState }): ReactNode {
  if (talker === null)
    return <output className={isOn ? 'phase' : 'phase is-off'}>{isOn ? 'Listening' : 'STT is off'}</output>;
  return (
    <output className="phase is-linked" aria-label="Talking">
      <span className="mono">{talker.call}</span> <small>{route(talker)}</small>
    </output>
  );
}

function Age({ sinceMs }: { sinceMs: number }): ReactNode {
  const text = useStation(({ pulse }) =>
    pulse.utcMs - sinceMs < 10_000 ? 'now' : formatDuration((pulse.utcMs - sinceMs) / 1000),
  );
  return <small className="quiet">{text}</small>;
}

export function Stations({ stations, shownCall, onPick }: Props): ReactNode {
  const stt = useStation(({ state }) => state.stt);
  // By call, so that a row does not move from under the pointer.
  const sorted = stations.toSorted((a, b) => a.call.localeCompare(b.call));
  return (
    <section className="panel past-links" aria-label="Stations">
      <Headline stt={stt} />
      {sorted.map((station) => (
        <button
          key={station.call}
          type="button"
          aria-pressed={station.call === shownCall}
          onClick={() => onPick(station.call)}
        >
          <span className="row">
            <strong className={station.call === stt.talker?.call ? 'mono spacer is-good' : 'mono spacer'}>
              {station.call}
            </strong>
            <Age sinceMs={station.heardMs} />
          </span>
          <small>{route(station)}</small>
          <small>{station.info}</small>
        </button>
      ))}
      {stations.length === 0 && <p className="empty">Stations appear here while you listen.</p>}
    </section>
  );
}
