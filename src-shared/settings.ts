// Everything the station remembers between runs. Each field has a default, so older stored settings always open.
import { z } from 'zod';
import { parseAddress } from './address.ts';
import { SERVICES } from './bands.ts';
import { isCallsign } from './callsign.ts';
import { ACTIVITIES } from './contests.ts';
import { DEFAULT_FREQUENCIES } from './frequencies.ts';
import { DEPTHS, FTX_MODES, MAX_OFFSET_HZ, MIN_OFFSET_HZ } from './ftx.ts';
import { isGrid } from './grid.ts';
import { CHANNEL_NAMES, IDENTITIES, LINK_MODES, OFDM_EXTENSIONS, PACTOR_EQUALIZERS } from './link.ts';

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

const addressSchema = z
  .string()
  .trim()
  .refine(
    (text) => parseAddress(text) !== null,
    'That is not an address: it takes a host and a port, as in 127.0.0.1:2237',
  );
const regionSchema = z.literal([0, 1, 2, 3]);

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

  /** The ITU region, or 0 to list the frequencies of all. */
  region: regionSchema,
  frequencies: z
    .array(z.strictObject({ mode: z.enum(FTX_MODES), region: regionSchema, dialHz: dialSchema, note: nameSchema }))
    .max(500),

  activity: z.enum(ACTIVITIES),
  /** Empty for the activity's usual name. */
  contestName: upperCase.max(40),
  /** Class and section in Field Day; state, province or DX in the Roundup. */
  contestExchange: upperCase.max(20),
  contestSerial: wholeNumber('The serial number', 1, 7999, ''),
  /** Earlier contacts are no dupes, and are left out of the Cabrillo file. */
  contestStartMs: z.int().min(0),
  /** Further lines for its header, as `TAG: value`. */
  cabrilloHeader: z.string().max(2000),

  mySelcal: z
    .string()
    .trim()
    .refine((text) => text === '' || IDENTITIES.selcal.isValid(text), `A SELCAL takes ${IDENTITIES.selcal.form}`),
  linkMode: z.enum(LINK_MODES),
  ofdmExtension: z.literal(OFDM_EXTENSIONS),
  pactorEqualizer: z.literal(PACTOR_EQUALIZERS),
  pactorLongPath: z.boolean(),
  /** A link that has moved nothing for this long is ended. */
  linkIdleMinutes: wholeNumber('The idle limit', 1, 60, 'minutes'),
  /** How long the key is held after a burst, for a sound card that is slower than it says. */
  linkKeyTailMs: wholeNumber('The key tail', 0, 150, 'ms'),
  practiceChannel: z.enum(CHANNEL_NAMES),
  practiceSnrDb: wholeNumber('The SNR', -20, 40, 'dB'),

  promptToLog: z.boolean(),
  logComment: nameSchema,
  txPowerWatts: z
    .string()
    .trim()
    .regex(/^(?:\d+(?:\.\d+)?)?$/, 'The power is a number of watts'),
  myReference: upperCase.max(60),
  /** 0 keeps everything. */
  historyDays: wholeNumber('The history', 0, 36_500, 'days'),
  saveWavs: z.enum(['none', 'decoded', 'all']),

  lineFilter: z.enum(['all', 'cq', 'new', 'dx']),
  /** Separated by spaces or commas; `*` stands for anything. */
  wantedCalls: upperCase.max(2000).regex(/^[A-Z0-9/*,\s]*$/, 'Wanted calls take letters, digits, / and *'),
  alertSound: z.enum(['off', 'wanted', 'wanted-and-countries']),

  /** Empty until a sound card is chosen. */
  inputDevice: nameSchema,
  inputChannel: z.enum(['left', 'right']),
  outputDevice: nameSchema,
  outputChannel: z.enum(['left', 'right', 'both']),
  /** Below full scale. */
  driveDb: wholeNumber('The drive', -45, 0, 'dB'),
  /** Use the practice band although a sound card has been chosen. */
  practice: z.boolean(),

  rigDriver: z.enum(['none', 'tbus', 'icom-marine', 'hamlib']),
  rigPort: nameSchema,
  icomModel: z.enum(['m700pro', 'm710', 'm802', 'm803']),
  /** The model for which to start rigctld, or 0 to connect to one that is running. */
  hamlibModel: wholeNumber('The model', 0, 999_999, ''),
  hamlibAddress: addressSchema,
  /** 0 for the model's own. */
  hamlibBaud: wholeNumber('The baud rate', 0, 921_600, ''),
  hamlibMode: z.enum(['USB', 'PKTUSB']),
  split: z.enum(['none', 'rig', 'dial']),
  tbusCoding: z.enum(['bcd', 'binary']),
  tbusUnitHz: z.literal([1, 10, 100]),
  tbusOrder: z.enum(['most-first', 'least-first']),
  ptt: z.enum(['vox', 'rts', 'dtr', 'command']),
  /** Empty for the radio's own port. */
  pttPort: nameSchema,

  sendsUdp: z.boolean(),
  udpAddress: addressSchema,
  /** The address of the interface on which multicast goes out. */
  udpInterface: z.ipv4('The interface is given by its IPv4 address'),
  acceptsUdpRequests: z.boolean(),
  sendsSpots: z.boolean(),
  spotsAddress: addressSchema,
  antenna: nameSchema.max(80),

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
  region: 0,
  frequencies: DEFAULT_FREQUENCIES,
  activity: 'none',
  contestName: '',
  contestExchange: '',
  contestSerial: 1,
  contestStartMs: 0,
  cabrilloHeader:
    'LOCATION: DX\nCATEGORY-OPERATOR: SINGLE-OP\nCATEGORY-TRANSMITTER: ONE\nCATEGORY-POWER: LOW\nCATEGORY-ASSISTED: NON-ASSISTED\nCATEGORY-BAND: ALL\nCATEGORY-MODE: DIGI',
  mySelcal: '',
  linkMode: 'ofdm',
  ofdmExtension: 4,
  pactorEqualizer: 0,
  pactorLongPath: false,
  linkIdleMinutes: 5,
  linkKeyTailMs: 15,
  practiceChannel: 'moderate',
  practiceSnrDb: 22,
  promptToLog: false,
  logComment: '',
  txPowerWatts: '',
  myReference: '',
  historyDays: 0,
  saveWavs: 'none',
  lineFilter: 'all',
  wantedCalls: '',
  alertSound: 'wanted',
  inputDevice: '',
  inputChannel: 'left',
  outputDevice: '',
  outputChannel: 'both',
  driveDb: -12,
  practice: false,
  rigDriver: 'none',
  rigPort: '',
  icomModel: 'm802',
  hamlibModel: 0,
  hamlibAddress: '127.0.0.1:4532',
  hamlibBaud: 0,
  hamlibMode: 'USB',
  split: 'none',
  tbusCoding: 'bcd',
  tbusUnitHz: 10,
  tbusOrder: 'most-first',
  ptt: 'vox',
  pttPort: '',
  sendsUdp: true,
  udpAddress: '127.0.0.1:2237',
  udpInterface: '127.0.0.1',
  acceptsUdpRequests: false,
  sendsSpots: false,
  spotsAddress: 'report.pskreporter.info:4739',
  antenna: '',
  theme: 'system',
  waterfallTopHz: 3000,
  isGuideDone: false,
};
