// A station's telemetry over time, one strip for each value.
import type { ReactNode } from 'react';
import type { Reading, Readings } from '../../src-shared/stt-desk.ts';

const [WIDTH, HEIGHT] = [1000, 100];
const UNITS: Partial<Record<Reading, string>> = {
  strength: ' dBm',
  threshold: ' dBm',
  flutter: '/s',
  'zero offset': ' mV',
};
/** A line is not drawn across a longer silence. */
const LEAST_GAP_MS = 30_000;
/** So that a step of one unit does not fill the strip. */
const LEAST_SPAN = 8;

const clock = (utcMs: number): string => new Date(utcMs).toISOString().slice(5, 16).replace('T', ' ');

function Strip({
  name,
  points,
  span,
}: Readings['series'][number] & { span: Readings & { fromMs: number } }): ReactNode {
  const values = points.map(([, value]) => value);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const gapMs = Math.max(LEAST_GAP_MS, 2.5 * span.stepMs);
  const path = points.map(([utcMs, value], index) => {
    const x = (WIDTH * (utcMs - span.fromMs)) / (span.untilMs - span.fromMs);
    const y = HEIGHT * (0.5 - (0.8 * (value - (low + high) / 2)) / Math.max(LEAST_SPAN, high - low));
    const isJoined = utcMs - (points[index - 1]?.[0] ?? -Infinity) < gapMs;
    return `${isJoined ? 'L' : 'M'}${x.toFixed(1)},${y.toFixed(1)}h0`;
  });
  return (
    <figure className="strip">
      <figcaption className="sentence">
        {name}{' '}
        <span className="mono">
          {Math.round(values.at(-1)!)}
          {UNITS[name]}
        </span>
      </figcaption>
      <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} preserveAspectRatio="none" aria-label={`Plot of ${name}`}>
        <path d={path.join('')} />
      </svg>
      <small className="mono quiet">
        {Math.round(low)} to {Math.round(high)}
      </small>
    </figure>
  );
}

export function Plots({ readings }: { readings: Readings }): ReactNode {
  if (readings.series.length === 0) return null;
  const fromMs = Math.min(readings.untilMs - LEAST_GAP_MS, ...readings.series.map(({ points }) => points[0]![0]));
  return (
    <div className="strips">
      {readings.series.map((series) => (
        <Strip key={series.name} {...series} span={{ ...readings, fromMs }} />
      ))}
      <div className="strip">
        <span />
        <small className="row mono quiet">
          <span className="spacer">{clock(fromMs)}</span> {clock(readings.untilMs)}
        </small>
      </div>
    </div>
  );
}
