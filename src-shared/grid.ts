export interface Position {
  latitudeDeg: number;
  longitudeDeg: number;
}

export interface Path {
  distanceKm: number;
  bearingDeg: number;
}

const EARTH_RADIUS_KM = 6371;
const RADIANS_PER_DEGREE = Math.PI / 180;

/** Whether the text is a Maidenhead locator of 4 or 6 characters. `RR73` is always a sign-off, never a place. */
export function isGrid(text: string): boolean {
  return /^[A-R]{2}[0-9]{2}(?:[A-X]{2})?$/.test(text) && text !== 'RR73';
}

export function gridCentre(grid: string): Position {
  const letter = (index: number): number => grid.charCodeAt(index) - 'A'.charCodeAt(0);
  const withinSquare = (index: number): number => (grid.length === 6 ? (letter(index) + 0.5) / 24 : 0.5);
  return {
    longitudeDeg: -180 + 20 * letter(0) + 2 * (Number(grid[2]) + withinSquare(4)),
    latitudeDeg: -90 + 10 * letter(1) + Number(grid[3]) + withinSquare(5),
  };
}

/** The locator of 6 characters that holds a position. */
export function gridOf(latitude: number, longitude: number): string {
  const count = 18 * 10 * 24;
  const east = ((Math.floor((longitude + 180) * 12) % count) + count) % count;
  const north = Math.max(0, Math.min(count - 1, Math.floor((latitude + 90) * 24)));
  const pair = (first: string, size: number, base: number): string =>
    String.fromCharCode(...[east, north].map((steps) => first.charCodeAt(0) + (Math.floor(steps / size) % base)));
  return pair('A', 240, 18) + pair('0', 24, 10) + pair('A', 1, 24);
}

/** The short great-circle path between two locators, or null if either is not one. */
export function pathBetween(fromGrid: string, toGrid: string): Path | null {
  if (!isGrid(fromGrid) || !isGrid(toGrid)) return null;
  const from = gridCentre(fromGrid);
  const to = gridCentre(toGrid);
  const fromLatitude = from.latitudeDeg * RADIANS_PER_DEGREE;
  const toLatitude = to.latitudeDeg * RADIANS_PER_DEGREE;
  const apart = (to.longitudeDeg - from.longitudeDeg) * RADIANS_PER_DEGREE;
  const east = Math.cos(toLatitude) * Math.sin(apart);
  const north =
    Math.cos(fromLatitude) * Math.sin(toLatitude) - Math.sin(fromLatitude) * Math.cos(toLatitude) * Math.cos(apart);
  const up =
    Math.sin(fromLatitude) * Math.sin(toLatitude) + Math.cos(fromLatitude) * Math.cos(toLatitude) * Math.cos(apart);
  return {
    distanceKm: EARTH_RADIUS_KM * Math.atan2(Math.hypot(east, north), up),
    bearingDeg: (Math.atan2(east, north) / RADIANS_PER_DEGREE + 360) % 360,
  };
}
