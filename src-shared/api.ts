// The station's API: commands in, events out, as JSON over one WebSocket.
import { z } from 'zod';
import { TX_STEPS } from './ftx.ts';
import { LOGBOOKS, type LogbookName, type LoggedQso } from './qso.ts';
import { callSchema, gridSchema, settingsChangeSchema, type Settings } from './settings.ts';
import type { Line, Pulse, StationState, TraceEntry, WaterfallRow } from './station-state.ts';

function command<Type extends string, Shape extends z.ZodRawShape>(
  type: Type,
  shape: Shape,
): z.ZodObject<{ type: z.ZodLiteral<Type> } & Shape, z.core.$strict> {
  return z.strictObject({ type: z.literal(type), ...shape });
}

const step = z.literal(TX_STEPS);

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

  command('listQsos', { logbook: z.enum(LOGBOOKS), offset: z.int().min(0), limit: z.int().min(1).max(1000) }),
]);

export type Command = z.infer<typeof commandSchema>;

export interface Devices {
  inputs: string[];
  outputs: string[];
  serialPorts: string[];
  /** Why a list could not be made. */
  problems: string[];
}

interface Results {
  listDevices: Devices;
  listQsos: { total: number; qsos: LoggedQso[] };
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
  | { type: 'notice'; text: string };

export const requestSchema = z.object({ id: z.int(), command: z.unknown() });
export type Reply = { type: 'reply'; id: number | null; result?: unknown; error?: string };
