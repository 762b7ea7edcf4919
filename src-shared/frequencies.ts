// Where FT8 and FT4 are worked, as USB dial frequencies. The defaults are those of WSJT-X 3.0.1.
import type { FtxMode } from './ftx.ts';

export interface Frequency {
  mode: FtxMode;
  /** The ITU region, or 0 for all. */
  region: 0 | 1 | 2 | 3;
  dialHz: number;
  note: string;
}

function dials(mode: FtxMode, region: Frequency['region'], note: string, dialsKhz: number[]): Frequency[] {
  return dialsKhz.map((khz) => ({ mode, region, dialHz: 1000 * khz, note }));
}

/** On each band, the first that applies is the one that choosing the band goes to. */
export const DEFAULT_FREQUENCIES: Frequency[] = [
  ...dials(
    'ft8',
    0,
    '',
    [1840, 3573, 5357, 7074, 10_136, 14_074, 18_100, 21_074, 24_915, 28_074, 50_313, 144_174, 432_174, 1_296_174],
  ),
  ...dials('ft8', 1, '', [70_154]),
  ...dials('ft8', 2, '', [222_174]),
  ...dials('ft8', 0, 'DXpedition', [3567, 7056, 10_131, 14_090, 18_095, 21_091, 24_911, 28_091]),
  ...dials('ft8', 0, 'Intercontinental', [50_323]),
  ...dials('ft4', 0, '', [3575, 5357, 7047.5, 10_140, 14_080, 18_104, 21_140, 24_919, 28_180, 50_318, 144_170]),
  ...dials('ft4', 3, '', [3568]),
];

/** Those for the station's own region come first. */
export function frequenciesFor(table: readonly Frequency[], mode: FtxMode, region: Frequency['region']): Frequency[] {
  const isOwn = (entry: Frequency): number => Number(region !== 0 && entry.region === region);
  return table
    .filter((entry) => entry.mode === mode && (region === 0 || entry.region === 0 || entry.region === region))
    .toSorted((a, b) => isOwn(b) - isOwn(a));
}
