// Turns decodes into messages, and remembers from slot to slot the calls heard and where their stations were.
import { SLOT_MS, type Exchange, type FtxMode } from '../../../src-shared/ftx.ts';
import type { Decode } from './decoder/decoder.ts';
import type { HeardStation } from './decoder/hypotheses.ts';
import { CallBook } from './message/call-book.ts';
import { unpackMessage } from './message/message.ts';

export interface HeardMessage extends Omit<Decode, 'payload'> {
  text: string;
  exchanges: Exchange[];
}

/** A station is looked for in this many of its own slots after it was last heard. */
const REMEMBERED_TURNS = 3;

export class Listener {
  readonly book = new CallBook();
  private readonly stations = new Map<string, HeardStation & { slotMs: number }>();

  /** Takes in the calls first, so that a hash is resolved by a call that is spelled out later in the same batch. */
  read(decodes: readonly Decode[], slotMs: number): HeardMessage[] {
    for (const { payload } of decodes.filter(({ isDoubtful }) => !isDoubtful)) {
      for (const call of unpackMessage(payload, this.book)?.spelledCalls ?? []) this.book.remember(call);
    }
    return decodes.flatMap(({ payload, ...decode }) => {
      const message = unpackMessage(payload, this.book);
      if (message === null) return [];
      const heard = { ...decode, text: message.text, exchanges: message.exchanges };
      if (!decode.isDoubtful) this.noteStation(heard, slotMs);
      return [heard];
    });
  }

  /** The stations whose turn it is in this slot. */
  expected(mode: FtxMode, slotMs: number): HeardStation[] {
    const turnsAgo = (station: { slotMs: number }): number => (slotMs - station.slotMs) / (2 * SLOT_MS[mode]);
    for (const [call, station] of this.stations)
      if (Math.abs(turnsAgo(station)) > REMEMBERED_TURNS) this.stations.delete(call);
    return [...this.stations.values()].filter(
      (station) => turnsAgo(station) > 0 && Number.isInteger(turnsAgo(station)),
    );
  }

  /** On another frequency the calls still hold, but not the places. */
  forgetPlaces(): void {
    this.stations.clear();
  }

  private noteStation({ exchanges, offsetHz, dtSeconds }: HeardMessage, slotMs: number): void {
    const exchange = exchanges.at(-1);
    if (exchange === undefined || exchange.from === null) return;
    const { from: call, to: partner, content } = exchange;
    const grid = ('grid' in content ? content.grid : null) ?? this.stations.get(call)?.grid ?? null;
    this.stations.set(call, { call, partner, grid, offsetHz, dtSeconds, slotMs });
  }
}
