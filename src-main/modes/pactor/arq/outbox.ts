// The sending half of the ARQ: one packet at a time, kept unchanged until it is acknowledged.
import { ByteQueue } from '../../link/bytes.ts';
import { SHORT_PACKETS_PER_LONG } from '../choices.ts';
import { COUNTER_MODULUS, formatOf, payloadBytes, type Format, type Packet } from '../packet.ts';
import { spell } from '../text/characters.ts';
import { pack } from '../text/codings.ts';

/** No coding gets more than this into a byte, on any text worth the trouble. */
const MOST_CHARACTERS_PER_BYTE = 3;

export class Outbox {
  takenBytes = 0;
  acknowledgedBytes = 0;
  counter = 1;
  /** The one that awaits its acknowledgement. */
  packet: Packet | null = null;
  readonly queue = new ByteQueue();
  /** Once spelt they stay as they are, because the other station counts them when a packet is made anew. */
  private readonly characters: number[];
  /** For each character, how many of the user's bytes have arrived once it has. */
  private readonly totals: number[];
  private packedCount = 0;
  private greetingLeft: number;

  /** The greeting goes first, and is not the user's. */
  constructor(greeting: string) {
    this.characters = [...Buffer.from(greeting, 'latin1')];
    this.totals = this.characters.map(() => 0);
    this.greetingLeft = greeting.length;
  }

  get hasGreeted(): boolean {
    return this.greetingLeft <= 0;
  }

  get isEmpty(): boolean {
    return this.characters.length === 0 && this.queue.length === 0;
  }

  get unsentBytes(): number {
    return this.takenBytes + this.queue.length - this.acknowledgedBytes;
  }

  /** With `handsOver`, the packet that leaves nothing behind asks the other station to break in. */
  make(format: Format, { takesData = true, handsOver = false } = {}): Packet {
    const { characters, queue, counter } = this;
    const { protocol, speed, isLong } = format;
    const length = payloadBytes(format);
    if (takesData) this.spellAhead(MOST_CHARACTERS_PER_BYTE * length, protocol === 3);
    const { count, ...payload } = pack(takesData ? characters : [], length, protocol);
    const left = takesData ? characters.length - count + queue.length : 0;
    const shortHolds = isLong ? payloadBytes(formatOf(protocol, speed)) / length : 1;
    const wantsMore = protocol === 3 && left > SHORT_PACKETS_PER_LONG * shortHolds * count;
    this.packedCount = count;
    this.packet = { format, ...payload, counter, wantsMore, asksBreakIn: handsOver && left === 0, isEnd: false };
    return this.packet;
  }

  acknowledge(): void {
    this.characters.splice(0, this.packedCount);
    this.acknowledgedBytes = this.totals.splice(0, this.packedCount).at(-1) ?? this.acknowledgedBytes;
    this.greetingLeft -= this.packedCount;
    this.counter = (this.counter + 1) % COUNTER_MODULUS;
    this.packet = null;
  }

  private spellAhead(count: number, hasRuns: boolean): void {
    while (this.characters.length < count && this.queue.length > 0) {
      const { characters, length } = spell(this.queue.peek(), hasRuns);
      this.characters.push(...characters);
      this.totals.push(...characters.slice(1).fill(this.takenBytes), this.takenBytes + length);
      this.takenBytes += this.queue.take(length).length;
    }
  }
}
