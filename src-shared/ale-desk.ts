// ALE in the station: its settings, its commands, and what the ALE screen is told.
import { z } from 'zod';
import { isOwnAddress, MOST_ADDRESS_CHARACTERS, MOST_ALE_CHANNELS, type AleLinkQuality } from './ale.ts';
import { command } from './command.ts';

const ADDRESS_ERROR = `An ALE address takes up to ${MOST_ADDRESS_CHARACTERS} letters and digits`;
const CHANNEL_ERROR = 'An ALE channel must be from 1600 to 60 000 kHz';
const COUNT_ERROR = `A scan list has up to ${MOST_ALE_CHANNELS} channels`;
const SOUNDING_ERROR = 'The time between sounds must be a whole number from 5 to 1440 minutes';
const upperCase = z.string().trim().toUpperCase();
const addressSchema = upperCase.refine(isOwnAddress, ADDRESS_ERROR);
export const optionalAleAddress = upperCase.refine((text) => text === '' || isOwnAddress(text), ADDRESS_ERROR);
const isUnique = (items: unknown[]): boolean => new Set(items).size === items.length;

export const ALE_SETTINGS = {
  /** Empty for the call sign. */
  aleAddress: optionalAleAddress,
  aleChannelsHz: z
    .array(z.int(CHANNEL_ERROR).min(1_600_000, CHANNEL_ERROR).max(60_000_000, CHANNEL_ERROR))
    .max(MOST_ALE_CHANNELS, COUNT_ERROR)
    .refine(isUnique, 'That channel is in the scan list already'),
  aleNets: z
    .array(
      z.strictObject({
        address: addressSchema,
        members: z
          .array(addressSchema)
          .min(1, 'A net needs its members')
          .max(30, 'A net has up to 30 members')
          .refine(isUnique, 'A station is in a net twice'),
      }),
    )
    .max(20, 'There can be up to 20 nets')
    .refine((nets) => isUnique(nets.map(({ address }) => address)), 'Two nets have the same address'),
  aleDwellMs: z.literal([200, 500]),
  /** How many channels the others scan; 0 for as many as we do. */
  aleTheirChannels: z.int(COUNT_ERROR).min(0, COUNT_ERROR).max(MOST_ALE_CHANNELS, COUNT_ERROR),
  aleSoundMinutes: z.int(SOUNDING_ERROR).min(5, SOUNDING_ERROR).max(1440, SOUNDING_ERROR),
  /** The channels carry nothing else, so a short listen is enough before sending. */
  aleOnlyChannels: z.boolean(),
  /** `sparks gateway --radio` scans and answers ALE, in place of waiting on its dial. */
  aleAtGateway: z.boolean(),
};

export const DEFAULT_ALE_DESK_SETTINGS: z.infer<z.ZodObject<typeof ALE_SETTINGS>> = {
  aleAddress: '',
  aleChannelsHz: [],
  aleNets: [],
  aleDwellMs: 500,
  aleTheirChannels: 0,
  aleSoundMinutes: 60,
  aleOnlyChannels: false,
  aleAtGateway: false,
};

export type AleActivity = 'scanning' | 'calling' | 'sounding' | 'answering' | 'linked';

/** The channel of the moment is in the pulse, since it changes several times a second. */
export interface AleDeskState {
  /** It is `aside` while the mail has the radio, and `data` while a data mode has its channel. */
  phase: AleActivity | 'off' | 'aside' | 'data';
  isAnswering: boolean;
  isSounding: boolean;
  address: string;
  /** Those that are scanned, each with why nothing may be sent there, or null. */
  channels: { hz: number; refusal: string | null }[];
  /** A message to `address` stays within the link. */
  link: { address: string; name: string; channelHz: number } | null;
  /** Rises whenever the records change. */
  revision: number;
}

/** `sent` is for what gets no answer by its nature, and `refused` for what the guard or the radio would not send. */
export type AleCallStatus =
  | 'waiting'
  | 'answered'
  | 'sent'
  | 'rejected'
  | 'unanswered'
  | 'busy'
  | 'refused'
  | 'cancelled';

export interface AleEntry {
  id: number;
  utcMs: number;
  /** A `call` is ours, with its AMD text if it has one. A `frame` is anything that was heard. */
  kind: 'call' | 'amd' | 'dtm' | 'link' | 'frame';
  from: string | null;
  to: string | null;
  /** Null for a call that has not gone out. */
  channelHz: number | null;
  text: string;
  /** `damaged` is for a message that has lost characters, or fails its check. */
  status: AleCallStatus | 'heard' | 'damaged';
}

/** Entries are the newest first. */
export interface AleRecords {
  qualities: AleLinkQuality[];
  entries: AleEntry[];
  frames: AleEntry[];
}

export const ALE_COMMANDS = [
  command('aleScan', { isOn: z.boolean() }),
  /** Neither permission outlasts a halt, or the program. Each starts the scan. */
  command('aleAnswer', { isOn: z.boolean() }),
  /** Sounds at once, and then at the interval of the settings. */
  command('aleSound', { isOn: z.boolean() }),
  command('aleCall', {
    to: z.string().trim().max(100),
    amd: z.string().max(1000).optional(),
    channelHz: z.int().optional(),
    isOneWay: z.boolean().optional(),
  }),
  /** Ends the link, and gives up every call and sound in hand. */
  command('aleEnd', {}),
  /** Calls on the link's channel, in the Link screen's mode. `to` is the station's name in that mode. */
  command('aleHandOver', { to: upperCase.max(20) }),
  command('aleRead', {}),
] as const;

export type AleDeskCommand = z.infer<(typeof ALE_COMMANDS)[number]>;

export const isAleCommand = (candidate: { type: string }): candidate is AleDeskCommand =>
  candidate.type.startsWith('ale');

export interface AleResults {
  aleRead: AleRecords;
}
