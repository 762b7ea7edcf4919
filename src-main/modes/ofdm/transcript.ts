// Puts one station's overheard blocks in order. A listener cannot ask for repeats, so what it missed is marked.
import { Passages } from '../link/passages.ts';
import type { Overheard } from '../link/modem.ts';
import { countOf, type Block } from './block.ts';

function controlText(block: Block): string | null {
  if (block.type === 'myCall') return `MYCALL ${block.selcal}`;
  return block.type === 'over' || block.type === 'end' ? block.type.toUpperCase() : null;
}

export class Transcript {
  private readonly station: 0 | 1;
  private readonly blocks = new Map<number, { block: Block; seconds: number }>();
  private newest: number | null = null;

  constructor(station: 0 | 1) {
    this.station = station;
  }

  add(blocks: readonly Block[], seconds: number): void {
    for (const block of blocks.filter(({ sequence }) => sequence !== 0)) {
      const count = countOf(block.sequence, this.newest ?? block.sequence);
      this.newest = Math.max(count, this.newest ?? count);
      if (!this.blocks.has(count)) this.blocks.set(count, { block, seconds });
    }
  }

  read(): Overheard[] {
    const passages = new Passages(this.station);
    let last = Infinity;
    for (const [count, { block, seconds }] of [...this.blocks].toSorted(([a], [b]) => a - b)) {
      const missed = count - last - 1;
      const control = controlText(block);
      if (missed > 0) passages.note('gap', `${missed} block${missed === 1 ? '' : 's'} missed`, seconds);
      if (control !== null) passages.note('control', control, seconds);
      else if (block.type === 'data') passages.add(block.bytes, seconds);
      last = count;
    }
    return passages.read();
  }
}
