// Reads the requests for weather that Saildocs takes: `send gfs:…` and `send spot:…`.
import { InputError } from '../../../src-shared/errors.ts';
import { MAX_FORECAST_HOURS, wrapLongitude, type WeatherGrid } from '../../../src-shared/mail/weather.ts';

export interface WeatherQuery {
  kind: 'forecast' | 'grib';
  /** Of one point, for a forecast. */
  grid: WeatherGrid;
  /** After the start of the model's run. */
  hours: number[];
}

const EXAMPLE = 'send gfs:40N,50N,20W,5W|1,1|0,12..72|PRMSL,WIND';
const FINEST_DEG = 0.25;
const MAX_POINTS = 400_000;
const LONGEST_QUERY = 10_000;

function numberIn(text: string, least: number, most: number): number {
  const value = /^\d*\.?\d+$/.test(text) ? Number(text) : Number.NaN;
  if (!(value >= least && value <= most))
    throw new InputError(`"${text.slice(0, 20)}" is not a number from ${least} to ${most}`);
  return value;
}

function angleIn(text: string, [positive, negative]: 'NS' | 'EW', most: number): number {
  const side = text.at(-1);
  if (side !== positive && side !== negative)
    throw new InputError(`"${text.slice(0, 20)}" must end in ${positive} or ${negative}`);
  const degrees = numberIn(text.slice(0, -1), 0, most);
  return side === negative ? 0 - degrees : degrees;
}

const latitudeIn = (text = ''): number => angleIn(text, 'NS', 90);
const longitudeIn = (text = ''): number => angleIn(text, 'EW', 180);

/** `0,6..24` goes on in the step before it. */
function hoursIn(items: string[]): number[] {
  const hours = new Set<number>();
  let last = 0;
  for (const item of items) {
    const [first = 0, end = first] = item
      .split(/\.{2,}/)
      .map((each) => Math.round(numberIn(each, 0, MAX_FORECAST_HOURS)));
    if (end < first || (end > first && first <= last)) throw new InputError('A range of hours is written as 0,12..72');
    for (let hour = first; hour <= end; hour += Math.max(1, first - last)) hours.add(hour);
    last = end;
  }
  return [...hours].toSorted((a, b) => a - b);
}

function spotQuery([place = [], period = []]: string[][]): WeatherQuery {
  const [days = '5', interval = '6'] = period;
  const stepHours = Math.round(numberIn(interval, 1, 24));
  const length = Math.floor((24 * numberIn(days, 1, MAX_FORECAST_HOURS / 24)) / stepHours) + 1;
  const point = { north: latitudeIn(place[0]), west: wrapLongitude(longitudeIn(place[1])) };
  return {
    kind: 'forecast',
    grid: { ...point, rowStepDeg: 0, columnStepDeg: 0, rows: 1, columns: 1 },
    hours: Array.from({ length }, (_, step) => step * stepHours),
  };
}

function gribQuery([edges = [], steps = [], times = []]: string[][]): WeatherQuery {
  const rowStep = steps[0] ?? '2';
  const [one, other] = [latitudeIn(edges[0]), latitudeIn(edges[1])];
  const [west, east] = [longitudeIn(edges[2]), longitudeIn(edges[3])];
  const [rowStepDeg, columnStepDeg] = [
    numberIn(rowStep, FINEST_DEG, 10),
    numberIn(steps[1] ?? rowStep, FINEST_DEG, 10),
  ];
  const rows = Math.floor(Math.abs(one - other) / rowStepDeg) + 1;
  const columns = Math.floor((east >= west ? east - west : east - west + 360) / columnStepDeg) + 1;
  const hours = times.length === 0 ? [24, 48, 72] : hoursIn(times);
  if (rows * columns * hours.length > MAX_POINTS) {
    throw new InputError(`That is over ${MAX_POINTS} points: ask for a smaller area, a coarser grid or fewer times`);
  }
  const grid = { north: Math.max(one, other), west: wrapLongitude(west), rowStepDeg, columnStepDeg, rows, columns };
  return { kind: 'grib', grid, hours };
}

/** The first request in a mail's text. Its area runs east from its first longitude. Throws an `InputError`. */
export function parseWeatherQuery(text: string): WeatherQuery {
  // A line that ends in "=" goes on in the next.
  const joined = text
    .slice(0, LONGEST_QUERY)
    .toUpperCase()
    .replaceAll(/=\r?\n/g, '');
  const [, model, rest] = /^[ \t]*SEND[ \t]+(GFS|GRIB|SPOT):(\S+)/m.exec(joined) ?? [];
  if (rest === undefined) throw new InputError(`There is no request in the message. One looks like this: ${EXAMPLE}`);
  const parts = rest.split(/[|/¦]/).map((part) => part.split(',').filter(Boolean));
  return model === 'SPOT' ? spotQuery(parts) : gribQuery(parts);
}
