import type { Settings } from '../../src-shared/settings.ts';

/** The settings that a radio is opened with; a change to any opens it anew. */
// prettier-ignore
export const RADIO_KEYS = [
  'rigDriver', 'rigPort', 'tbusCoding', 'tbusUnitHz', 'tbusOrder', 'icomModel', 'hamlibModel', 'hamlibAddress',
  'hamlibBaud', 'hamlibMode', 'split', 'ptt', 'pttPort',
] as const;
export type RadioSettings = Pick<Settings, (typeof RADIO_KEYS)[number]>;
