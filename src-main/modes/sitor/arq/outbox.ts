// The text that waits to be sent, cut into blocks.
import { inCapitals } from '../../../../src-shared/telex.ts';
import { BETA, Keyboard } from '../code.ts';
import { BLOCK_WORDS } from './blocks.ts';

/** Only `text` was written by the user, and counts towards the totals. */
interface Key {
  character: string;
  kind: 'text' | 'answerback' | 'over';
}

const keysOf = (text: string, kind: Key['kind']): Key[] => Array.from(text, (character) => ({ character, kind }));

export class Outbox {
  takenBytes = 0;
  private readonly keyboard = new Keyboard();
  private keys: Key[] = [];
  /** What is left of the first key's words. */
  private typed: number[] = [];
  private last = '';

  get isEmpty(): boolean {
    return this.keys.length === 0;
  }

  write(bytes: Uint8Array): void {
    this.keys = this.keys.concat(keysOf(inCapitals(Buffer.from(bytes).toString('latin1')), 'text'));
  }

  /** Asks the other station to take over, after all that waits. */
  handOver(): void {
    this.keys.push(...keysOf('+?', 'over'));
  }

  /** Ahead of all that waits, and then back to the station that asked. */
  answerBack(text: string): void {
    this.keys.unshift(...keysOf(text, 'answerback'), ...keysOf('+?', 'over'));
  }

  /** The other station's machine may be in either shift when our next turn comes. */
  endTurn(): void {
    this.keys = this.keys.filter(({ kind }) => kind !== 'over');
    [this.typed, this.keyboard.shift] = [[], null];
  }

  nextBlock(): number[] {
    let isOver = false;
    return Array.from({ length: BLOCK_WORDS }, () => {
      const [key] = this.keys;
      if (key === undefined || isOver) return BETA;
      const { character, kind } = key;
      if (this.typed.length === 0) {
        // FIGS + ? asks for a changeover. In text, a spare shift keeps the two signs apart.
        if (kind === 'over' ? character === '+' : this.last + character === '+?') this.keyboard.shift = null;
        this.typed = this.keyboard.type(character);
      }
      const word = this.typed.shift()!;
      if (this.typed.length === 0) {
        this.keys.shift();
        this.last = character;
        this.takenBytes += Number(kind === 'text');
        isOver = kind === 'over' && character === '?';
      }
      return word;
    });
  }
}
