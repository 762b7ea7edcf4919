// A Mercator chart of one part of the sea, which may lie across the date line.
import { geoGraticule, geoMercator, geoPath, type GeoPermissibleObjects, type GeoProjection } from 'd3-geo';
import { Minus, Plus } from 'lucide-react';
import { useEffect, useMemo, useRef, useState, type PointerEvent, type ReactNode } from 'react';
import { feature } from 'topojson-client';
import { gridCentre, isGrid } from '../../../src-shared/grid.ts';
import { widthDegOf, wrapLongitude, type Area } from '../../../src-shared/mail/weather.ts';
import { showError } from '../../station/connection.ts';
import { useSettings, useStation } from '../../station/store.ts';
import type { LonLat } from './isobars.ts';

export interface Chart {
  projection: GeoProjection;
  width: number;
  height: number;
  pxPerDeg: number;
}

const RADIAN = Math.PI / 180;
export const FURTHEST_LATITUDE = 85;
const LINE_STEPS_DEG = [1, 2, 5, 10, 20, 30];
const LEAST_LINE_GAP_PX = 70;
const MOST_PX_PER_DEG = 400;

export const clampLatitude = (degrees: number): number =>
  Math.max(-FURTHEST_LATITUDE, Math.min(FURTHEST_LATITUDE, degrees));
/** Mercator's northing, in degrees of longitude. */
const northingOf = (latitude: number): number => Math.asinh(Math.tan(RADIAN * clampLatitude(latitude))) / RADIAN;
const latitudeOf = (northing: number): number => clampLatitude(Math.atan(Math.sinh(RADIAN * northing)) / RADIAN);
const formatDegrees = (degrees: number, [positive, negative]: string): string =>
  `${Math.abs(degrees)}°${degrees % 180 === 0 ? '' : degrees > 0 ? positive : negative}`;

/** Finer than the world map's, since sailors need the islands; and so loaded only when it is wanted. */
async function loadLand(): Promise<GeoPermissibleObjects> {
  const topology: Parameters<typeof feature>[0] = JSON.parse((await import('world-atlas/land-50m.json?raw')).default);
  return feature(topology, topology.objects.land!);
}

/** By the fix, or else the middle of the station's grid. */
export function useShip(): LonLat | null {
  const fix = useStation(({ state }) => state.mail.fix);
  const { myGrid } = useSettings();
  if (fix !== null) return [fix.longitude, fix.latitude];
  return isGrid(myGrid) ? [gridCentre(myGrid).longitudeDeg, gridCentre(myGrid).latitudeDeg] : null;
}

function Ground({ chart: { projection, width, height, pxPerDeg } }: { chart: Chart }): ReactNode {
  const [land, setLand] = useState<GeoPermissibleObjects>();
  useEffect(() => void loadLand().then(setLand, showError), []);
  const step = LINE_STEPS_DEG.find((degrees) => degrees * pxPerDeg >= LEAST_LINE_GAP_PX) ?? 30;
  const [shore, lines] = useMemo(() => {
    const graticule = geoGraticule()
      .step([step, step])
      .extent([
        [-180, -FURTHEST_LATITUDE],
        [180, FURTHEST_LATITUDE],
      ]);
    return [land, graticule()].map((shape) => (shape && geoPath(projection).digits(1)(shape)) ?? '');
  }, [projection, land, step]);
  const marks = Array.from({ length: 360 / step }, (_, index) => index * step - 180);
  return (
    <>
      <rect className="sea" width={width} height={height} />
      <path className="land" d={shore} />
      <path className="fields" d={lines} />
      {marks.map((degrees) => {
        const [x, y] = projection([degrees, clampLatitude(degrees)])!;
        return (
          <g key={degrees} className="degrees">
            {x > 40 && x < width - 40 && (
              <text x={x + 3} y={height - 5}>
                {formatDegrees(degrees, 'EW')}
              </text>
            )}
            {y > 15 && y < height - 20 && Math.abs(degrees) < FURTHEST_LATITUDE && (
              <text x={4} y={y - 3}>
                {formatDegrees(degrees, 'NS')}
              </text>
            )}
          </g>
        );
      })}
    </>
  );
}

interface Props {
  label: string;
  /** What it opens on. */
  area: Area;
  /** The share of the chart that the area then fills. */
  fill: number;
  /** With this, dragging draws a box; without, it moves the chart. */
  onBox?: (area: Area) => void;
  children: (chart: Chart) => ReactNode;
}

export function SeaChart({ label, area, fill, onBox, children }: Props): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const [[width, height], setSize] = useState<[number, number]>([0, 0]);
  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => setSize([entry!.contentRect.width, entry!.contentRect.height]));
    observer.observe(frame.current!);
    return (): void => observer.disconnect();
  }, []);

  const middleOf = (box: Area): LonLat => [
    box.west + widthDegOf(box) / 2,
    (northingOf(box.north) + northingOf(box.south)) / 2,
  ];
  const [first] = useState(area);
  const [[longitude, northing], setMiddle] = useState(middleOf(area));
  const [zoom, setZoom] = useState(fill);
  const fitted = Math.min(width / widthDegOf(first), height / (northingOf(first.north) - northingOf(first.south)));
  const pxPerDeg = Math.min(MOST_PX_PER_DEG, Math.max(width / 360, zoom * fitted));
  const chart = useMemo(() => {
    const projection = geoMercator()
      .rotate([-longitude, 0])
      .center([0, latitudeOf(northing)])
      .scale(pxPerDeg / RADIAN)
      .translate([width / 2, height / 2])
      .clipExtent([
        [-5, -5],
        [width + 5, height + 5],
      ]);
    return { projection, width, height, pxPerDeg };
  }, [longitude, northing, pxPerDeg, width, height]);

  const grabbed = useRef<LonLat | null>(null);
  function under({ clientX, clientY }: PointerEvent): LonLat {
    const { left, top } = frame.current!.getBoundingClientRect();
    return [longitude + (clientX - left - width / 2) / pxPerDeg, northing - (clientY - top - height / 2) / pxPerDeg];
  }
  function grab(event: PointerEvent): void {
    event.currentTarget.setPointerCapture(event.pointerId);
    grabbed.current = under(event);
  }
  function drag(event: PointerEvent): void {
    if (grabbed.current === null) return;
    const [[fromX, fromY], [x, y]] = [grabbed.current, under(event)];
    const [west, east] = [Math.round(Math.min(fromX, x)), Math.round(Math.max(fromX, x))];
    const [south, north] = [Math.round(latitudeOf(Math.min(fromY, y))), Math.round(latitudeOf(Math.max(fromY, y)))];
    if (onBox === undefined) setMiddle([longitude + fromX - x, northingOf(latitudeOf(northing + fromY - y))]);
    else if (east > west && east - west < 360 && north > south)
      onBox({ north, south, west: wrapLongitude(west), east: wrapLongitude(east) });
  }
  function zoomBy(factor: number): void {
    setZoom((factor * pxPerDeg) / fitted);
    if (onBox !== undefined) setMiddle(middleOf(area));
  }

  const ship = useShip();
  return (
    <div ref={frame} className={onBox ? 'sea-chart is-boxing' : 'sea-chart'}>
      {width > 0 && height > 0 && (
        <svg
          className="world"
          aria-label={label}
          onPointerDown={grab}
          onPointerMove={drag}
          onLostPointerCapture={() => (grabbed.current = null)}
        >
          <Ground chart={chart} />
          {children(chart)}
          {ship && (
            <circle
              className="home"
              r={5}
              transform={`translate(${chart.projection([ship[0], clampLatitude(ship[1])])?.join()})`}
            />
          )}
        </svg>
      )}
      <div className="zoom">
        <button type="button" aria-label="Zoom in" onClick={() => zoomBy(1.6)}>
          <Plus />
        </button>
        <button type="button" aria-label="Zoom out" onClick={() => zoomBy(1 / 1.6)}>
          <Minus />
        </button>
      </div>
    </div>
  );
}
