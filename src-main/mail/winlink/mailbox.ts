// What a B2F exchange needs of the place where mail is kept.
import type { Letter } from '../message/letter.ts';

export interface WinlinkOutgoing {
  key: number;
  letter: Letter;
  isUrgent: boolean;
  /** Unique to this mail among all stations, and the same at every attempt: its Winlink ID is made of it. */
  seed: string;
}

export interface WinlinkProgress {
  direction: 'out' | 'in';
  subject: string;
  /** Both count compressed bytes. */
  doneBytes: number;
  totalBytes: number;
}

/** A mail that is neither `sent` nor `refused` by the end of an exchange must stay queued. */
export interface WinlinkMailbox {
  /** Asked at each of our turns. A key is offered once in an exchange, however often it is listed. */
  outgoing(theirCall: string): WinlinkOutgoing[];
  /** Before it is proposed (once for each copy), as B2F cannot take a proposal back. False if it was withdrawn. */
  willSend(key: number): boolean;
  /** The other station has shown that it has the mail, from this exchange or an earlier one. */
  sent(key: number): void;
  /** For good: by the other station, or because Winlink cannot carry it. */
  refused(key: number, reason: string): void;
  /** An ID is 1 to 12 printable ASCII characters of the other station's choosing. */
  has(mid: string): boolean;
  /** Must have committed when it resolves. `letter.to` has all the recipients, not only ours. */
  store(mid: string, letter: Letter): Promise<void>;
  progress(progress: WinlinkProgress): void;
  /** For the user: a mail that was left where it is, and why. */
  notice?(text: string): void;
}
