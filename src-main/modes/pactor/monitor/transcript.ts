// Makes text of overheard packets. A listener cannot ask for repeats, so what it has missed is marked.
import type { Overheard } from '../../link/modem.ts';
import { textOf } from '../../link/passages.ts';
import { GreetingReader } from '../arq/greeting.ts';
import { charactersIn, Inbox } from '../arq/inbox.ts';
import { COUNTER_MODULUS, type Packet } from '../packet.ts';
import { IDLE } from '../text/characters.ts';
import { TICK_RATE_HZ, ticksIn } from '../tones.ts';
import { CYCLES_PER_LONG, cycleTicksFor } from '../track.ts';

/** A station keeps its place in the cycle this well, also when it upgrades. A changeover moves it further. */
const SAME_SLOT_TICKS = ticksIn(70);
/** Calls to one station less than this apart are one attempt. */
const ATTEMPT_TICKS = ticksIn(8000);

function isInSlot(ticks: number): boolean {
  return [false, true]
    .map(cycleTicksFor)
    .some((cycle) => Math.abs(ticks - cycle * Math.round(ticks / cycle)) < SAME_SLOT_TICKS);
}

export class Transcript {
  private readonly emit: (overheard: Overheard) => void;
  private inboxes = [new Inbox(), new Inbox()];
  private station: 0 | 1 = 0;
  private greeting: GreetingReader | null = null;
  private last: { packet: Packet; tick: number; text: number[] } | null = null;
  private lastCall = { text: '', tick: 0 };

  constructor(emit: (overheard: Overheard) => void) {
    this.emit = emit;
  }

  addCall(to: string, isLongPath: boolean, tick: number): void {
    const text = `CALLING ${to}${isLongPath ? ' (long path)' : ''}`;
    [this.inboxes, this.station, this.greeting, this.last] = [
      [new Inbox(), new Inbox()],
      0,
      new GreetingReader(),
      null,
    ];
    if (text !== this.lastCall.text || tick > this.lastCall.tick + ATTEMPT_TICKS) this.note('call', text, tick);
    this.lastCall = { text, tick };
  }

  add(packet: Packet, tick: number): void {
    const characters = charactersIn(packet) ?? [];
    const text = characters.filter((character) => character !== IDLE);
    const { last } = this;
    if (last !== null) this.follow(last, { packet, tick, text });
    this.last = { packet, tick, text };
    let bytes = this.inboxes[this.station]!.add(packet, characters);
    if (this.greeting !== null) bytes = this.greeting.read(bytes);
    if (this.greeting?.call) this.note('control', `FROM ${this.greeting.call}`, tick);
    if (this.greeting?.call !== null) this.greeting = null;
    if (bytes.length > 0) this.note('data', textOf(bytes), tick, bytes);
    if (packet.isEnd && last?.packet.isEnd !== true) this.note('control', 'QRT', tick);
  }

  /** Works out who is sending, and whether anything came between. */
  private follow(last: NonNullable<Transcript['last']>, { packet, tick, text }: typeof last): void {
    const { isBreakIn } = packet.format;
    const cycles = (tick - last.tick) / cycleTicksFor(true) / (last.packet.format.isLong ? CYCLES_PER_LONG : 1);
    const hasTurned = (isBreakIn && !last.packet.format.isBreakIn) || !isInSlot(tick - last.tick);
    if (hasTurned) this.station = this.station === 0 ? 1 : 0;
    const inbox = this.inboxes[this.station]!;
    const standing = hasTurned ? (isBreakIn ? 'new' : 'gap') : inbox.classify(packet);
    const isOther = standing === 'again' && text.some((character, at) => character !== (last.text[at] ?? character));
    if (hasTurned) inbox.restart();
    if (standing === 'gap' || isOther) {
      inbox.forget();
      this.greeting = null;
      this.note('gap', 'packets missed', tick);
    }
    // The counter may have come round.
    if (standing === 'new' && cycles > COUNTER_MODULUS) this.note('gap', 'packets may have been missed', tick);
  }

  private note(kind: Overheard['kind'], text: string, tick: number, bytes?: Uint8Array): void {
    this.emit({ seconds: Math.max(0, tick / TICK_RATE_HZ), kind, station: this.station, text, bytes });
  }
}
