// A position as an item, to a ten-thousandth of a degree.
import type { Fix } from '../../../src-shared/fix.ts';
import type { ItemOf } from './items.ts';

const STEPS_PER_DEGREE = 10_000;
const LAST_SECOND = Date.UTC(9999, 0) / 1000;

export const positionItem = ({ latitude, longitude, atMs }: Fix): ItemOf<'position'> => ({
  type: 'position',
  fromSouthPole: Math.round((latitude + 90) * STEPS_PER_DEGREE),
  fromDateLine: Math.round((longitude + 180) * STEPS_PER_DEGREE),
  utcSeconds: Math.max(0, Math.round(atMs / 1000)),
});

/** Null if it is not on the Earth. */
export function fixOf({ fromSouthPole, fromDateLine, utcSeconds }: ItemOf<'position'>): Fix | null {
  const latitude = (fromSouthPole - 90 * STEPS_PER_DEGREE) / STEPS_PER_DEGREE;
  const longitude = (fromDateLine - 180 * STEPS_PER_DEGREE) / STEPS_PER_DEGREE;
  return latitude > 90 || longitude > 180 || utcSeconds > LAST_SECOND
    ? null
    : { latitude, longitude, atMs: 1000 * utcSeconds };
}
