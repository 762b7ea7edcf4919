// The standing watch: its channels, its commands, and what the Watch screen is told.
import { z } from 'zod';
import { command } from './command.ts';
import type { DscCall } from './dsc.ts';

export interface WatchChannel {
  name: string;
  dialHz: number;
  isScanned: boolean;
}

/** These channels are named by the centre of their signal, which is this far above the dial (ITU-R M.493). */
export const FSK_CENTRE_HZ = 1700;

/** Radio Regulations, Appendix 15; the routine calling channels are those of 47 CFR §80.359. */
export const CENTRES_KHZ = {
  NAVTEX: [518, 490, 4209.5],
  'DSC distress': [2187.5, 4207.5, 6312, 8414.5, 12_577, 16_804.5],
  'DSC routine': [2177, 8436.5],
};

export const dialForCentre = (centreKhz: number): number => 1000 * centreKhz - FSK_CENTRE_HZ;

export const DEFAULT_WATCH_CHANNELS: WatchChannel[] = Object.entries(CENTRES_KHZ).flatMap(([use, centres]) =>
  centres.map((khz) => ({
    name: `${use} ${khz}`,
    dialHz: dialForCentre(khz),
    isScanned: [518, 2187.5, 8414.5].includes(khz),
  })),
);

export interface Heard {
  id: number;
  /** From the practice band, or from a recording. */
  isPractice: boolean;
  firstMs: number;
  lastMs: number;
  /** How many times it was heard. */
  copies: number;
  dialHz: number;
  snrDb: number;
  /** An alarm is `raised` until someone acknowledges it. */
  alarm: 'none' | 'raised' | 'acknowledged';
}

/** The best of its copies. `parseNavtex` takes the text apart. */
export interface KeptBroadcast extends Heard {
  /** Station, subject and number; null for plain mode B, or where they were lost. */
  identity: string | null;
  text: string;
  /** Our own identity, if it was selective. */
  to: string | null;
  isRead: boolean;
}

export interface KeptCall extends Heard {
  call: DscCall;
}

export interface WatchAlarm {
  kind: 'navtex' | 'dsc';
  /** Negative while it could not be stored. */
  id: number;
  utcMs: number;
  isPractice: boolean;
  text: string;
}

export interface RadioLogEntry {
  utcMs: number;
  kind: 'watch' | 'dsc' | 'navtex' | 'call' | 'link' | 'sent';
  dialHz: number;
  text: string;
}

export interface WatchState {
  isOn: boolean;
  isScanning: boolean;
  /** A message or a call is coming in. */
  isReading: boolean;
  /** The end of the broadcast that is coming in. */
  incoming: string;
  /** Whether the watch is on or not. */
  alarms: WatchAlarm[];
}

export const MOST_BROADCAST_CHARACTERS = 2000;

const limit = z.int().min(1).max(5000);

/** The watch itself is switched by the settings `keepsWatch` and `scansWatch`; `linkListen` allows it to answer. */
export const WATCH_COMMANDS = [
  /** The newest first. Those that the filters reject are left out, unless `isUnfiltered`. */
  command('watchListBroadcasts', { limit, isUnfiltered: z.boolean().optional() }),
  command('watchMarkRead', { id: z.int() }),
  command('watchListCalls', { limit }),
  command('watchAcknowledge', { kind: z.enum(['navtex', 'dsc']), id: z.int() }),
  /** Of the UTC day in which that time lies, the oldest first. */
  command('watchReadLog', { dayMs: z.number() }),
  /** Sends mode B on the dial in use: to all, or with `to` to one station. */
  command('watchBroadcast', {
    text: z.string().max(MOST_BROADCAST_CHARACTERS),
    to: z.string().trim().toUpperCase().max(9).optional(),
    isForced: z.boolean().optional(),
  }),
] as const;

export type WatchCommand = z.infer<(typeof WATCH_COMMANDS)[number]>;

export const isWatchCommand = (candidate: { type: string }): candidate is WatchCommand =>
  candidate.type.startsWith('watch');

export interface WatchResults {
  watchListBroadcasts: KeptBroadcast[];
  watchListCalls: KeptCall[];
  watchReadLog: RadioLogEntry[];
}
