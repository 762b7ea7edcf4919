// All that one station has sent: its facts, its telemetry and its statistics.
import { useState, type ReactNode } from 'react';
import { gridOf, pathBetween } from '../../src-shared/grid.ts';
import type { SttStation } from '../../src-shared/stt-desk.ts';
import { describePlace, describeState, describeStrength, namesOfFlags } from '../../src-shared/stt-words.ts';
import { COUNTERS, REPEATER_FLAGS, type Place, type Statistics } from '../../src-shared/stt.ts';
import { formatUtc } from '../../src-shared/time.ts';
import { formatDuration } from '../controls/format.ts';
import { Select } from '../controls/Select.tsx';
import { useAnswer } from '../station/queries.ts';
import { useSettings } from '../station/store.ts';
import { Plots } from './Plots.tsx';

interface Props {
  station: SttStation;
  version: string;
  onAddress: (call: string) => void;
}

const SPANS = [
  [5, '5 minutes'],
  [60, 'Hour'],
  [1440, 'Day'],
  [10_080, 'Week'],
] as const;
/** A longer span is read again only when it is chosen: it is slow to read, and hardly moves. */
const MOST_LIVE_MINUTES = 60;

function whereabouts(place: Place, myGrid: string): string {
  const path = pathBetween(myGrid, 'locator' in place ? place.locator : gridOf(place.latitudeDeg, place.longitudeDeg));
  const way =
    path === null || path.distanceKm < 1
      ? ''
      : `, ${Math.round(path.distanceKm)} km at ${Math.round(path.bearingDeg)}°`;
  return describePlace(place) + way;
}

function Facts({ facts }: { facts: Record<string, string | false | null | undefined> }): ReactNode {
  return (
    <dl className="facts">
      {Object.entries(facts).map(
        ([name, value]) =>
          value && (
            <div key={name}>
              <dt>{name}</dt> <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

function Counters({
  statistics: { kind, utcMs, pttSeconds, restarts, counters },
}: {
  statistics: Statistics;
}): ReactNode {
  const counts = Object.fromEntries(counters.map((count, index) => [COUNTERS[index], String(count)]));
  return (
    <details>
      <summary>
        Statistics <small className="quiet">{`${kind}, ${formatUtc(utcMs)}`}</small>
      </summary>
      <Facts facts={{ 'keyed today': formatDuration(pttSeconds), restarts: String(restarts), ...counts }} />
    </details>
  );
}

function Details({ station, version, onAddress }: Props): ReactNode {
  const { call, place, frequencyKhz, bearingDeg, strength, telemetry, statistics } = station;
  const { myGrid } = useSettings();
  const [minutes, setMinutes] = useState<number>(SPANS[0][0]);
  const readings = useAnswer({ type: 'sttReadings', call, minutes }, minutes > MOST_LIVE_MINUTES ? '' : version);
  const facts = {
    Position: place && whereabouts(place, myGrid),
    Frequency: typeof frequencyKhz === 'number' && `${(frequencyKhz / 1000).toFixed(3)} MHz`,
    Bearing: typeof bearingDeg === 'number' && `${bearingDeg}°`,
    'At the repeater': strength !== undefined && describeStrength(strength),
    State: telemetry?.state !== undefined && describeState(telemetry.state),
    Flags: namesOfFlags(telemetry?.flags ?? 0, REPEATER_FLAGS).join(', '),
    Link: station.link,
    SYNOP: station.weather,
  };
  return (
    <section className="panel stt-station" aria-label="Station">
      <header className="row">
        <h2 className="mono">{call}</h2>
        <span className="spacer quiet">{station.info}</span>
        <button type="button" className="subtle" onClick={() => onAddress(call)}>
          Write to
        </button>
        <Select aria-label="Time span" value={minutes} choices={SPANS} onChange={setMinutes} />
      </header>
      <div>
        <Facts facts={facts} />
        {readings && <Plots readings={readings} />}
        {statistics && <Counters statistics={statistics} />}
      </div>
    </section>
  );
}

export function StationPanel({ station, ...rest }: Omit<Props, 'station'> & Partial<Props>): ReactNode {
  if (station !== undefined) return <Details key={station.call} station={station} {...rest} />;
  return (
    <p className="panel stt-station empty">
      STT sends calls, positions, messages and a repeater&apos;s telemetry at 35 Hz, under the speech of an FM channel.
      Sparks&apos;s framing is its own, and has not met real STT equipment.
    </p>
  );
}
