// The sending half of the ARQ: numbers the blocks, chooses their carriers, and keeps them until they are acknowledged.
import { ByteQueue } from '../../link/bytes.ts';
import { countOf, FILLER, sequenceOf, type Block, type Content } from '../block.ts';
import { MAX_SEQ_NR_DIFF } from '../choices.ts';
import { CARRIERS } from '../protocol.ts';

/** The last cycle counts for more than all before it together, as "ISS-IRS exchange" asks. */
const SCORE_DECAY = 0.3;
/** One spare slot in so many is a filler, which tells the other station that we have run dry. */
const SLOTS_PER_FILLER = 8;
/** After so many cycles with no ACK some fillers go out in any case: a station that is holding us off accepts those. */
const PROBE_AFTER_CYCLES = 2;

interface Outstanding {
  count: number;
  block: Block;
  isAcknowledged: boolean;
  /** Of its copies, how many await a response, how many have gone out in all, and where the last one went. */
  inFlight: number;
  sendings: number;
  carrier: number;
}

export class Outbox {
  takenBytes = 0;
  /** Up to the first block that is still outstanding. */
  acknowledgedBytes = 0;
  repeats = 0;
  /** Cycles in a row whose response held no ACK. */
  silentCycles = 0;
  readonly queue = new ByteQueue();
  private readonly dataBytes: number;
  private readonly window: Outstanding[] = [];
  private nextCount = 0;
  /** For each cycle that awaits its response, what went into each slot. */
  private readonly flights = new Map<number, (Outstanding | null)[]>();
  private readonly scores = new Float64Array(CARRIERS);

  constructor(dataBytes: number) {
    this.dataBytes = dataBytes;
  }

  get isEmpty(): boolean {
    return this.window.length === 0 && this.queue.length === 0;
  }

  get unsentBytes(): number {
    return this.takenBytes + this.queue.length - this.acknowledgedBytes;
  }

  get hasRoom(): boolean {
    return this.window.length <= MAX_SEQ_NR_DIFF;
  }

  add(content: Content): Outstanding {
    const count = this.nextCount++;
    const block = { ...content, sequence: sequenceOf(count) };
    const outstanding = { count, block, isAcknowledged: false, inFlight: 0, sendings: 0, carrier: -1 };
    this.window.push(outstanding);
    return outstanding;
  }

  /** A block for each carrier. */
  nextFrame(cycle: number, takesData: boolean, showsIdle: boolean): Block[] {
    const room = this.silentCycles >= PROBE_AFTER_CYCLES ? CARRIERS - CARRIERS / SLOTS_PER_FILLER : CARRIERS;
    const unacknowledged = (): Outstanding[] => this.window.filter(({ isAcknowledged }) => !isAcknowledged);
    const chosen: (Outstanding | null)[] = unacknowledged()
      .filter(({ inFlight }) => inFlight === 0)
      .slice(0, room);
    this.repeats += chosen.filter((each) => each!.sendings > 0).length;
    const dataRoom = takesData ? room : 0;
    while (chosen.length < dataRoom && this.queue.length > 0 && this.hasRoom) {
      const bytes = this.queue.take(this.dataBytes);
      this.takenBytes += bytes.length;
      chosen.push(this.add({ type: 'data', bytes }));
    }
    const spares = unacknowledged();
    const isIdle = showsIdle && this.queue.length === 0;
    for (let spare = 0, next = 0; chosen.length < CARRIERS; spare++) {
      const isFiller = spares.length === 0 || chosen.length >= room || (isIdle && spare % SLOTS_PER_FILLER === 2);
      chosen.push(isFiller ? null : spares[next++ % spares.length]!);
    }
    const slots = this.place(chosen);
    this.flights.set(cycle, [...(this.flights.get(cycle) ?? []), ...slots]);
    return slots.map((each) => each?.block ?? FILLER);
  }

  /** Which slots of that cycle's burst were acknowledged. Does nothing if there was no such burst. */
  settle(cycle: number, acknowledged: readonly boolean[]): void {
    const slots = this.flights.get(cycle);
    if (slots === undefined) return;
    this.flights.delete(cycle);
    this.silentCycles = acknowledged.includes(true) ? 0 : this.silentCycles + 1;
    this.scores.forEach((score, carrier) => (this.scores[carrier] = SCORE_DECAY * score));
    slots.forEach((each, slot) => {
      if (acknowledged[slot] === true) this.scores[slot % CARRIERS]!++;
      if (each === null) return;
      each.inFlight--;
      each.isAcknowledged ||= acknowledged[slot] === true;
    });
    this.release();
  }

  /** The other station says which block it has last received in order. False if that is less than we took it to have. */
  confirm(lastSequence: number): boolean {
    const oldest = this.nextCount - this.window.length;
    const last = countOf(lastSequence, oldest);
    for (const each of this.window) each.isAcknowledged ||= each.count <= last;
    this.release();
    return last >= oldest - 1;
  }

  private release(): void {
    while (this.window[0]?.isAcknowledged === true) {
      const { block } = this.window.shift()!;
      if (block.type === 'data') this.acknowledgedBytes += block.bytes.length;
    }
  }

  /** The most urgent goes on the best carrier, but not on the one where it has just failed. */
  private place(chosen: (Outstanding | null)[]): (Outstanding | null)[] {
    const free = Array.from(this.scores.keys()).toSorted((a, b) => this.scores[b]! - this.scores[a]!);
    const slots: (Outstanding | null)[] = Array.from(free, () => null);
    for (const each of chosen) {
      const [carrier = 0] = free.splice(free.length > 1 && free[0] === each?.carrier ? 1 : 0, 1);
      slots[carrier] = each;
      if (each === null) continue;
      each.carrier = carrier;
      each.inFlight++;
      each.sendings++;
    }
    return slots;
  }
}
