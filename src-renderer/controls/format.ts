export const formatCount = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

export const formatDial = (hz: number): string => (hz / 1000).toFixed(hz % 100 === 0 ? 1 : 3);
