import type { ReactNode } from 'react';
import { formatPosition, type DscArea } from '../../src-shared/dsc.ts';
import type { Position } from '../../src-shared/grid.ts';
import { wrapLongitude } from '../../src-shared/mail/weather.ts';
import { clampLatitude, SeaChart } from '../mail/weather/SeaChart.tsx';

/** Enough sea around a lone position to have some coast in sight. */
const MARGIN_DEG = 2;
/** The corners of a large area would hide each other's labels. */
const MOST_LABELLED = 3;

const cornersOf = ({ latitudeDeg, longitudeDeg, southwardDeg, eastwardDeg }: DscArea): Position[] => [
  { latitudeDeg, longitudeDeg },
  { latitudeDeg: latitudeDeg - southwardDeg, longitudeDeg: longitudeDeg + eastwardDeg },
];

export function PositionChart({ positions, area = null }: { positions: Position[]; area?: DscArea | null }): ReactNode {
  const corners = area === null ? [] : cornersOf(area);
  const all = [...positions, ...corners];
  if (all[0] === undefined) return <p className="panel watch-chart empty">It names no position.</p>;
  // Counted from the first, so that they may lie across the date line.
  const origin = all[0].longitudeDeg;
  const eastings = all.map(({ longitudeDeg }) => wrapLongitude(longitudeDeg - origin));
  const latitudes = all.map(({ latitudeDeg }) => clampLatitude(latitudeDeg));
  const box = {
    north: Math.max(...latitudes) + MARGIN_DEG,
    south: Math.min(...latitudes) - MARGIN_DEG,
    west: wrapLongitude(origin + Math.min(...eastings) - MARGIN_DEG),
    east: wrapLongitude(origin + Math.max(...eastings) + MARGIN_DEG),
  };
  return (
    <section className="panel watch-chart">
      <SeaChart key={JSON.stringify(box)} label="Chart of the positions" area={box} fill={0.7}>
        {({ projection, pxPerDeg }) => {
          const place = ({ longitudeDeg, latitudeDeg }: Position): [number, number] =>
            projection([longitudeDeg, clampLatitude(latitudeDeg)])!;
          const [[x, y] = [0, 0], [, bottom] = [0, 0]] = corners.map(place);
          return (
            <>
              {area && <rect className="area" x={x} y={y} width={area.eastwardDeg * pxPerDeg} height={bottom - y} />}
              {positions.map((position, index) => (
                <g key={index} className="position" transform={`translate(${place(position).join()})`}>
                  <circle r={6} />
                  <text y={22}>{positions.length > MOST_LABELLED ? index + 1 : formatPosition(position)}</text>
                </g>
              ))}
            </>
          );
        }}
      </SeaChart>
    </section>
  );
}
