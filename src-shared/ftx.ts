// What the station and the screen both know about FT8 and FT4.

export const FTX_MODES = ['ft8', 'ft4'] as const;
export type FtxMode = (typeof FTX_MODES)[number];

export const DEPTHS = ['fast', 'deep'] as const;
export type Depth = (typeof DEPTHS)[number];

/** The messages of a QSO, as WSJT-X numbers them: grid, report, R and report, RR73, 73, and CQ. */
export const TX_STEPS = [1, 2, 3, 4, 5, 6] as const;
export type TxStep = (typeof TX_STEPS)[number];

export const MODE_SYMBOLS: Record<FtxMode, string> = { ft8: '~', ft4: '+' };
export const SLOT_MS: Record<FtxMode, number> = { ft8: 15_000, ft4: 7500 };
/** The number of tones times their spacing. */
export const SIGNAL_WIDTH_HZ: Record<FtxMode, number> = { ft8: 50, ft4: 83.3 };

/** Where the lowest tone of our own signal may be put. */
export const MIN_OFFSET_HZ = 200;
export const MAX_OFFSET_HZ = 4000;

export function nearestOffsetHz(hz: number): number {
  return Math.min(MAX_OFFSET_HZ, Math.max(MIN_OFFSET_HZ, Math.round(hz)));
}

export type Parity = 'even' | 'odd';

export function slotStartAt(utcMs: number, mode: FtxMode): number {
  return Math.floor(utcMs / SLOT_MS[mode]) * SLOT_MS[mode];
}

export function parityAt(utcMs: number, mode: FtxMode): Parity {
  return Math.floor(utcMs / SLOT_MS[mode]) % 2 === 0 ? 'even' : 'odd';
}

/** What one station says to another. */
export type Content =
  | { kind: 'cq'; grid: string | null }
  | { kind: 'call'; grid: string | null }
  | { kind: 'report'; roger: boolean; reportDb: number }
  | { kind: 'RRR' | 'RR73' | '73' }
  | { kind: 'contest'; roger: boolean; exchange: string; grid: string | null };

/** A message holds one exchange, a DXpedition's two, and free text none. A call is null where its hash is unknown. */
export interface Exchange {
  from: string | null;
  /** Also null in a CQ. */
  to: string | null;
  content: Content;
}

export function formatReport(reportDb: number): string {
  return (reportDb < 0 ? '-' : '+') + String(Math.abs(reportDb)).padStart(2, '0');
}

/** Marks as WSJT-X prints them after a message: `?` for doubtful, `a1` to `a7` for what was assumed. */
export function formatMarks({ aPriori, isDoubtful }: { aPriori: number; isDoubtful: boolean }): string {
  return [isDoubtful ? '?' : '', aPriori > 0 ? `a${aPriori}` : ''].join(' ').trim();
}

/** The message and its marks, in WSJT-X's columns. */
export function formatMarkedText(message: { text: string; aPriori: number; isDoubtful: boolean }): string {
  return `${message.text.padEnd(37)} ${formatMarks(message)}`.trimEnd();
}

/** Report, DT and frequency, in WSJT-X's columns. */
export function formatFigures(snrDb: number, dtSeconds: number, offsetHz: number): string {
  return String(snrDb).padStart(4) + dtSeconds.toFixed(1).padStart(5) + String(offsetHz).padStart(5);
}

/** `hhmmss` */
export function formatSlotTime(utcMs: number): string {
  return new Date(utcMs).toISOString().slice(11, 19).replaceAll(':', '');
}
