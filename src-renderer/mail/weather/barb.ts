// The wind barb of a weather chart: a pennant for 50 knots, a feather for 10, and half a feather for 5.

const [SHAFT, FEATHER, GAP] = [26, 10, 4];
const CALM = 'M-3,0a3,3 0 1 0 6,0a3,3 0 1 0 -6,0';
const FASTEST_KN = 250;

/** An SVG path for a wind from the north. Feathers lean to the low pressure, and so change sides at the equator. */
export function barbPath(speedKn: number, isSouthern: boolean): string {
  const fives = Math.round(Math.min(speedKn, FASTEST_KN) / 5);
  if (fives === 0) return CALM;
  const across = isSouthern ? -FEATHER : FEATHER;
  const parts = [`M0,0V${-SHAFT}`];
  // Half a feather on its own stands back from the end, so as not to be read as a whole one.
  let y = fives === 1 ? GAP - SHAFT : -SHAFT;
  for (let left = fives; left >= 10; left -= 10, y += 2 * GAP) parts.push(`M0,${y}h${across}L0,${y + 1.5 * GAP}z`);
  for (let left = fives % 10; left >= 2; left -= 2, y += GAP) parts.push(`M0,${y}l${across},${-GAP}`);
  if (fives % 2 === 1) parts.push(`M0,${y}l${across / 2},${-GAP / 2}`);
  return parts.join('');
}
