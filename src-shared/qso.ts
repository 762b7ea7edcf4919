/** Practice contacts are kept apart from real ones. */
export const LOGBOOKS = ['real', 'practice'] as const;
export type LogbookName = (typeof LOGBOOKS)[number];

export const SORT_KEYS = ['time', 'call', 'grid', 'frequency', 'mode'] as const;
export type SortKey = (typeof SORT_KEYS)[number];

/** Text that is not known is empty. */
export interface Qso {
  /** A call sign, or a ship's or coast station's MMSI. */
  call: string;
  grid: string;
  /** As ADIF has them: `FT8` with no submode, or `MFSK` and `FT4`. */
  mode: string;
  submode: string;
  band: string;
  /** Dial plus audio offset. */
  frequencyHz: number | null;
  startMs: number;
  endMs: number | null;
  reportSent: string;
  reportReceived: string;
  myCall: string;
  myGrid: string;
  /** Every other ADIF field, by its upper-case name. */
  extra: Record<string, string>;
}

export interface LoggedQso extends Qso {
  id: number;
}

export const CONFIRMATION_FIELDS = ['QSL_RCVD', 'LOTW_QSL_RCVD', 'EQSL_QSL_RCVD'] as const;

/** V, for verified, is what older programs wrote. */
export function isYes(flag: string | undefined): boolean {
  return /^[YV]$/i.test(flag ?? '');
}

export function isConfirmed({ extra }: Pick<Qso, 'extra'>): boolean {
  return CONFIRMATION_FIELDS.some((name) => isYes(extra[name]));
}

export interface ImportReport {
  added: number;
  duplicates: number;
  refused: number;
  /** Of the duplicates, those that brought a confirmation. */
  confirmed: number;
  /** The first thousand of each outcome. Records are counted from 1. */
  reasons: { record: number; call: string; outcome: 'refused' | 'duplicate' | 'repaired'; reason: string }[];
}

export function summarise({ added, duplicates, refused, confirmed }: ImportReport): string {
  return `${added} added, ${duplicates} duplicates, ${refused} refused${confirmed > 0 ? `; ${confirmed} newly confirmed` : ''}`;
}

export interface Tally {
  worked: number;
  confirmed: number;
}

export interface Progress {
  /** How many DXCC entities there are. */
  entities: number;
  countryFile: string;
  /** The first is for all bands together. */
  bands: { band: string; countries: Tally; grids: Tally }[];
  /** Each worked square, and whether it is confirmed. */
  grids: Record<string, boolean>;
  modes: string[];
}
