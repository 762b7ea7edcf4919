/** Practice contacts are kept apart from real ones. */
export const LOGBOOKS = ['real', 'practice'] as const;
export type LogbookName = (typeof LOGBOOKS)[number];

/** Text that is not known is empty. */
export interface Qso {
  call: string;
  grid: string;
  /** ADIF's submode where there is one, else its mode: `FT8`, `FT4`. */
  mode: string;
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
