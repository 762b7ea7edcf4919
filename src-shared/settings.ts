// Everything the station remembers between runs. Each field has a default, so older stored settings always open.
import { z } from 'zod';
import { parseAddress } from './address.ts';
import { ALE_SETTINGS, DEFAULT_ALE_DESK_SETTINGS } from './ale-desk.ts';
import { SERVICES } from './bands.ts';
import { isCallsign, isMaritimeCall } from './callsign.ts';
import { ACTIVITIES } from './contests.ts';
import { DEFAULT_FREQUENCIES } from './frequencies.ts';
import { DEPTHS, FTX_MODES, MAX_OFFSET_HZ, MIN_OFFSET_HZ } from './ftx.ts';
import { isGrid } from './grid.ts';
import { CHANNEL_NAMES, IDENTITIES, LINK_MODES, OFDM_EXTENSIONS, PACTOR_EQUALIZERS, type Identity } from './link.ts';
import { isAddress } from './mail/addresses.ts';
import { SAILDOCS_ADDRESS } from './mail/weather.ts';
import { DEFAULT_STT_SETTINGS, STT_SETTINGS } from './stt-desk.ts';
import { DEFAULT_WATCH_CHANNELS } from './watch.ts';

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
const portSchema = wholeNumber('A port', 1, 65_535, '');
export const splitAddresses = (text: string): string[] => text.split(/[\s,;]+/).filter(Boolean);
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

  mySelcal: upperCase.refine(
    (text) => text === '' || IDENTITIES.telex.isValid(text),
    `A SELCAL takes ${IDENTITIES.selcal.form}; for telex alone, ${IDENTITIES.telex.form}`,
  ),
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

  shipName: nameSchema.max(60),
  /** Stands for `myCall` in the maritime service. */
  shipCall: upperCase.refine(
    (text) => text === '' || isMaritimeCall(text),
    "A ship's call sign takes 3 to 8 letters and digits",
  ),
  /** Mail that is larger, compressed, waits ashore until it is asked for. */
  largeMailKb: wholeNumber('The limit', 1, 30_000, 'kB'),
  /** 0 for never. */
  mailCheckMinutes: wholeNumber('The interval', 0, 10_080, 'minutes'),
  sendsPosition: z.boolean(),
  /** A serial port, or `host:port`. Empty for none. */
  nmeaAddress: nameSchema,
  nmeaBaud: wholeNumber('The baud rate', 300, 921_600, ''),
  /** The grid and the clock follow the NMEA source. */
  followsGps: z.boolean(),
  weatherAddress: z.string().trim().refine(isAddress, 'That is not a mail address'),
  alertRecipients: z
    .string()
    .trim()
    .max(1000)
    .refine((text) => splitAddresses(text).every(isAddress), 'The recipients are mail addresses, separated by commas'),
  alertText: z.string().max(1000),
  /** SMTP and POP3, for the crew's own mail programs. */
  servesMail: z.boolean(),
  /** Where those, the bridges and the Winlink port listen. */
  mailHost: z.enum(['127.0.0.1', '0.0.0.0']),
  smtpPort: portSchema,
  pop3Port: portSchema,
  bridges: z.array(z.strictObject({ port: portSchema, destination: addressSchema })).max(20),
  /** A station that calls by radio gets Winlink's B2F, and not the chat. */
  answersWinlink: z.boolean(),
  /** For Winlink peers that call by telnet. 0 for none. */
  winlinkPort: wholeNumber('A port', 0, 65_535, ''),

  ...ALE_SETTINGS,
  ...STT_SETTINGS,
  /** It goes on after a restart, but answers no call until it is allowed to again. */
  keepsWatch: z.boolean(),
  scansWatch: z.boolean(),
  watchChannels: z
    .array(z.strictObject({ name: nameSchema.max(40), dialHz: dialSchema, isScanned: z.boolean() }))
    .max(100),
  watchDwellSeconds: wholeNumber('The time on each channel', 4, 600, 'seconds'),
  /** On T-BUS, the receiver is stepped through its own table. */
  usesScanTable: z.boolean(),
  /** The letters of the NAVTEX stations and subjects that are not shown. */
  navtexRejectedStations: upperCase.regex(/^[A-Z]{0,26}$/, 'NAVTEX stations are letters'),
  navtexRejectedSubjects: upperCase.regex(/^[A-Z]{0,26}$/, 'NAVTEX subjects are letters'),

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
  /** Dim red on black, in place of the theme. */
  isNight: z.boolean(),
  /** Those of the other service too. */
  showsAllScreens: z.boolean(),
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
  shipName: '',
  shipCall: '',
  largeMailKb: 50,
  mailCheckMinutes: 0,
  sendsPosition: false,
  nmeaAddress: '',
  nmeaBaud: 4800,
  followsGps: true,
  weatherAddress: SAILDOCS_ADDRESS,
  alertRecipients: '',
  alertText: '',
  servesMail: false,
  mailHost: '127.0.0.1',
  smtpPort: 1587,
  pop3Port: 1110,
  bridges: [],
  answersWinlink: false,
  winlinkPort: 0,
  ...DEFAULT_ALE_DESK_SETTINGS,
  ...DEFAULT_STT_SETTINGS,
  keepsWatch: false,
  scansWatch: false,
  watchChannels: DEFAULT_WATCH_CHANNELS,
  watchDwellSeconds: 6,
  usesScanTable: true,
  navtexRejectedStations: '',
  navtexRejectedSubjects: '',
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
  isNight: false,
  showsAllScreens: false,
  waterfallTopHz: 3000,
  isGuideDone: false,
};

/** The setting that holds our name of that kind, in the service in use. */
export function nameSetting(
  { service, shipCall, myCall }: Settings,
  { setting }: Identity,
): 'myCall' | 'shipCall' | 'mySelcal' {
  return setting === 'myCall' && service === 'maritime' && (shipCall !== '' || myCall === '') ? 'shipCall' : setting;
}

export const ownName = (settings: Settings, identity: Identity = IDENTITIES.call): string =>
  settings[nameSetting(settings, identity)];
