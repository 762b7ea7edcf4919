// Decodes the live audio in several passes a slot, so that most messages are on the screen before the slot ends.
import { SLOT_MS, slotStartAt, type Depth, type FtxMode } from '../../src-shared/ftx.ts';
import type { Settings } from '../../src-shared/settings.ts';
import { SampleRing } from '../audio/sample-ring.ts';
import type { DecodeService } from '../modes/ftx/decode-job.ts';
import type { Decode } from '../modes/ftx/decoder/decoder.ts';
import type { Knowledge } from '../modes/ftx/decoder/hypotheses.ts';
import { Listener, type HeardMessage } from '../modes/ftx/listener.ts';
import type { Clock } from './clock.ts';

interface Pass {
  /** From the slot's start. */
  atMs: number;
  untilMs: number;
  deepest: Depth;
}

/**
 * The first pass has nine tenths of a signal that is on time, and the second all of it. The last is for late signals,
 * and runs on into the next slot, where a reply can still begin.
 */
export const PASSES: Record<FtxMode, readonly Pass[]> = {
  ft8: [
    { atMs: 11_900, untilMs: 13_500, deepest: 'fast' },
    { atMs: 13_600, untilMs: 14_700, deepest: 'deep' },
    { atMs: 14_750, untilMs: 18_000, deepest: 'deep' },
  ],
  ft4: [
    { atMs: 5100, untilMs: 5800, deepest: 'fast' },
    { atMs: 5900, untilMs: 6900, deepest: 'deep' },
    { atMs: 7000, untilMs: 8500, deepest: 'deep' },
  ],
};

/** A whole slot, wherever it begins, for finding the clock's error. */
const RING_SECONDS = 32;

export interface ReceiverHost {
  clock: Clock;
  decode: DecodeService;
  settings(): Settings;
  qso(): Pick<Knowledge, 'dxCall' | 'expectsEnding'>;
  onMessage(message: HeardMessage, slotMs: number): void;
  onSlotEnd(slotMs: number, decodes: number): void;
  onFault(error: unknown): void;
}

interface Slot {
  startMs: number;
  passesDone: number;
  found: Decode[];
  heard: Knowledge['heard'];
}

export class FtxReceiver {
  isDecoding = false;
  private readonly host: ReceiverHost;
  private readonly ring = new SampleRing(RING_SECONDS);
  private readonly listener = new Listener();
  private slot: Slot | null = null;
  private generation = 0;

  constructor(host: ReceiverHost) {
    this.host = host;
  }

  push(samples: Float32Array, startMs: number): void {
    this.ring.write(samples, startMs);
  }

  /** One slot's length of what has been heard, or less. */
  audioFrom(utcMs: number): Float32Array {
    return this.ring.read(this.host.clock.toMonotonicMs(utcMs), SLOT_MS[this.host.settings().mode]);
  }

  /** Drops the audio so far, and the results still to come from it. */
  restart(): void {
    this.ring.clear();
    this.listener.forgetPlaces();
    this.slot = null;
    this.generation++;
  }

  tick(): void {
    if (this.isDecoding) return;
    const { mode } = this.host.settings();
    const nowMs = this.host.clock.nowMs();
    const startMs = slotStartAt(nowMs, mode);
    const passes = PASSES[mode];
    const { slot } = this;
    const due = slot === null ? -1 : passes.findLastIndex(({ atMs }) => nowMs >= slot.startMs + atMs);
    if (slot !== null && due >= slot.passesDone) {
      slot.passesDone = due + 1;
      void this.run(slot, passes[due]!);
    } else if (slot?.startMs !== startMs) {
      if (slot !== null) this.host.onSlotEnd(slot.startMs, slot.found.length);
      this.slot = { startMs, passesDone: 0, found: [], heard: this.listener.expected(mode, startMs) };
    }
  }

  private async run(slot: Slot, pass: Pass): Promise<void> {
    const { host, generation, listener } = this;
    const { mode, depth, myCall, rxOffsetHz, txOffsetHz } = host.settings();
    const startMs = host.clock.toMonotonicMs(slot.startMs);
    const qso = host.qso();
    const job = {
      mode,
      depth: pass.deepest === 'fast' ? pass.deepest : depth,
      samples: this.audioFrom(slot.startMs),
      knowledge: { ...qso, myCall, focusHz: [rxOffsetHz, txOffsetHz], heard: slot.heard },
      found: [...slot.found],
      deadlineMs: startMs + pass.untilMs,
    };
    this.isDecoding = true;
    try {
      await host.decode(job, (decode) => {
        if (generation !== this.generation) return;
        slot.found.push(decode);
        listener.book.prefer(myCall, qso.dxCall);
        for (const message of listener.read([decode], slot.startMs)) host.onMessage(message, slot.startMs);
      });
    } catch (error) {
      host.onFault(error);
    } finally {
      this.isDecoding = false;
    }
  }
}
