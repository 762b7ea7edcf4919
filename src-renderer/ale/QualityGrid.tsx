// The stations heard, and how good the path to each is on each channel.
import type { ReactNode } from 'react';
import type { AleLinkQuality, AleQuality } from '../../src-shared/ale.ts';
import { formatUtc } from '../../src-shared/time.ts';
import { formatCount, formatDial, formatDuration } from '../controls/format.ts';
import { useStation, useStationState } from '../station/store.ts';
import type { Target } from './Composer.tsx';

interface Props {
  qualities: AleLinkQuality[];
  target: Target;
  onPick: (target: Target) => void;
}

const [FAIR_DB, GOOD_DB] = [6, 14];
const STALE_MS = 3_600_000;
const SHOWN_STATIONS = 100;
const AGE_STEP_MS = 10_000;

const inWords = ({ sinadDb, ber }: AleQuality): string => `SINAD ${sinadDb ?? '?'} dB, ${ber ?? '?'} bad bits a word`;

/** A path is as good as its worse direction. */
function gradeOf({ heard, reported, failures }: AleLinkQuality): string {
  const sinadDb = Math.min(heard?.sinadDb ?? 0, reported?.sinadDb ?? Infinity);
  if (failures > 0) return 'is-dead';
  return sinadDb >= GOOD_DB ? 'is-good' : sinadDb >= FAIR_DB ? 'is-fair' : 'is-poor';
}

function describe({ heard, reported, failures, atMs }: AleLinkQuality): string {
  const lines = [
    heard && `Heard here: ${inWords(heard)}`,
    reported && `Heard there: ${inWords(reported)}`,
    failures > 0 && `${formatCount(failures, 'call')} unanswered`,
    `${formatUtc(atMs)} UTC`,
  ];
  return lines.filter(Boolean).join('\n');
}

export function QualityGrid({ qualities, target, onPick }: Props): ReactNode {
  const { ale, source } = useStationState();
  const nowMs = useStation(({ pulse }) => AGE_STEP_MS * Math.floor(pulse.utcMs / AGE_STEP_MS));
  // The latest, by address, so that a row does not move from under the pointer.
  const stations = [...Map.groupBy(qualities.toReversed(), ({ station }) => station)]
    .slice(0, SHOWN_STATIONS)
    .toSorted(([a], [b]) => a.localeCompare(b));

  function age(paths: AleLinkQuality[]): string {
    const latest = paths.find(({ heard, failures }) => heard !== null && failures === 0);
    if (latest === undefined) return 'no answer';
    return nowMs - latest.atMs < AGE_STEP_MS ? 'just now' : `${formatDuration((nowMs - latest.atMs) / 1000)} ago`;
  }

  function cell(to: string, channelHz: number, path: AleLinkQuality | undefined): ReactNode {
    const look = path === undefined ? '' : `${gradeOf(path)} ${nowMs - path.atMs > STALE_MS ? 'is-stale' : ''}`;
    return (
      <td key={channelHz}>
        <button
          type="button"
          className={`path mono ${look}`}
          aria-pressed={target.to === to && target.channelHz === channelHz}
          title={`${to} on ${formatDial(channelHz)}: ${path === undefined ? 'not heard' : describe(path)}`}
          onClick={() => onPick({ to, channelHz })}
        >
          {path === undefined ? '·' : path.failures > 0 ? '×' : (path.heard?.sinadDb ?? '?')}
          {path?.failures === 0 && path.reported !== null && <small>/{path.reported.sinadDb ?? '?'}</small>}
        </button>
      </td>
    );
  }

  return (
    <section className="panel quality" aria-label="Link quality">
      <header className="row wraps">
        <h2>Stations heard</h2>
        <small className="quiet spacer">SINAD in dB, here / there</small>
        <small className="path is-poor">poor</small>
        <small className="path is-fair">fair</small>
        <small className="path is-good">good</small>
      </header>
      {stations.length === 0 ? (
        <p className="empty">
          {ale.phase === 'off' ? 'Press Scan. ' : ''}Stations appear here as they sound or call
          {source === 'practice' ? ', and the practice band has three.' : '.'}
        </p>
      ) : (
        <div>
          <table>
            <thead>
              <tr>
                <th scope="col">Station</th>
                {ale.channels.map(({ hz }) => (
                  <th key={hz} scope="col" className="mono">
                    {formatDial(hz)}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {stations.map(([to, paths]) => (
                <tr key={to}>
                  <th scope="row" aria-label={to}>
                    <button
                      type="button"
                      className="who"
                      aria-pressed={target.to === to}
                      onClick={() => onPick({ to })}
                    >
                      <strong className="mono">{to}</strong>
                      <small className="quiet">{age(paths)}</small>
                    </button>
                  </th>
                  {ale.channels.map(({ hz }) =>
                    cell(
                      to,
                      hz,
                      paths.find(({ channelHz }) => channelHz === hz),
                    ),
                  )}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
    </section>
  );
}
