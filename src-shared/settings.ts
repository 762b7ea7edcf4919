// Everything the station remembers between runs. Each field has a default, so older stored settings always open.
import { z } from 'zod';
import { SERVICES } from './bands.ts';
import { isCallsign } from './callsign.ts';
import { DEPTHS, FTX_MODES, MAX_OFFSET_HZ, MIN_OFFSET_HZ } from './ftx.ts';
import { isGrid } from './grid.ts';

const upperCase = z.string().trim().toUpperCase();

export const callSchema = upperCase.refine(
  (text) => text === '' || isCallsign(text),
  'That is not a call sign: it takes up to 11 letters, digits and slashes, as in K1ABC or PJ4/K1ABC',
);
export const gridSchema = upperCase.refine(
  (text) => text === '' || isGrid(text),
  'That is not a grid: it takes 4 or 6 characters, as in FN42 or FN42HN',
);

function wholeNumber(what: string, least: number, most: number, unit: string): z.ZodNumber {
  const error = `${what} must be a whole number from ${least} to ${most} ${unit}`.trim();
  return z.number({ error }).int(error).min(least, error).max(most, error);
}

const DIAL_ERROR = 'The dial must be from 100 kHz to 1300 MHz';
const dialSchema = z.number({ error: DIAL_ERROR }).int().min(100_000, DIAL_ERROR).max(1_300_000_000, DIAL_ERROR);
const offsetSchema = wholeNumber('The audio frequency', MIN_OFFSET_HZ, MAX_OFFSET_HZ, 'Hz');
const nameSchema = z.string().trim().max(300);

const fields = {
  myCall: callSchema,
  myGrid: gridSchema,
  service: z.enum(SERVICES),

  mode: z.enum(FTX_MODES),
  dialHz: dialSchema,
  /** Null for simplex. */
  txDialHz: dialSchema.nullable(),
  rxOffsetHz: offsetSchema,
  txOffsetHz: offsetSchema,
  holdTxOffset: z.boolean(),
  depth: z.enum(DEPTHS),
  closing: z.enum(['RR73', 'RRR']),
  answerFirstCaller: z.boolean(),
  maxRepeats: wholeNumber('The repeat limit', 1, 30, ''),
  watchdogMinutes: wholeNumber('The watchdog', 1, 30, 'minutes'),
  keyDownLimitSeconds: wholeNumber('The key-down limit', 15, 120, 'seconds'),
  clockCorrectionMs: wholeNumber('The clock correction', -60_000, 60_000, 'ms'),

  /** Empty until a sound card is chosen. */
  inputDevice: nameSchema,
  inputChannel: z.enum(['left', 'right']),
  outputDevice: nameSchema,
  outputChannel: z.enum(['left', 'right', 'both']),
  /** Below full scale. */
  driveDb: wholeNumber('The drive', -45, 0, 'dB'),
  /** Use the practice band although a sound card has been chosen. */
  practice: z.boolean(),

  rigDriver: z.enum(['none', 'tbus']),
  rigPort: nameSchema,
  tbusCoding: z.enum(['bcd', 'binary']),
  tbusUnitHz: z.literal([1, 10, 100]),
  tbusOrder: z.enum(['most-first', 'least-first']),
  ptt: z.enum(['vox', 'rts', 'dtr']),
  /** Empty for the radio's own port. */
  pttPort: nameSchema,

  theme: z.enum(['system', 'dark', 'light']),
  waterfallTopHz: z.literal([2500, 3000, 4200]),
  isGuideDone: z.boolean(),
};

export const settingsChangeSchema = z.strictObject(fields).partial();
export type Settings = Required<z.infer<typeof settingsChangeSchema>>;

export const DEFAULT_SETTINGS: Settings = {
  myCall: '',
  myGrid: '',
  service: 'amateur',
  mode: 'ft8',
  dialHz: 14_074_000,
  txDialHz: null,
  rxOffsetHz: 1500,
  txOffsetHz: 1500,
  holdTxOffset: false,
  depth: 'deep',
  closing: 'RR73',
  answerFirstCaller: true,
  maxRepeats: 8,
  watchdogMinutes: 6,
  keyDownLimitSeconds: 30,
  clockCorrectionMs: 0,
  inputDevice: '',
  inputChannel: 'left',
  outputDevice: '',
  outputChannel: 'both',
  driveDb: -12,
  practice: false,
  rigDriver: 'none',
  rigPort: '',
  tbusCoding: 'bcd',
  tbusUnitHz: 10,
  tbusOrder: 'most-first',
  ptt: 'vox',
  pttPort: '',
  theme: 'system',
  waterfallTopHz: 3000,
  isGuideDone: false,
};
