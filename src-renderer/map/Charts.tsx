import { useState, type ReactNode } from 'react';
import { BANDS } from '../../src-shared/bands.ts';
import type { Progress, Tally } from '../../src-shared/qso.ts';
import { formatCount } from '../controls/format.ts';
import { Select } from '../controls/Select.tsx';
import { useAnswer } from '../station/queries.ts';

const BAND_ORDER = ['all', ...[...BANDS.amateur, ...BANDS.maritime].map(({ name }) => name)];
/** The basic DXCC and VUCC awards. */
const AWARD_COUNT = 100;

const placeOf = (band: string): number => (BAND_ORDER.includes(band) ? BAND_ORDER.indexOf(band) : BAND_ORDER.length);

function Bar({ worked, confirmed, most }: Tally & { most: number }): ReactNode {
  return (
    <td title={`${worked} worked, ${confirmed} confirmed`}>
      <span className="mono">
        {confirmed}
        <span className="quiet">/{worked}</span>
      </span>
      <div className="bar">
        <div className="is-worked" style={{ width: `${(100 * worked) / most}%` }} />
        <div className="is-confirmed" style={{ width: `${(100 * confirmed) / most}%` }} />
      </div>
    </td>
  );
}

export function Awards({ progress: { bands, entities } }: { progress: Progress }): ReactNode {
  const mostGrids = Math.max(AWARD_COUNT, bands[0]?.grids.worked ?? 0);
  return (
    <section className="panel awards">
      <h2>
        Progress <span className="quiet">confirmed / worked</span>
      </h2>
      <table className="plain">
        <thead>
          <tr>
            <th>Band</th>
            <th>DXCC, of {entities}</th>
            <th>Grids</th>
          </tr>
        </thead>
        <tbody>
          {bands
            .toSorted((a, b) => placeOf(a.band) - placeOf(b.band))
            .map(({ band, countries, grids }) => (
              <tr key={band}>
                <td>{band === 'all' ? <strong>All</strong> : band}</td>
                <Bar {...countries} most={entities} />
                <Bar {...grids} most={mostGrids} />
              </tr>
            ))}
        </tbody>
      </table>
    </section>
  );
}

export function HourlyActivity(): ReactNode {
  const [days, setDays] = useState(7);
  const bands = Object.entries(useAnswer({ type: 'readActivity', days }) ?? {}).toSorted(
    ([a], [b]) => placeOf(a) - placeOf(b),
  );
  const most = Math.max(1, ...bands.flatMap(([, counts]) => counts));
  return (
    <section className="panel hourly">
      <div className="row">
        <h2 className="spacer">Messages heard, by hour (UTC)</h2>
        <Select
          aria-label="Period"
          value={days}
          choices={[
            [1, 'Last day'],
            [7, 'Last week'],
            [30, 'Last month'],
            [365, 'Last year'],
          ]}
          onChange={setDays}
        />
      </div>
      {bands.length === 0 && <p className="empty">Nothing was heard in that time. Leave Monitor on, and it fills.</p>}
      {bands.map(([band, counts]) => (
        <div key={band} className="hours">
          <span>{band || 'Other'}</span>
          {[...counts.entries()].map(([hour, count]) => (
            <div
              key={hour}
              title={`${hour}:00, ${formatCount(count, 'message')}`}
              style={{ height: `${(100 * count) / most}%` }}
            />
          ))}
        </div>
      ))}
      <div className="hours is-scale quiet mono">
        <span />
        {Array.from({ length: 24 }, (_, hour) => (
          <span key={hour}>{hour % 2 === 0 && hour}</span>
        ))}
      </div>
    </section>
  );
}
