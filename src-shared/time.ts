export const DAY_MS = 86_400_000;

/** `2026-01-01 12:34` */
export const formatUtc = (utcMs: number): string => new Date(utcMs).toISOString().slice(0, 16).replace('T', ' ');

/** `YYYYMMDD` and `HHMMSS`, both empty for no time. */
export function dateAndTime(utcMs: number | null): [string, string] {
  const digits = utcMs === null ? '' : new Date(utcMs).toISOString().replaceAll(/\D/g, '');
  return [digits.slice(0, 8), digits.slice(8, 14)];
}
