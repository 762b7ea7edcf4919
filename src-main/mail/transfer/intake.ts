// The receiving half of an exchange: keeps each piece, checks the whole, and delivers it once.
import { InputError } from '../../../src-shared/errors.ts';
import { TOO_LARGE } from '../../../src-shared/mail/limits.ts';
import { heavy } from '../heavy/heavy.ts';
import { refOf, TransferError, type Item, type ItemOf } from './items.ts';
import { MAX_PACKED_BYTES } from './packing.ts';
import type { Party } from './party.ts';

export class Intake {
  private readonly party: Party;
  private current: (ItemOf<'mail'> & { isIgnored: boolean }) | null = null;
  /** Those that have come from their first byte in this exchange, so that a second try would fare no better. */
  private readonly fresh = new Set<string>();

  constructor(party: Party) {
    this.party = party;
  }

  standing(ref: string): Item {
    const { pieces, peer } = this.party;
    const receipt = pieces.receipt(peer, ref);
    if (receipt === undefined) return { type: 'have', ref, offset: pieces.length(peer, ref) };
    return receipt.refusal === null ? { type: 'done', ref } : { type: 'refuse', ref, reason: receipt.refusal };
  }

  /** Returns the answer, if the mail cannot go on from there. */
  begin(mail: ItemOf<'mail'>): Item | null {
    const { pieces, peer } = this.party;
    const ref = refOf(mail.hash);
    if (mail.sizeBytes > MAX_PACKED_BYTES) throw new TransferError(TOO_LARGE);
    if (mail.offset === 0) {
      pieces.discard(peer, ref);
      this.fresh.add(ref);
    }
    const standing = this.standing(ref);
    const isIgnored = standing.type !== 'have' || standing.offset !== mail.offset;
    this.current = { ...mail, isIgnored };
    return isIgnored ? standing : null;
  }

  /** Returns the answer, once the mail is whole. */
  async add(bytes: Buffer): Promise<Item | null> {
    const { current, party } = this;
    if (current === null || bytes.length === 0 || current.offset + bytes.length > current.sizeBytes)
      throw new TransferError('The other station sent data that belong to no mail');
    const { hash, offset, sizeBytes } = current;
    const ref = refOf(hash);
    current.offset += bytes.length;
    if (current.isIgnored) return null;
    party.progress?.({ parcel: null, doneBytes: current.offset, totalBytes: sizeBytes });
    if (current.offset < sizeBytes) {
      party.pieces.add(party.peer, ref, offset, bytes);
      return null;
    }
    await this.deliver(hash, Buffer.concat([...party.pieces.all(party.peer, ref), bytes]));
    return this.standing(ref);
  }

  private async deliver(hash: string, bytes: Buffer): Promise<void> {
    const { pieces, peer } = this.party;
    const ref = refOf(hash);
    let commit;
    try {
      const letter = await heavy.unpackLetter({ hash, bytes });
      if (letter === null && this.fresh.has(ref)) throw new InputError('The message does not match its hash');
      if (letter === null) return pieces.discard(peer, ref);
      commit = await this.party.accept(letter, { ref, sizeBytes: bytes.length });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return pieces.finish(peer, ref, error.message.slice(0, 200), () => {});
    }
    return pieces.finish(peer, ref, null, commit);
  }
}
