// The STT screen's part of the station's API and settings.
import { z } from 'zod';
import { command } from './command.ts';
import { STT_SPEEDS, type Place, type Statistics, type Strength, type Telemetry } from './stt.ts';

const call = z
  .string()
  .trim()
  .toUpperCase()
  .regex(/^[A-Z0-9]{0,6}$/, 'STT takes a call of up to 6 letters and digits');
const text = z
  .string()
  .trim()
  .max(200, 'That is too long for STT')
  .regex(/^[ -~]*$/, 'STT has only the letters, digits and signs of ASCII');

export const STT_SETTINGS = {
  sttSpeed: z.enum(STT_SPEEDS),
  sttInfo: text,
  /** What is sent as our position. */
  sttPlace: z.enum(['grid', 'gps', 'none']),
};
export const DEFAULT_STT_SETTINGS = { sttSpeed: 'normal', sttInfo: '', sttPlace: 'grid' } as const;

export const STT_COMMANDS = [
  command('sttSwitch', { isOn: z.boolean() }),
  /** Our call, position and information, once. An empty `to` is everyone. */
  command('sttAnnounce', { to: call }),
  command('sttSay', { to: call, text: text.min(1, 'The message is empty') }),
  command('sttRead', {}),
  command('sttReadings', { call, minutes: z.int().min(1).max(44_640) }),
] as const;

export type SttDeskCommand = z.infer<(typeof STT_COMMANDS)[number]>;

export const isSttCommand = (candidate: { type: string }): candidate is SttDeskCommand =>
  candidate.type.startsWith('stt');

export interface Talker {
  call: string;
  /** Null for everyone. */
  to: string | null;
  /** The repeater that reports it, or null if it is heard itself. */
  via: string | null;
}

/** The last of each thing that a station has sent. */
export interface SttStation extends Talker {
  heardMs: number;
  place?: Place | null;
  info?: string | null;
  frequencyKhz?: number | null;
  bearingDeg?: number | null;
  /** At the repeater. */
  strength?: Strength;
  link?: string;
  weather?: string;
  telemetry?: Telemetry;
  statistics?: Statistics;
}

export interface KeptMessage {
  id: number;
  /** By the sender's clock. */
  utcMs: number;
  from: string | null;
  to: string | null;
  text: string;
  status: 'heard' | 'sent' | 'broken off';
}

export interface KeptPacket {
  id: number;
  utcMs: number;
  station: string | null;
  text: string;
}

/** Each the newest first. */
export interface SttRecords {
  stations: SttStation[];
  messages: KeptMessage[];
  packets: KeptPacket[];
}

export const READINGS = [
  'strength',
  'threshold',
  'analog 1',
  'analog 2',
  'analog 3',
  'flutter',
  'zero offset',
] as const;
export type Reading = (typeof READINGS)[number];

/** Means over steps of `stepMs`. A step in which nothing was heard has no point. */
export interface Readings {
  untilMs: number;
  stepMs: number;
  series: { name: Reading; points: [utcMs: number, value: number][] }[];
}

export interface SttResults {
  sttRead: SttRecords;
  sttReadings: Readings;
}

export interface SttState {
  isOn: boolean;
  talker: Talker | null;
  /** Why nothing could be sent now. */
  refusal: string | null;
  /** Rises with each commit. */
  revision: number;
}
