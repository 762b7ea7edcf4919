// The mail's part of the station's API.
import { z } from 'zod';
import { command } from '../command.ts';
import type { Person } from './addresses.ts';
import { coastSchema, type ListedCoast } from './coasts.ts';
import {
  draftSchema,
  FOLDERS,
  type Account,
  type Draft,
  type Estimate,
  type MailBody,
  type MailPage,
} from './mailbox.ts';
import { weatherRequestSchema, type WeatherGrids } from './weather.ts';

/** From `mailSignIn`. Without one, a command is the master's, as long as the master has no password. */
const session = z.string().max(100).optional();
const id = z.int();
const ids = z.array(id).max(10_000);
const password = z.string().max(200);
const accountName = z
  .string()
  .trim()
  .toLowerCase()
  .regex(
    /^(?=.{1,32}$)[a-z0-9]+(?:[._-][a-z0-9]+)*$/,
    'An account name takes up to 32 letters, digits, dots and dashes',
  );

export const MAIL_COMMANDS = [
  command('mailSignIn', { name: z.string().max(100), password }),
  command('mailSignOut', { session }),
  /** Null if the session is not, or no longer, good. */
  command('mailWhoAmI', { session }),
  /** The master is told of all, and the others of their own. */
  command('mailAccounts', { session }),
  /** Without an id it is new. Without a password, the old one stays. */
  command('mailSaveAccount', {
    session,
    id: id.optional(),
    name: accountName,
    fullName: z.string().trim().max(100),
    password: password.optional(),
  }),
  /** With all its mail. */
  command('mailDeleteAccount', { session, id }),

  /** The newest first. With `text`, from all folders. */
  command('mailList', {
    session,
    folder: z.enum(FOLDERS),
    text: z.string().max(200).optional(),
    limit: z.int().min(1).max(10_000),
  }),
  command('mailRead', { session, id }),
  command('mailMark', { session, ids, isRead: z.boolean() }),
  /** To the trash, and from there for good. */
  command('mailDelete', { session, ids }),
  command('mailRestore', { session, ids }),

  command('mailNewDraft', {
    session,
    answering: z.strictObject({ id, how: z.enum(['reply', 'reply-all', 'forward']) }).optional(),
  }),
  command('mailReadDraft', { session, id }),
  command('mailSaveDraft', { session, id, fields: draftSchema }),
  command('mailDetach', { session, id, attachmentId: id }),
  command('mailEstimate', { session, id }),
  command('mailSend', { session, id }),
  /** From the outbox back to the drafts. `isForced` does so even if it may have arrived. */
  command('mailRecall', { session, id, isForced: z.boolean().optional() }),
  /** Of a large mail that waits ashore. */
  command('mailFetch', { session, id, isWanted: z.boolean() }),

  command('mailContacts', { session }),
  command('mailSaveContact', { session, name: z.string().trim().max(100), address: z.string().trim().max(254) }),
  command('mailDeleteContact', { session, address: z.string().max(254) }),

  command('mailCoasts', {}),
  /** `secret` is the ship's key at a Sparks gateway, or the Winlink password. Without it, the old one stays. */
  command('mailSaveCoast', { session, coast: coastSchema, secret: password.optional() }),
  command('mailDeleteCoast', { session, call: z.string().max(20) }),
  /** Sends and fetches now. */
  command('mailConnect', {}),
  command('mailStop', {}),

  command('mailAlert', { isTest: z.boolean() }),
  command('mailAskWeather', { session, request: weatherRequestSchema }),
  command('mailReadGrib', { session, id, attachmentId: id }),
] as const;

export type MailCommand = z.infer<(typeof MAIL_COMMANDS)[number]>;

export const isMailCommand = (candidate: { type: string }): candidate is MailCommand =>
  candidate.type.startsWith('mail');

export interface MailResults {
  mailSignIn: { session: string };
  mailWhoAmI: Account | null;
  mailAccounts: Account[];
  mailList: MailPage;
  mailRead: MailBody;
  mailNewDraft: Draft;
  mailReadDraft: Draft;
  mailEstimate: Estimate;
  mailRecall: Draft;
  mailContacts: Person[];
  mailCoasts: ListedCoast[];
  mailReadGrib: WeatherGrids;
}
