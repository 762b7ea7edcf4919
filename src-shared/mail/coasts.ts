// The directory of the stations that carry our mail.
import { z } from 'zod';
import { parseAddress } from '../address.ts';
import { optionalAleAddress } from '../ale-desk.ts';
import { IDENTITIES, LINK_MODE_FACTS, type LinkMode } from '../link.ts';

/** What each carries on a fair channel: about what docs/performance.md gives for the poorer ones. */
export const MAIL_BITS_PER_SECOND = { ofdm: 2000, 'ofdm-short': 1300, pactor3: 1400, pactor1: 120 } as const;
export const MAIL_MODES = ['ofdm', 'ofdm-short', 'pactor3', 'pactor1'] as const satisfies LinkMode[];
export type MailMode = (typeof MAIL_MODES)[number];
export const isMailMode = (mode: string): mode is MailMode => mode in MAIL_BITS_PER_SECOND;

const CALL_SECONDS = 20;
export const airSeconds = (bytes: number, mode: MailMode): number =>
  Math.round(CALL_SECONDS + (8 * bytes) / MAIL_BITS_PER_SECOND[mode]);

/** A Winlink gateway takes mail for anyone; a Winlink peer only its own. */
export const PROTOCOLS = ['sparks', 'winlink', 'winlink-peer'] as const;
export type Protocol = (typeof PROTOCOLS)[number];

/** An amateur's, a ship's or a coast station's, with Winlink's SSID if it has one. */
export const isMailCall = (text: string): boolean => /^(?=.*[A-Z])[A-Z0-9][A-Z0-9/]{2,10}(?:-\d{1,2})?$/.test(text);
export const isShipKey = (text: string): boolean => /^[0-9a-f]{64}$/i.test(text);

const dialHz = z.int().min(100_000, 'A channel needs its dial frequency').max(1_300_000_000);
const channelSchema = z.strictObject({
  mode: z.enum(MAIL_MODES),
  dialHz,
  /** Null for simplex. */
  txDialHz: dialHz.nullable(),
});
export type CoastChannel = z.infer<typeof channelSchema>;

export const coastSchema = z
  .strictObject({
    call: z.string().trim().toUpperCase().refine(isMailCall, 'A coast station needs its call sign'),
    name: z.string().trim().max(60),
    selcal: z.string().trim(),
    /** With one, it scans its simplex channels, and is found by an ALE call. */
    aleAddress: optionalAleAddress.optional(),
    protocol: z.enum(PROTOCOLS),
    /** Empty if it is not on the internet. */
    address: z
      .string()
      .trim()
      .refine((text) => text === '' || parseAddress(text) !== null, 'An internet address takes a host and a port'),
    channels: z.array(channelSchema).max(50),
  })
  .refine(
    ({ selcal, channels }) =>
      IDENTITIES.selcal.isValid(selcal) ||
      (selcal === '' && channels.every(({ mode }) => LINK_MODE_FACTS[mode].identity !== IDENTITIES.selcal)),
    `OFDM calls a station by its SELCAL: ${IDENTITIES.selcal.form}`,
  )
  .refine(
    ({ aleAddress, channels }) => !aleAddress || channels.some(({ txDialHz }) => txDialHz === null),
    'ALE needs a simplex channel',
  )
  .refine(({ address, channels }) => address !== '' || channels.length > 0, 'Give it a channel or an internet address');
export type Coast = z.infer<typeof coastSchema>;

export interface ListedCoast extends Coast {
  /** Its key or password is never given out. */
  hasSecret: boolean;
  /** For each channel: the chance of a link now, from 0 to 1. */
  chances: number[];
}
