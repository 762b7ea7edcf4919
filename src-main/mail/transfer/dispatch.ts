// The sending half of an exchange: what goes next, from where, and what the other end has said of it.
import type { Parcel } from '../../store/mail/parcels.ts';
import { refOf, TransferError, type Item } from './items.ts';
import type { Party } from './party.ts';

const DECLINED = 'The recipient declined to have it sent by radio';

export class Dispatch {
  private readonly party: Party;
  /** How much of each the other end has, or will have when what is sent has arrived. */
  private readonly offsets = new Map<number, number>();
  private readonly wanted = new Set<string>();
  private limitBytes = Infinity;
  /** The one that `data` items belong to. */
  private current: { id: number; bytes: Buffer } | null = null;

  constructor(party: Party) {
    this.party = party;
  }

  /** What must be answered before a mail can go. */
  get questions(): Item[] {
    return this.waiting().flatMap((parcel): Item[] => {
      const { hash, sizeBytes, cover, isBegun, isOffered } = parcel;
      const ref = refOf(hash);
      if (!this.isHeld(parcel)) return isBegun && !this.offsets.has(parcel.id) ? [{ type: 'ask', ref }] : [];
      const { from, to, subject } = cover;
      return isOffered ? [] : [{ type: 'offer', ref, sizeBytes, from, to: to.join(' ').slice(0, 400), subject }];
    });
  }

  get hasData(): boolean {
    return this.choose() !== undefined;
  }

  /** Chosen anew each time, so that an urgent mail overtakes a long one. Empty when there is nothing to send. */
  next(roomBytes: number): Item[] {
    const { parcels, peer } = this.party;
    const parcel = this.choose();
    if (parcel === undefined) return [];
    const { id, hash, sizeBytes } = parcel;
    const offset = this.offsets.get(id) ?? 0;
    const end = Math.min(sizeBytes, offset + roomBytes);
    // Once its last byte may have arrived, it must not be sent to anyone else.
    if ((!parcel.isBegun || end === sizeBytes) && !parcels.claim(id, end === sizeBytes ? peer : null)) return [];
    const items: Item[] = this.current?.id === id ? [] : [{ type: 'mail', hash, sizeBytes, offset }];
    if (this.current?.id !== id) this.current = { id, bytes: parcels.content(id) };
    this.offsets.set(id, end);
    this.party.progress?.({ parcel, doneBytes: end, totalBytes: sizeBytes });
    return [...items, { type: 'data', bytes: this.current.bytes.subarray(offset, end) }];
  }

  /** Returns the answer, if it needs one. */
  async hear(item: Item): Promise<Item | null> {
    if (item.type === 'limit') this.limitBytes = item.sizeBytes;
    if (!('ref' in item)) return null;
    const { parcels, queue } = this.party;
    const { ref } = item;
    const parcel = parcels.find(queue, ref);
    if (parcel === undefined) return item.type === 'want' || item.type === 'drop' ? { type: 'gone', ref } : null;
    if (item.type === 'have') this.resume(parcel, item.offset);
    else if (item.type === 'want') this.wanted.add(ref);
    else if (item.type === 'seen') parcels.markOffered(parcel.id);
    else if (item.type === 'done') await this.settle(parcel, null);
    else await this.settle(parcel, item.type === 'refuse' ? item.reason : DECLINED);
    return item.type === 'drop' ? { type: 'gone', ref } : null;
  }

  private waiting(): Parcel[] {
    return this.party.parcels.waiting(this.party.queue, this.party.peer);
  }

  private isHeld({ sizeBytes, hash }: Parcel): boolean {
    return sizeBytes > this.limitBytes && !this.wanted.has(refOf(hash));
  }

  private choose(): Parcel | undefined {
    return this.waiting().find((parcel) => {
      const offset = this.offsets.get(parcel.id) ?? (parcel.isBegun ? Infinity : 0);
      return offset < parcel.sizeBytes && !this.isHeld(parcel);
    });
  }

  private resume({ id, sizeBytes }: Parcel, offset: number): void {
    if (offset >= sizeBytes) throw new TransferError('The other station claims more of a mail than there is');
    this.offsets.set(id, offset);
    this.current = null;
  }

  private async settle(parcel: Parcel, refusal: string | null): Promise<void> {
    this.party.parcels.finish(parcel.id, await this.party.settle(parcel, refusal));
  }
}
