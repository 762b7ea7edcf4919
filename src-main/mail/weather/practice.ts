// Made-up weather for the practice coast station: belts of pressure, with lows and highs that drift east.
import { InputError } from '../../../src-shared/errors.ts';
import { formatPosition } from '../../../src-shared/fix.ts';
import {
  pointOf,
  windOf,
  type WeatherFrame,
  type WeatherGrid,
  type WeatherGrids,
} from '../../../src-shared/mail/weather.ts';
import type { Attachment } from '../message/parse.ts';
import { parseWeatherQuery, type WeatherQuery } from './query.ts';
import { writeGrib } from './write-grib.ts';

const WARNING = 'PRACTICE ONLY. This weather is made up. Do not use it for navigation.';
const HOUR_MS = 3_600_000;
const RUN_EVERY_MS = 6 * HOUR_MS;
const RADIANS_PER_DEGREE = Math.PI / 180;
/** `count` is how many go round the world. */
const WAVES = [
  { latitude: 54, widthDeg: 13, hpa: 13, count: 7, degreesPerDay: 11 },
  { latitude: 40, widthDeg: 12, hpa: 5, count: 11, degreesPerDay: 7 },
  { latitude: 16, widthDeg: 9, hpa: 1.2, count: 13, degreesPerDay: -6 },
];
/** The wind over the sea for a hectopascal in a degree, at the pole; and how far friction turns it towards a low. */
const KNOTS_PER_GRADIENT = 7;
const INFLOW_DEG = 18;

const bell = (distance: number, width: number): number => Math.exp(-((distance / width) ** 2));

function pressureHpaAt(latitude: number, longitude: number, atMs: number): number {
  const fromEquator = Math.abs(latitude);
  const belts = 1011 + 10 * bell(fromEquator - 31, 15) - 10 * bell(fromEquator - 60, 13);
  return WAVES.reduce((total, wave) => {
    const phaseDeg = wave.count * (longitude - (wave.degreesPerDay * atMs) / (24 * HOUR_MS)) + 3 * latitude;
    return (
      total + wave.hpa * bell(fromEquator - wave.latitude, wave.widthDeg) * Math.sin(phaseDeg * RADIANS_PER_DEGREE)
    );
  }, belts);
}

/** Along the isobars, except near the equator, where it blows across them. */
function windAt(latitude: number, longitude: number, atMs: number): [eastKn: number, northKn: number] {
  const fall = (north: number, east: number): number =>
    pressureHpaAt(latitude - north, longitude - east, atMs) - pressureHpaAt(latitude + north, longitude + east, atMs);
  const [east, north] = [fall(0, 0.5) / Math.max(0.3, Math.cos(latitude * RADIANS_PER_DEGREE)), fall(0.5, 0)];
  const knots = KNOTS_PER_GRADIENT / Math.max(0.25, Math.abs(Math.sin(latitude * RADIANS_PER_DEGREE)));
  const turn = (90 - INFLOW_DEG) * Math.tanh(latitude / 6) * RADIANS_PER_DEGREE;
  return [
    knots * (east * Math.cos(turn) + north * Math.sin(turn)),
    knots * (north * Math.cos(turn) - east * Math.sin(turn)),
  ];
}

function frameAt(grid: WeatherGrid, atMs: number): WeatherFrame {
  const points = Array.from({ length: grid.rows * grid.columns }, (_, index) => pointOf(grid, index));
  const winds = points.map(({ latitude, longitude }) => windAt(latitude, longitude, atMs));
  return {
    atMs,
    windEastKn: winds.map(([east]) => east),
    windNorthKn: winds.map(([, north]) => north),
    pressureHpa: points.map(({ latitude, longitude }) => pressureHpaAt(latitude, longitude, atMs)),
  };
}

const formatTime = (ms: number): string => new Date(ms).toISOString().slice(0, 16).replace('T', ' ');

function forecastLine(latitude: number, longitude: number, atMs: number): string {
  const { speedKn, fromDeg } = windOf(...windAt(latitude, longitude, atMs));
  const pressure = pressureHpaAt(latitude, longitude, atMs).toFixed(1).padStart(6);
  const direction = String(Math.round(fromDeg) % 360).padStart(3, '0');
  return `${formatTime(atMs)}  ${pressure}   ${direction}  ${speedKn.toFixed(0).padStart(5)}`;
}

function answer({ kind, grid, hours }: WeatherQuery, nowMs: number): { lines: string[]; attachments: Attachment[] } {
  const issuedMs = Math.floor(nowMs / RUN_EVERY_MS) * RUN_EVERY_MS;
  const times = hours.map((hour) => issuedMs + hour * HOUR_MS);
  const corner = pointOf(grid, 0);
  if (kind === 'forecast') {
    const table = times.map((atMs) => forecastLine(corner.latitude, corner.longitude, atMs));
    const heading = [`Forecast for ${formatPosition(corner)}`, '', 'UTC                  hPa  From  Knots'];
    return { lines: [...heading, ...table], attachments: [] };
  }
  const weather: WeatherGrids = { issuedMs, isPractice: true, grid, frames: times.map((atMs) => frameAt(grid, atMs)) };
  const name = `practice-${formatTime(issuedMs).slice(0, 13).replaceAll(/\D/g, '')}.grb`;
  return {
    lines: [
      `Wind and pressure from ${formatPosition(corner)} to ${formatPosition(pointOf(grid, grid.rows * grid.columns - 1))},`,
      `from ${formatTime(Math.min(...times))} to ${formatTime(Math.max(...times))} UTC.`,
    ],
    attachments: [{ name, type: 'application/octet-stream', content: writeGrib(weather) }],
  };
}

/** The reply to a mail's text. One that cannot be understood is told why. */
export function practiceWeather(queryText: string, nowMs: number): { text: string; attachments: Attachment[] } {
  try {
    const { lines, attachments } = answer(parseWeatherQuery(queryText), nowMs);
    return { text: [WARNING, '', ...lines, ''].join('\n'), attachments };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { text: `The practice weather service cannot answer that.\n\n${error.message}\n`, attachments: [] };
  }
}
