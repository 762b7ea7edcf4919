// Asking for weather by mail, and what a GRIB file holds for the map.
import { z } from 'zod';

export const SAILDOCS_ADDRESS = 'query@saildocs.com';
export const RESOLUTIONS_DEG = [0.25, 0.5, 1, 2, 4] as const;
export const STEPS_HOURS = [3, 6, 12, 24] as const;
/** As far as the GFS model runs. */
export const MAX_FORECAST_HOURS = 384;
export const MAX_REQUEST_BYTES = 1_000_000;

const latitude = z.number().min(-90).max(90);
const longitude = z.number().min(-180).max(180);

/** From `west` eastwards to `east`, which is the smaller number across the date line. */
const areaSchema = z
  .object({ north: latitude, south: latitude, west: longitude, east: longitude })
  .refine(({ north, south }) => north > south, 'The northern edge must be north of the southern')
  .refine(({ west, east }) => west !== east && west - east !== 360, 'The western and eastern edges must differ');

const fieldsSchema = z.object({
  /** A `forecast` is a table in text, for the middle of the area. */
  kind: z.enum(['forecast', 'grib']),
  area: areaSchema,
  resolutionDeg: z.literal(RESOLUTIONS_DEG).default(1),
  /** How far ahead. */
  hours: z.int().min(0).max(MAX_FORECAST_HOURS).default(72),
  stepHours: z.literal(STEPS_HOURS).default(12),
});

export const weatherRequestSchema = fieldsSchema.refine(
  (request) => request.kind === 'forecast' || estimateGribBytes(request) <= MAX_REQUEST_BYTES,
  `The file would be over ${MAX_REQUEST_BYTES / 1e6} MB: ask for a smaller area, a coarser grid or fewer times`,
);

export type Area = z.infer<typeof areaSchema>;
export type WeatherRequest = z.infer<typeof fieldsSchema>;

/** Points in rows from north to south, each from west to east. */
export interface WeatherGrid {
  north: number;
  /** From -180 up to 180. The columns may run on past 180. */
  west: number;
  rowStepDeg: number;
  columnStepDeg: number;
  rows: number;
  columns: number;
}

/** A value for each point of the grid, or null where the file has none. */
export type WeatherValues = (number | null)[];

export interface WeatherFrame {
  /** The time that it forecasts. */
  atMs: number;
  /** The wind at 10 m, by where it blows to. */
  windEastKn?: WeatherValues;
  windNorthKn?: WeatherValues;
  /** At sea level. */
  pressureHpa?: WeatherValues;
}

export interface WeatherGrids {
  /** When the model's run began. */
  issuedMs: number;
  /** The file says that it is a test, and no forecast. */
  isPractice: boolean;
  grid: WeatherGrid;
  /** Earliest first. */
  frames: WeatherFrame[];
}

export const widthDegOf = ({ west, east }: Area): number => (east > west ? east - west : east - west + 360);
export const wrapLongitude = (degrees: number): number => ((((degrees + 180) % 360) + 360) % 360) - 180;

/** Where the value at `index` lies. */
export function pointOf(grid: WeatherGrid, index: number): { latitude: number; longitude: number } {
  return {
    latitude: grid.north - Math.floor(index / grid.columns) * grid.rowStepDeg,
    longitude: wrapLongitude(grid.west + (index % grid.columns) * grid.columnStepDeg),
  };
}

/** As a sailor gives it: by where it blows from. */
export function windOf(eastKn: number, northKn: number): { speedKn: number; fromDeg: number } {
  return { speedKn: Math.hypot(eastKn, northKn), fromDeg: ((Math.atan2(eastKn, northKn) * 180) / Math.PI + 180) % 360 };
}

/** Roughly: three fields for each time, at 84 bytes of headers and 10 bits a point. */
export function estimateGribBytes(request: WeatherRequest): number {
  const { area, resolutionDeg, hours, stepHours } = request;
  const points = ((area.north - area.south) / resolutionDeg + 1) * (widthDegOf(area) / resolutionDeg + 1);
  return Math.round(3 * (Math.floor(hours / stepHours) + 1) * (84 + (points * 10) / 8));
}

const angle = (degrees: number, [positive, negative]: string): string =>
  `${Number(Math.abs(degrees).toFixed(2))}${degrees < 0 ? negative : positive}`;

/** The body of a mail to Saildocs, or to a service that reads the same requests. */
export function weatherQuery({ kind, area, resolutionDeg, hours, stepHours }: WeatherRequest): string {
  if (kind === 'forecast') {
    const middle = [
      angle((area.north + area.south) / 2, 'NS'),
      angle(wrapLongitude(area.west + widthDegOf(area) / 2), 'EW'),
    ];
    return `send spot:${middle.join()}|${Math.max(1, Math.ceil(hours / 24))},${stepHours}|PRMSL,WIND\n`;
  }
  // Outwards to whole degrees, which every model's grid has.
  const [west, east] = widthDegOf(area) > 358 ? [-180, 180] : [Math.floor(area.west), Math.ceil(area.east)];
  const edges = [
    angle(Math.floor(area.south), 'NS'),
    angle(Math.ceil(area.north), 'NS'),
    angle(west, 'EW'),
    angle(east, 'EW'),
  ];
  const times = Array.from({ length: Math.floor(hours / stepHours) + 1 }, (_, step) => step * stepHours);
  const timeList = times.length > 3 ? `0,${stepHours}..${times.at(-1)}` : times.join();
  return `send gfs:${edges.join()}|${resolutionDeg},${resolutionDeg}|${timeList}|PRMSL,WIND\n`;
}
