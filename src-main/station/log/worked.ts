// The countries and grids in a log, overall and by band.
import { isGrid } from '../../../src-shared/grid.ts';
import { isConfirmed, type Progress, type Qso, type Tally } from '../../../src-shared/qso.ts';
import type { CountryFile } from '../../interop/country-file.ts';

export const ALL_BANDS = 'all';

/** Each thing worked, and whether it is confirmed. */
type Confirmations = Map<string, boolean>;

function tally(record: Confirmations): Tally {
  return { worked: record.size, confirmed: record.values().filter(Boolean).toArray().length };
}

export class Worked {
  private readonly countryFile: CountryFile;
  private readonly bands = new Map([
    [ALL_BANDS, { countries: new Map<string, boolean>(), grids: new Map<string, boolean>() }],
  ]);
  private readonly modes = new Set<string>();

  constructor(countryFile: CountryFile) {
    this.countryFile = countryFile;
  }

  add(qso: Qso): void {
    const [country, square] = [this.countryFile.lookUp(qso.call)?.country, qso.grid.slice(0, 4)];
    const note = (record: Confirmations, key: string): void =>
      void record.set(key, isConfirmed(qso) || record.get(key) === true);
    for (const band of [ALL_BANDS, qso.band].filter(Boolean)) {
      if (!this.bands.has(band)) this.bands.set(band, { countries: new Map(), grids: new Map() });
      if (country !== undefined) note(this.bands.get(band)!.countries, country);
      if (isGrid(square)) note(this.bands.get(band)!.grids, square);
    }
    this.modes.add(qso.submode || qso.mode);
  }

  has(kind: 'countries' | 'grids', key: string, band: string): boolean {
    return this.bands.get(band)?.[kind].has(key) ?? false;
  }

  progress(): Progress {
    return {
      entities: this.countryFile.entityCount,
      countryFile: this.countryFile.edition,
      bands: Array.from(this.bands, ([band, { countries, grids }]) => ({
        band,
        countries: tally(countries),
        grids: tally(grids),
      })),
      grids: Object.fromEntries(this.bands.get(ALL_BANDS)!.grids),
      modes: [...this.modes].filter(Boolean).toSorted(),
    };
  }
}
