// The stations around us, with north up and rings for distance.
import { geoAzimuthalEquidistant, geoDistance, geoPath, type GeoProjection } from 'd3-geo';
import { useMemo, type ReactNode } from 'react';
import { gridCentre, isGrid } from '../../src-shared/grid.ts';
import type { SttStation } from '../../src-shared/stt-desk.ts';
import type { Place } from '../../src-shared/stt.ts';
import { DAY_MS } from '../../src-shared/time.ts';
import { LAND } from '../map/WorldMap.tsx';
import { useSettings, useStation } from '../station/store.ts';

type Point = [east: number, north: number];

const [WIDTH, HEIGHT] = [640, 320];
const RADIUS = HEIGHT / 2 - 16;
const EARTH_RADIUS_KM = 6371;
const RANGES_KM = [10, 20, 30, 50, 75, 100, 150, 200, 500, 1000, 2000, 5000, 10_000, 20_000];
/** Closer in, the atlas's coasts would put stations in the sea. */
const LEAST_LAND_KM = 150;

function pointOf(place: Place): Point {
  const { longitudeDeg, latitudeDeg } = 'locator' in place ? gridCentre(place.locator) : place;
  return [longitudeDeg, latitudeDeg];
}

function projectionFor(east: number, north: number, rangeKm: number): GeoProjection {
  return geoAzimuthalEquidistant()
    .rotate([-east, -north])
    .scale((RADIUS * EARTH_RADIUS_KM) / rangeKm)
    .translate([WIDTH / 2, HEIGHT / 2]);
}

function Land({ east, north, rangeKm }: { east: number; north: number; rangeKm: number }): ReactNode {
  const path = useMemo(() => geoPath(projectionFor(east, north, rangeKm)).digits(1)(LAND), [east, north, rangeKm]);
  return <path className="land" d={path ?? ''} />;
}

export function LocalMap({ stations, onPick }: { stations: SttStation[]; onPick: (call: string) => void }): ReactNode {
  const { myGrid } = useSettings();
  const talker = useStation(({ state }) => state.stt.talker);
  const sinceMs = (stations[0]?.heardMs ?? 0) - DAY_MS;
  const points = new Map(
    stations.flatMap(({ call, place, heardMs }) =>
      place && heardMs > sinceMs ? [[call, pointOf(place)] as const] : [],
    ),
  );
  const home = isGrid(myGrid) ? pointOf({ locator: myGrid }) : undefined;
  const [east, north] = home ?? points.get([...points.keys()].toSorted()[0] ?? '') ?? [0, 0];
  const farthestKm = Math.max(
    0,
    ...[...points.values()].map((point) => EARTH_RADIUS_KM * geoDistance([east, north], point)),
  );
  const rangeKm = RANGES_KM.find((km) => km >= farthestKm) ?? farthestKm;
  const projection = projectionFor(east, north, rangeKm);
  const showsLand = rangeKm >= LEAST_LAND_KM;

  if (points.size === 0) return <p className="panel local-map empty">Stations that send their position appear here.</p>;
  const route = [talker?.call, talker?.via, talker?.to].flatMap((call) => {
    const point = points.get(call ?? '');
    return point === undefined ? [] : [projection(point)?.join()];
  });
  return (
    <section className={showsLand ? 'panel local-map has-sea' : 'panel local-map'}>
      <svg className="world" viewBox={`0 0 ${WIDTH} ${HEIGHT}`} aria-label="Map of the stations">
        {showsLand && <Land east={east} north={north} rangeKm={rangeKm} />}
        <g className="rings" transform={`translate(${WIDTH / 2} ${HEIGHT / 2})`}>
          {[0.5, 1, 2].map((share) => (
            <g key={share}>
              <circle r={share * RADIUS} />
              <text x={0.87 * share * RADIUS} y={0.5 * share * RADIUS}>
                {Math.round(10 * share * rangeKm) / 10} km
              </text>
            </g>
          ))}
          {home && <circle className="home" r={4.5} />}
        </g>
        <polyline className="route" points={route.join(' ')} />
        {Array.from(points, ([call, point]) => (
          <g
            key={call}
            className={call === talker?.call ? 'station is-good' : 'station'}
            transform={`translate(${projection(point)?.join()})`}
            onClick={() => onPick(call)}
          >
            <circle r={5} />
            <text x={9} y={4}>
              {call}
            </text>
          </g>
        ))}
      </svg>
    </section>
  );
}
