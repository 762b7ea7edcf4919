// The station's API: commands in, events out, as JSON over one WebSocket.
import { z } from 'zod';
import { ALE_COMMANDS, type AleResults } from './ale-desk.ts';
import { command } from './command.ts';
import { TX_STEPS } from './ftx.ts';
import type { LinkEntry, LinkQuality, LinkRecord, OverheardText } from './link.ts';
import { MAIL_COMMANDS, type MailResults } from './mail/commands.ts';
import { LOGBOOKS, SORT_KEYS, type ImportReport, type LogbookName, type LoggedQso, type Progress } from './qso.ts';
import { callSchema, gridSchema, settingsChangeSchema, type Settings } from './settings.ts';
import type { Line, Pulse, StationState, StoredLine, TraceEntry, WaterfallRow } from './station-state.ts';
import { STT_COMMANDS, type SttResults } from './stt-desk.ts';
import { WATCH_COMMANDS, type WatchResults } from './watch.ts';

const step = z.literal(TX_STEPS);
const logbook = z.enum(LOGBOOKS);
const profile = z.string().trim().min(1, 'A profile needs a name').max(40);
/** ADIF's names and values, which are checked as an imported record's are. */
const fields = z.record(
  z.string().regex(/^[^<>:,{}]+(?::\d+)?$/, 'A field name cannot hold < > : , { or }'),
  z.string(),
);

const querySchema = z.strictObject({
  /** Each word must be in the call, grid, name, place, comment or notes. */
  text: z.string().max(200).optional(),
  band: z.string().optional(),
  mode: z.string().optional(),
  isConfirmed: z.boolean().optional(),
  fromMs: z.number().optional(),
  untilMs: z.number().optional(),
  sortBy: z.enum(SORT_KEYS).optional(),
  isAscending: z.boolean().optional(),
});
export type LogQuery = z.infer<typeof querySchema>;

export const commandSchema = z.discriminatedUnion('type', [
  command('changeSettings', { settings: settingsChangeSchema }),
  command('listDevices', {}),
  command('monitor', { isOn: z.boolean() }),
  command('erase', {}),

  command('answer', { lineId: z.int() }),
  command('callCq', {}),
  command('setDx', { call: callSchema, grid: gridSchema }),
  command('selectStep', { step }),
  /** Tx 5 and Tx 6 can be reworded; empty text brings back the usual words. */
  command('setText', { step: z.literal([5, 6]), text: z.string().max(80) }),
  command('setParity', { parity: z.enum(['even', 'odd']) }),
  command('enableTx', { isOn: z.boolean() }),
  command('halt', {}),
  command('tune', { isOn: z.boolean() }),
  command('testPtt', {}),

  /** The operator has touched the page. */
  command('present', {}),
  command('findClearFrequency', {}),
  command('correctClock', {}),

  /** Answer calls to our own name. */
  command('linkListen', { isOn: z.boolean() }),
  /** Read other stations' links, and transmit nothing. */
  command('linkMonitor', { isOn: z.boolean() }),
  command('readOverheard', {}),
  /** `isForced` calls even on a busy channel. */
  command('linkCall', { to: z.string().trim().toUpperCase().max(40), isForced: z.boolean().optional() }),
  command('linkSay', { text: z.string().max(4000, 'That is too long for one message; send it as a file') }),
  command('linkCancelFile', {}),
  command('linkHandOver', {}),
  command('linkTakeOver', {}),
  /** Once all that is waiting has been sent. `halt` stops at once. */
  command('linkEnd', {}),
  /** The newest first. */
  command('listLinks', { limit: z.int().min(1).max(1000) }),
  command('readLink', { id: z.int() }),

  ...MAIL_COMMANDS,
  ...ALE_COMMANDS,
  ...STT_COMMANDS,
  ...WATCH_COMMANDS,

  command('listQsos', {
    logbook,
    query: querySchema.optional(),
    offset: z.int().min(0),
    limit: z.int().min(1).max(1000),
  }),
  command('listQsoIds', { logbook, query: querySchema.optional() }),
  command('readQso', { logbook, id: z.int() }),
  /** Adds a contact or, with an id, replaces it; a pending one is then logged. */
  command('saveQso', { logbook, id: z.int().optional(), fields }),
  command('deleteQsos', { logbook, ids: z.array(z.int()) }),
  command('undoDelete', { logbook }),
  command('readProgress', { logbook }),
  /** The newest first, from before that id. */
  command('searchHistory', {
    text: z.string().max(200),
    beforeId: z.int().optional(),
    limit: z.int().min(1).max(1000),
  }),
  command('readActivity', { days: z.int().min(1).max(3650) }),

  command('findWsjtx', {}),
  command('importWsjtx', {}),
  /** A new name starts as a copy of the settings in use. */
  command('useProfile', { name: profile }),
  command('deleteProfile', { name: profile }),
]);

export type Command = z.infer<typeof commandSchema>;

export interface Devices {
  inputs: string[];
  outputs: string[];
  serialPorts: string[];
  hamlibModels: { model: number; name: string }[];
  /** Why a list could not be made. */
  problems: string[];
}

export interface QsoPage {
  /** How many match the query. */
  total: number;
  offset: number;
  qsos: LoggedQso[];
  /** How many contacts `undoDelete` would bring back. */
  undoable: number;
}

interface Results extends AleResults, MailResults, SttResults, WatchResults {
  listDevices: Devices;
  findClearFrequency: { offsetHz: number };
  correctClock: { changeMs: number };
  listLinks: LinkRecord[];
  readLink: LinkEntry[];
  readOverheard: OverheardText[];
  listQsos: QsoPage;
  listQsoIds: number[];
  readQso: Record<string, string>;
  saveQso: LoggedQso;
  deleteQsos: { deleted: number };
  undoDelete: { restored: number };
  readProgress: Progress;
  searchHistory: StoredLine[];
  /** Messages heard in each hour of the UTC day, by band. */
  readActivity: Record<string, number[]>;
  findWsjtx: { myCall: string; hasLog: boolean } | null;
  importWsjtx: { settings: string[]; report: ImportReport | null };
}

export type ResultOf<C extends Command> = C['type'] extends keyof Results ? Results[C['type']] : undefined;

/** All that a page needs when it opens. */
export interface Snapshot {
  settings: Settings;
  state: StationState;
  pulse: Pulse;
  lines: Line[];
  trace: TraceEntry[];
  waterfall: WaterfallRow[];
  linkQuality: LinkQuality | null;
}

export type StationEvent =
  | { type: 'snapshot'; snapshot: Snapshot }
  | { type: 'settings'; settings: Settings }
  | { type: 'state'; state: StationState }
  | { type: 'pulse'; pulse: Pulse }
  | { type: 'line'; line: Line }
  | { type: 'erased' }
  | { type: 'trace'; entry: TraceEntry }
  | { type: 'waterfall'; row: WaterfallRow }
  /** Only after the commit. */
  | { type: 'logged'; logbook: LogbookName; qso: LoggedQso }
  /** A log has been edited or imported into. */
  | { type: 'logChanged' }
  | { type: 'linkQuality'; quality: LinkQuality | null }
  /** A link's record or text has changed, and been committed; or the monitor has read more. */
  | { type: 'linksChanged' }
  /** Mail, an account or the directory has changed, and been committed. */
  | { type: 'mailChanged' }
  /** Of something wrong, unless it `isNews`. */
  | { type: 'notice'; text: string; isNews?: true }
  /** The watch has kept something. */
  | { type: 'watchChanged' };

export const requestSchema = z.object({ id: z.int(), command: z.unknown() });
export type Reply = { type: 'reply'; id: number | null; result?: unknown; error?: string };
