// Stations heard, the path being worked, grids worked and the grey line, on Natural Earth's outlines.
import {
  geoAzimuthalEquidistant,
  geoCircle,
  geoEquirectangular,
  geoGraticule,
  geoPath,
  type GeoPermissibleObjects,
  type GeoProjection,
} from 'd3-geo';
import { useMemo, type ReactNode } from 'react';
import { feature } from 'topojson-client';
import atlas from 'world-atlas/countries-110m.json?raw';
import { gridCentre, isGrid, type Position } from '../../src-shared/grid.ts';
import type { Line } from '../../src-shared/station-state.ts';
import { act } from '../station/connection.ts';
import { useSettings, useStation } from '../station/store.ts';
import { subsolarPoint } from './sun.ts';

export type View = 'world' | 'beam';

const [WIDTH, HEIGHT] = [960, 480];
const HEARD_MINUTES = 15;
/** The grey line is taken as the sun's being within 6° of the horizon. */
const NIGHT_RADII_DEG = [96, 84];

const topology: Parameters<typeof feature>[0] = JSON.parse(atlas);
export const LAND = feature(topology, topology.objects.countries!);
/** The lines between Maidenhead fields. */
const FIELDS = geoGraticule()
  .step([20, 10])
  .extent([
    [-180, -90],
    [180, 90],
  ])();

const lonLat = ({ longitudeDeg, latitudeDeg }: Position): [number, number] => [longitudeDeg, latitudeDeg];

function squares(grids: string[]): GeoPermissibleObjects {
  const outlines = grids.map((grid) => {
    const [east, north] = lonLat(gridCentre(grid));
    return [
      [
        [-1, -0.5],
        [-1, 0.5],
        [1, 0.5],
        [1, -0.5],
        [-1, -0.5],
      ].map(([across = 0, up = 0]) => [east + across, north + up]),
    ];
  });
  return { type: 'MultiPolygon', coordinates: outlines };
}

function placeOf({ sender }: Line): Position | null {
  return sender?.grid ? gridCentre(sender.grid) : (sender?.whereabouts ?? null);
}

function Stations({
  projection,
  home,
  minute,
}: {
  projection: GeoProjection;
  home: Position | null;
  minute: number;
}): ReactNode {
  const lines = useStation((station) => station.lines);
  const { dxCall, dxGrid } = useStation(({ state }) => state.qso);
  const firstFreshId = useStation(({ state }) => state.firstFreshLineId);
  const recent = lines.filter(
    (line) =>
      line.id >= firstFreshId &&
      placeOf(line) !== null &&
      (line.source === 'file' || line.slotMs / 60_000 > minute - HEARD_MINUTES),
  );
  const heard = new Map(recent.map((line) => [line.sender!.call, line]));
  const dx = isGrid(dxGrid) ? gridCentre(dxGrid) : heard.has(dxCall) ? placeOf(heard.get(dxCall)!) : null;
  const at = (position: Position): string => `translate(${projection(lonLat(position))?.join()})`;
  return (
    <>
      {home && dx && (
        <path
          className="worked-path"
          d={geoPath(projection)({ type: 'LineString', coordinates: [lonLat(home), lonLat(dx)] }) ?? ''}
        />
      )}
      {Array.from(heard, ([call, line]) => (
        <g
          key={call}
          className={line.exchanges[0]?.content.kind === 'cq' ? 'heard is-cq' : 'heard'}
          transform={at(placeOf(line)!)}
          onDoubleClick={() => act({ type: 'answer', lineId: line.id })}
        >
          <title>{`${line.text}\n${line.sender?.whereabouts?.country ?? ''}, ${line.snrDb} dB`}</title>
          <circle r={3.5} />
          <text x={6} y={3}>
            {call}
          </text>
        </g>
      ))}
      {dx && (
        <text className="dx-label" transform={at(dx)} y={-8}>
          {dxCall}
        </text>
      )}
      {home && <circle className="home" r={4.5} transform={at(home)} />}
    </>
  );
}

export function WorldMap({ view, grids }: { view: View; grids: Record<string, boolean> | undefined }): ReactNode {
  const { myGrid } = useSettings();
  const minute = useStation(({ pulse }) => Math.floor(pulse.utcMs / 60_000));
  const home = useMemo(() => (isGrid(myGrid) ? gridCentre(myGrid) : null), [myGrid]);
  const projection = useMemo(() => {
    const centred = geoAzimuthalEquidistant().rotate([-(home?.longitudeDeg ?? 0), -(home?.latitudeDeg ?? 0)]);
    return (view === 'world' ? geoEquirectangular() : centred).fitSize([WIDTH, HEIGHT], { type: 'Sphere' });
  }, [view, home]);

  const ground = useMemo(() => {
    const worked = Object.keys(grids ?? {});
    const layers = {
      sea: { type: 'Sphere' } as const,
      land: LAND,
      fields: FIELDS,
      'grid-worked': squares(worked.filter((grid) => !grids?.[grid])),
      'grid-confirmed': squares(worked.filter((grid) => grids?.[grid])),
    };
    return Object.entries(layers).map(([name, shape]) => (
      <path key={name} className={name} d={geoPath(projection).digits(1)(shape) ?? ''} />
    ));
  }, [projection, grids]);
  const [sunEast, sunNorth] = lonLat(subsolarPoint(60_000 * minute));

  return (
    <svg className="world" viewBox={`0 0 ${WIDTH} ${HEIGHT}`} aria-label="World map">
      {ground}
      {NIGHT_RADII_DEG.map((radius) => (
        <path
          key={radius}
          className="night"
          d={
            geoPath(projection)(
              geoCircle()
                .center([sunEast + 180, -sunNorth])
                .radius(radius)(),
            ) ?? ''
          }
        />
      ))}
      <Stations projection={projection} home={home} minute={minute} />
    </svg>
  );
}
