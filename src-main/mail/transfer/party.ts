// What an exchange needs of the ship or gateway that it works for.
import type { Parcel, Parcels } from '../../store/mail/parcels.ts';
import type { Pieces } from '../../store/mail/pieces.ts';
import type { Letter } from '../message/letter.ts';
import type { Item } from './items.ts';

/** Runs inside the transaction in which the exchange notes that the mail is dealt with. */
export type Commit = () => void;

export interface Progress {
  /** Null for one that is coming in. */
  parcel: Parcel | null;
  doneBytes: number;
  totalBytes: number;
}

export interface Party {
  parcels: Parcels;
  pieces: Pieces;
  /** Where the mail for the other end waits. */
  queue: string;
  /** The other end, under which its pieces and receipts are kept. */
  peer: string;
  /** Rejects with an `InputError` to refuse it for good. */
  accept(letter: Letter, parcel: { ref: string; sizeBytes: number }): Promise<Commit>;
  /** The other end has committed it, or refused it for that reason. */
  settle(parcel: Parcel, refusal: string | null): Promise<Commit>;
  /** Asked at each turn. Each is said once. */
  requests(): Item[];
  /** An offer, a position, or word that an offered mail is gone. Must have committed when it is done. */
  note(item: Item): void | Promise<void>;
  progress?(progress: Progress): void;
}
