// A GRIB file's wind and pressure, one time at a time.
import { geoPath } from 'd3-geo';
import { useMemo, useState, type ReactNode } from 'react';
import { formatPosition } from '../../../src-shared/fix.ts';
import {
  pointOf,
  windOf,
  wrapLongitude,
  type WeatherFrame,
  type WeatherGrid,
  type WeatherGrids,
} from '../../../src-shared/mail/weather.ts';
import { formatUtc } from '../../../src-shared/time.ts';
import { barbPath } from './barb.ts';
import { isobarsOf } from './isobars.ts';
import { FURTHEST_LATITUDE, SeaChart, type Chart } from './SeaChart.tsx';

const ISOBAR_STEP_HPA = 4;
const BARB_GAP_PX = 36;
/** From Beaufort 8, 6 and 4 upwards. */
const STRENGTHS = [
  { leastKn: 34, name: 'gale', label: '34 kn and more' },
  { leastKn: 22, name: 'strong', label: '22 to 33' },
  { leastKn: 11, name: 'moderate', label: '11 to 21' },
  { leastKn: 0, name: 'light', label: 'to 10' },
];

interface LayerProps {
  chart: Chart;
  grid: WeatherGrid;
  frame: WeatherFrame;
}

const isInside = ({ width, height }: Chart, [x, y]: [number, number], marginPx: number): boolean =>
  x > marginPx && x < width - marginPx && y > marginPx && y < height - marginPx;

function Isobars({ chart, grid, frame }: LayerProps): ReactNode {
  const isobars = useMemo(() => isobarsOf(grid, frame.pressureHpa ?? [], ISOBAR_STEP_HPA), [grid, frame]);
  return isobars.map(({ hpa, pieces }) => {
    const shown = pieces.map(([from]) => chart.projection(from)!).filter((point) => isInside(chart, point, 30));
    const label = shown[Math.floor(shown.length / 2)];
    return (
      <g key={hpa} className="isobar">
        <path d={geoPath(chart.projection).digits(1)({ type: 'MultiLineString', coordinates: pieces }) ?? ''} />
        {label && (
          <text x={label[0]} y={label[1] + 4}>
            {hpa}
          </text>
        )}
      </g>
    );
  });
}

function Barbs({ chart, grid, frame }: LayerProps): ReactNode {
  const strideOf = (stepDeg: number): number => Math.ceil(BARB_GAP_PX / (chart.pxPerDeg * (stepDeg || 1)));
  const barbs: ReactNode[] = [];
  for (let row = 0; row < grid.rows; row += strideOf(grid.rowStepDeg)) {
    for (let column = 0; column < grid.columns; column += strideOf(grid.columnStepDeg)) {
      const index = row * grid.columns + column;
      const [eastKn, northKn, hpa] = [frame.windEastKn, frame.windNorthKn, frame.pressureHpa].map(
        (values) => values?.[index] ?? undefined,
      );
      const point = pointOf(grid, index);
      if (eastKn === undefined || northKn === undefined || Math.abs(point.latitude) > FURTHEST_LATITUDE) continue;
      const at = chart.projection([point.longitude, point.latitude])!;
      if (!isInside(chart, at, 0)) continue;
      const { speedKn, fromDeg } = windOf(eastKn, northKn);
      const strength = STRENGTHS.find(({ leastKn }) => Math.round(speedKn) >= leastKn);
      const pressure = hpa === undefined ? '' : `, ${hpa.toFixed(1)} hPa`;
      barbs.push(
        <g key={index} className={`barb is-${strength?.name}`} transform={`translate(${at.join()}) rotate(${fromDeg})`}>
          <title>{`${formatPosition(point)}\n${Math.round(speedKn)} kn from ${Math.round(fromDeg)}°${pressure}`}</title>
          <circle r={14} />
          <path d={barbPath(speedKn, point.latitude < 0)} />
        </g>,
      );
    }
  }
  return barbs;
}

export function GribChart({ weather, isPractice }: { weather: WeatherGrids; isPractice: boolean }): ReactNode {
  const { grid, frames, issuedMs } = weather;
  const [index, setIndex] = useState(() =>
    Math.max(
      0,
      frames.findLastIndex(({ atMs }) => atMs <= Date.now()),
    ),
  );
  const frame = frames[index];
  if (frame === undefined) return <p className="empty">This file has neither wind nor pressure.</p>;
  const area = {
    north: grid.north,
    south: grid.north - Math.max(1, (grid.rows - 1) * grid.rowStepDeg),
    west: grid.west,
    east: wrapLongitude(grid.west + Math.max(1, (grid.columns - 1) * grid.columnStepDeg)),
  };
  return (
    <>
      {(isPractice || weather.isPractice) && (
        <p className="standing is-warn">Practice weather: made up, and not for navigation.</p>
      )}
      <SeaChart label="Wind and pressure" area={area} fill={0.86}>
        {(chart) => (
          <>
            <Barbs chart={chart} grid={grid} frame={frame} />
            <Isobars chart={chart} grid={grid} frame={frame} />
          </>
        )}
      </SeaChart>
      <div className="row">
        <input
          type="range"
          className="spacer"
          aria-label="Time"
          aria-valuetext={`${formatUtc(frame.atMs)} UTC`}
          max={frames.length - 1}
          value={index}
          onChange={({ target }) => setIndex(target.valueAsNumber)}
        />
        <strong className="mono">{formatUtc(frame.atMs)} UTC</strong>
      </div>
      <div className="row wraps quiet">
        <span className="spacer">
          {Math.round((frame.atMs - issuedMs) / 3_600_000)} h after the run of {formatUtc(issuedMs)} · isobars every{' '}
          {ISOBAR_STEP_HPA} hPa
        </span>
        {STRENGTHS.toReversed().map(({ name, label }) => (
          <span key={name} className={`key is-${name}`}>
            {label}
          </span>
        ))}
      </div>
    </>
  );
}
