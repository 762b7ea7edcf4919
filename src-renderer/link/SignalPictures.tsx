import type { ReactNode } from 'react';
import type { LinkQuality } from '../../src-shared/link.ts';

const TOP_DB = 35;
/** One scale for all modes, so that a change of speed level shows as a change of width. */
const [LOW_HZ, HIGH_HZ] = [250, 3050];
const MARKS_HZ = [500, 1500, 2500];

const placeOf = (hz: number): string => `${(100 * (hz - LOW_HZ)) / (HIGH_HZ - LOW_HZ)}%`;

function toneOf(success: number | null): string {
  if (success === null) return '';
  return success > 0.75 ? 'is-good' : success > 0.35 ? 'is-middling' : 'is-bad';
}

export function Constellation({ points }: { points: number[] }): ReactNode {
  const dots = points.map((value, index) => (index % 2 === 0 ? `M${value}` : ` ${-value}h0`));
  return (
    <svg className="constellation" viewBox="-2 -2 4 4">
      <title>Constellation: the last phase steps or, in FSK, the levels of the two tones</title>
      <path className="axes" d="M-2 0H2M0 -2V2" />
      <path className="dots" d={dots.join('')} />
    </svg>
  );
}

export function Carriers({ carriers }: Pick<LinkQuality, 'carriers'>): ReactNode {
  return (
    <div>
      <h3>
        Carriers{' '}
        <small className="quiet">
          height is SNR{carriers.some(({ success }) => success !== null) && '; red loses its blocks'}
        </small>
      </h3>
      <div className="carriers">
        {carriers.map(({ hz, snrDb, success }, index) => (
          <div
            key={index}
            className={toneOf(success)}
            style={{ left: placeOf(hz), height: `${Math.max(4, Math.min(100, (100 * snrDb) / TOP_DB))}%` }}
            title={`${hz} Hz: ${Math.round(snrDb)} dB${success === null ? '' : `, ${Math.round(100 * success)} % get through`}`}
          />
        ))}
      </div>
      <div className="quiet carrier-scale">
        {MARKS_HZ.map((hz) => (
          <small key={hz} style={{ left: placeOf(hz) }}>
            {hz} Hz
          </small>
        ))}
      </div>
    </div>
  );
}
