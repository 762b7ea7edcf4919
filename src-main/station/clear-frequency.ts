// Suggests where to transmit: the quietest stretch of the band in the slots that we would use.
import { HOUND_LOWEST_HZ } from '../../src-shared/contests.ts';
import { InputError } from '../../src-shared/errors.ts';
import { parityAt, SIGNAL_WIDTH_HZ, SLOT_MS, type Parity } from '../../src-shared/ftx.ts';
import type { Settings } from '../../src-shared/settings.ts';
import {
  WATERFALL_DB_PER_STEP,
  WATERFALL_HZ_PER_BIN,
  type Line,
  type WaterfallRow,
} from '../../src-shared/station-state.ts';

/** Inside every SSB filter. */
const [LOWEST_HZ, HIGHEST_HZ] = [400, 2600];
const STEP_HZ = 5;
/** Room for drift and for the neighbours' skirts. */
const MARGIN_HZ = 15;
const LEAST_ROWS = 16;
const REMEMBERED_SLOTS = 8;
/** A decoded station counts as this many times the noise, however weak it looks. */
const STATION_WEIGHT = 5;

/** `rows` and `lines` are those since the last change of dial. */
export function findClearFrequency(
  rows: readonly WaterfallRow[],
  lines: readonly Line[],
  parity: Parity,
  settings: Settings,
  nowMs: number,
): number {
  const { mode, activity } = settings;
  const counts = (utcMs: number): boolean =>
    parityAt(utcMs, mode) === parity && nowMs - utcMs < REMEMBERED_SLOTS * SLOT_MS[mode];
  const spectra = rows
    .filter(({ utcMs, bins }) => bins !== '' && counts(utcMs))
    .map(({ bins }) => Buffer.from(bins, 'base64'));
  if (spectra.length < LEAST_ROWS) throw new InputError(`Listen through an ${parity} slot first, without transmitting`);
  const powerOf = Array.from({ length: 256 }, (_, byte) => 10 ** ((byte * WATERFALL_DB_PER_STEP) / 10));
  const powers = Array.from(spectra[0]!, (_, bin) =>
    spectra.reduce((sum, spectrum) => sum + powerOf[spectrum[bin]!]!, 0),
  );
  const stationsHz = lines
    .filter(({ direction, source, slotMs }) => direction === 'rx' && source !== 'file' && counts(slotMs))
    .map(({ offsetHz }) => offsetHz);

  const widthHz = SIGNAL_WIDTH_HZ[mode];
  const binAt = (hz: number): number => Math.round(hz / WATERFALL_HZ_PER_BIN);
  let best = { offsetHz: 0, cost: Infinity };
  for (
    let offsetHz = activity === 'hound' ? HOUND_LOWEST_HZ : LOWEST_HZ;
    offsetHz + widthHz <= HIGHEST_HZ;
    offsetHz += STEP_HZ
  ) {
    const stretch = powers.slice(binAt(offsetHz - MARGIN_HZ), binAt(offsetHz + widthHz + MARGIN_HZ));
    const neighbours = stationsHz.filter((hz) => Math.abs(hz - offsetHz) < widthHz + MARGIN_HZ).length;
    const cost = (stretch.reduce((a, b) => a + b) / stretch.length) * (1 + STATION_WEIGHT * neighbours);
    if (cost < best.cost) best = { offsetHz, cost };
  }
  return best.offsetHz;
}
