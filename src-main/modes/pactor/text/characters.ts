// Between the user's bytes and the characters that packets carry, of which three have a meaning of their own.
import { HUFFMAN } from './codes.ts';

export const IDLE = 0x1e;
const ESCAPE = 0x1c;
/** M.1798 §4.1.7. PACTOR-I has no runs. */
const RUN = 0x1d;
/** Added to an escaped byte, and to a count below 20h. */
const LIFT = 0x60;
const SPACE = 0x20;
/** A count of 60h could also be read as 0. */
const LONGEST_RUN = 0x5f;
const SHORTEST_RUN = 4;
/** A supervisor block that has not ended by now never was one. */
const LONGEST_BLOCK = 32;

const bitsIn = (character: number): number => HUFFMAN(0).words[character]?.length ?? 8;

/** The characters for the next byte or run, and how many bytes they stand for. */
export function spell(bytes: Uint8Array, hasRuns: boolean): { characters: number[]; length: number } {
  const byte = bytes[0]!;
  if (byte >= ESCAPE && byte <= IDLE) return { characters: [ESCAPE, byte + LIFT], length: 1 };
  let length = 1;
  if (hasRuns) while (length < LONGEST_RUN && bytes[length] === byte) length++;
  const count = length < SPACE ? length + LIFT : length;
  const isShorter = length >= SHORTEST_RUN && (length - 1) * bitsIn(byte) > bitsIn(RUN) + bitsIn(count);
  return isShorter ? { characters: [RUN, byte, count], length } : { characters: [byte], length: 1 };
}

/** Runs and escapes may span packets. Supervisor blocks are dropped. */
export class CharacterReader {
  private run: number[] | null = null;
  private isEscaped = false;
  private blockRoom = 0;

  read(characters: Iterable<number>, hasRuns: boolean): Uint8Array {
    const bytes: number[] = [];
    for (const character of characters) {
      if (this.run === null && hasRuns && character === RUN) this.run = [];
      else if (this.run === null) this.resolve(character, bytes);
      else if (this.run.push(character) === 2) {
        for (let left = character > LIFT ? character - LIFT : character; left > 0; left--)
          this.resolve(this.run[0]!, bytes);
        this.run = null;
      }
    }
    return Uint8Array.from(bytes);
  }

  private resolve(character: number, bytes: number[]): void {
    const { isEscaped } = this;
    this.isEscaped = false;
    if (this.blockRoom > 0) this.blockRoom = character === SPACE ? 0 : this.blockRoom - 1;
    else if (isEscaped && character < LIFT) this.blockRoom = LONGEST_BLOCK;
    else if (isEscaped) bytes.push(character - LIFT);
    else if (character === ESCAPE) this.isEscaped = true;
    else bytes.push(character);
  }
}
