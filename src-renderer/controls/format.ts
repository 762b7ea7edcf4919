export const formatCount = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

/** `2026-01-01 12:34` */
export const formatUtc = (utcMs: number): string => new Date(utcMs).toISOString().slice(0, 16).replace('T', ' ');

export const formatDial = (hz: number): string => (hz / 1000).toFixed(hz % 100 === 0 ? 1 : 3);
