// Mail and accounts, as the Mail screen is told of them.
import { z } from 'zod';
import type { Fix } from '../fix.ts';
import type { Person } from './addresses.ts';

export const FOLDERS = ['inbox', 'outbox', 'sent', 'drafts', 'trash'] as const;
export type Folder = (typeof FOLDERS)[number];

/** Has the mail that is for the ship, and manages the others. */
export const MASTER_ID = 1;

export interface Account {
  id: number;
  /** What stands before the @. */
  name: string;
  fullName: string;
  hasPassword: boolean;
  /** As compressed for the link. */
  sentBytes: number;
  receivedBytes: number;
}

export interface MailHead {
  from: Person;
  to: Person[];
  subject: string;
  dateMs: number;
  preview: string;
  hasAttachments: boolean;
  isUrgent: boolean;
}

/** Large mail waits ashore until it is `wanted`. `gone` is no longer there. */
export type Offer = 'offered' | 'wanted' | 'declined' | 'gone';

export interface MailSummary extends MailHead {
  id: number;
  folder: Folder;
  sizeBytes: number;
  isRead: boolean;
  isPractice: boolean;
  /** Why it cannot be sent. */
  problem: string | null;
  offer: Offer | null;
}

export interface MailPage {
  total: number;
  mails: MailSummary[];
  /** Unread in the inbox; all in the others. */
  counts: Record<Folder, number>;
}

export interface AttachmentFacts {
  id: number;
  name: string;
  type: string;
  sizeBytes: number;
}

export interface MailBody extends MailSummary {
  cc: Person[];
  replyTo: Person[];
  text: string;
  /** As its sender wrote it, and so never to be trusted. */
  html: string | null;
  attachments: (AttachmentFacts & { contentId?: string })[];
}

const people = z.string().max(10_000);
export const draftSchema = z.strictObject({
  to: people,
  cc: people,
  bcc: people,
  subject: z.string().max(900, 'The subject is too long'),
  text: z.string().max(1_000_000, 'The text is over a million characters; attach it as a file'),
  isUrgent: z.boolean(),
});
export type DraftFields = z.infer<typeof draftSchema>;

export const EMPTY_DRAFT: DraftFields = { to: '', cc: '', bcc: '', subject: '', text: '', isUrgent: false };

export interface Draft {
  id: number;
  fields: DraftFields;
  attachments: AttachmentFacts[];
}

export interface Estimate {
  /** Compressed. */
  sizeBytes: number;
  /** On a fair channel, with the call. Null for a mail that stays on board. */
  airSeconds: number | null;
  modeTitle: string;
  warning: string | null;
}

export interface MailState {
  /** Mail that is written now goes to the practice coast station, and never leaves this computer. */
  isPractice: boolean;
  phase: 'idle' | 'listening' | 'calling' | 'exchanging';
  /** What is being done, or how the last try ended. */
  text: string;
  hasFailed: boolean;
  /** `mailId` is null for one that is coming in. */
  progress: { mailId: number | null; doneBytes: number; totalBytes: number } | null;
  /** Of all accounts. */
  queued: number;
  nextTryMs: number | null;
  /** A security alert is waiting to go. */
  isAlerting: boolean;
  /** From the NMEA source, while it is fresh. */
  fix: Fix | null;
}

export function formatBytes(bytes: number): string {
  if (bytes < 1000) return `${bytes} bytes`;
  return bytes < 999_500 ? `${Number((bytes / 1e3).toPrecision(3))} kB` : `${Number((bytes / 1e6).toPrecision(3))} MB`;
}
