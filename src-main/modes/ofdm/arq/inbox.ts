// The receiving half of the ARQ: puts the blocks back in order.
import { countOf, sequenceOf, type Block } from '../block.ts';
import { MAX_SEQ_NR_DIFF } from '../choices.ts';

export class Inbox {
  private readonly early = new Map<number, Block>();
  private nextCount = 0;

  /** The number of the last block that has been given out. */
  get lastInOrder(): number {
    return sequenceOf(this.nextCount - 1);
  }

  get hasGap(): boolean {
    return this.early.size > 0;
  }

  /** `stray` is a number that the other station cannot be using: the block is damaged, or a gap was never filled. */
  classify({ sequence }: Block): 'new' | 'known' | 'stray' {
    const count = countOf(sequence, this.nextCount);
    if (count < 0 || Math.abs(count - this.nextCount + 0.5) > MAX_SEQ_NR_DIFF + 1) return 'stray';
    return count < this.nextCount || this.early.has(count) ? 'known' : 'new';
  }

  /** Takes a new block, and gives those that are now in order. */
  *add(block: Block): Generator<Block> {
    this.early.set(countOf(block.sequence, this.nextCount), block);
    for (let next; (next = this.early.get(this.nextCount)) !== undefined;) {
      this.early.delete(this.nextCount++);
      yield next;
    }
  }
}
