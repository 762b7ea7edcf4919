import type { Position } from '../../src-shared/grid.ts';
import { DAY_MS } from '../../src-shared/time.ts';

const J2000_MS = Date.UTC(2000, 0, 1, 12);
const RADIANS = Math.PI / 180;

/** Where the sun is overhead, within a fraction of a degree (the Astronomical Almanac's short formulae). */
export function subsolarPoint(utcMs: number): Position {
  const days = (utcMs - J2000_MS) / DAY_MS;
  const anomaly = (357.528 + 0.9856003 * days) * RADIANS;
  const ecliptic = (280.46 + 0.9856474 * days + 1.915 * Math.sin(anomaly) + 0.02 * Math.sin(2 * anomaly)) * RADIANS;
  const tilt = 23.439 * RADIANS;
  const ascensionDeg = Math.atan2(Math.cos(tilt) * Math.sin(ecliptic), Math.cos(ecliptic)) / RADIANS;
  const siderealDeg = 280.46061837 + 360.98564736629 * days;
  return {
    latitudeDeg: Math.asin(Math.sin(tilt) * Math.sin(ecliptic)) / RADIANS,
    longitudeDeg: ((((ascensionDeg - siderealDeg + 180) % 360) + 360) % 360) - 180,
  };
}
