// Lines of equal pressure, by marching squares.
import type { WeatherGrid, WeatherValues } from '../../../src-shared/mail/weather.ts';

export type LonLat = [longitude: number, latitude: number];

export interface Isobar {
  hpa: number;
  /** One for each crossing of a cell. Longitudes run on past 180. */
  pieces: [LonLat, LonLat][];
}

/** Clockwise from the north-west, as rows down and columns across. */
const CORNERS = [
  [0, 0],
  [0, 1],
  [1, 1],
  [1, 0],
] as const;
/** Beyond any weather, so that a file of nonsense cannot ask for lines without end. */
const [LOWEST_HPA, HIGHEST_HPA] = [850, 1100];

function piecesIn(corners: { at: LonLat; hpa: number }[], level: number): [LonLat, LonLat][] {
  const crossings = corners.flatMap((from, index): LonLat[] => {
    const to = corners[(index + 1) % corners.length]!;
    if (from.hpa < level === to.hpa < level) return [];
    const share = (level - from.hpa) / (to.hpa - from.hpa);
    return [[from.at[0] + share * (to.at[0] - from.at[0]), from.at[1] + share * (to.at[1] - from.at[1])]];
  });
  if (crossings.length < 4) return crossings.length === 0 ? [] : [[crossings[0]!, crossings[1]!]];
  // A saddle: the middle of the cell says which two corners are joined.
  const middleHpa = corners.reduce((sum, { hpa }) => sum + hpa, 0) / corners.length;
  const first = middleHpa < level === corners[0]!.hpa < level ? 0 : 1;
  return [first, first + 2].map((start) => [crossings[start]!, crossings[(start + 1) % 4]!]);
}

export function isobarsOf(grid: WeatherGrid, pressureHpa: WeatherValues, stepHpa: number): Isobar[] {
  const { north, west, rowStepDeg, columnStepDeg, rows, columns } = grid;
  const isRoundTheWorld = Math.abs(columns * columnStepDeg - 360) < columnStepDeg / 2;
  const isobars = new Map<number, Isobar>();
  for (let row = 0; row < rows - 1; row++) {
    for (let column = 0; column < (isRoundTheWorld ? columns : columns - 1); column++) {
      const corners = CORNERS.map(([down, across]) => ({
        at: [west + (column + across) * columnStepDeg, north - (row + down) * rowStepDeg] satisfies LonLat,
        hpa: pressureHpa[(row + down) * columns + ((column + across) % columns)] ?? NaN,
      }));
      // A missing corner makes both NaN, and so leaves the cell empty.
      const lowest = Math.max(LOWEST_HPA, Math.min(...corners.map(({ hpa }) => hpa)));
      const highest = Math.min(HIGHEST_HPA, Math.max(...corners.map(({ hpa }) => hpa)));
      for (let hpa = stepHpa * Math.ceil(lowest / stepHpa); hpa <= highest; hpa += stepHpa) {
        if (!isobars.has(hpa)) isobars.set(hpa, { hpa, pieces: [] });
        isobars.get(hpa)!.pieces.push(...piecesIn(corners, hpa));
      }
    }
  }
  return [...isobars.values()].filter(({ pieces }) => pieces.length > 0);
}
