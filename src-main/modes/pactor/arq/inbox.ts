// The receiving half of the ARQ. A packet can come again with less in it, or more, after a change of speed.
import { COUNTER_MODULUS, type Packet } from '../packet.ts';
import { CharacterReader, IDLE } from '../text/characters.ts';
import { unpack } from '../text/codings.ts';

/** With the idle ones. PACTOR-I's last packet holds a call sign, and no text. Null if they cannot be read. */
export const charactersIn = (packet: Packet): number[] | null =>
  packet.isEnd && packet.format.protocol === 1 ? [] : unpack(packet, packet.format.protocol);

export class Inbox {
  private reader = new CharacterReader();
  /** Null if any may come. */
  private lastCounter: number | null = null;
  /** Places among all characters: of the last packet, as it last came, and of the first that is not yet given out. */
  private start = 0;
  private end = 0;
  private given = 0;

  classify({ counter }: Packet): 'new' | 'again' | 'gap' {
    if (this.lastCounter === null || counter === (this.lastCounter + 1) % COUNTER_MODULUS) return 'new';
    return counter === this.lastCounter ? 'again' : 'gap';
  }

  /** The other station has taken the turn, and begins its count anew. */
  restart(): void {
    this.lastCounter = null;
  }

  /** For a listener, who has to go on after a gap. */
  forget(): void {
    this.restart();
    this.reader = new CharacterReader();
    this.end = this.given;
  }

  /** Gives the bytes that have not been given before. */
  add(packet: Packet, characters: number[]): Uint8Array {
    const text = characters.filter((character) => character !== IDLE);
    if (this.classify(packet) !== 'again') this.start = this.end;
    const fresh = text.slice(this.given - this.start);
    this.lastCounter = packet.counter;
    this.end = this.start + text.length;
    this.given += fresh.length;
    return this.reader.read(fresh, packet.format.protocol === 3);
  }
}
