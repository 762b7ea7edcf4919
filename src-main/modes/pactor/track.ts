// The timing of a link. Each station has its own place in a cycle of 1.25 s, and a long packet takes three cycles.
// Polarity, or the swap of the carriers, alternates with every cycle, used or not. The called station follows the caller.
import type { Routine } from '../link/modem.ts';
import type { Port } from '../link/port.ts';
import type { Hearing } from './arq/rules.ts';
import type { Format, Packet, Word } from './packet.ts';
import { SAMPLES_PER_TICK, ticksIn } from './tones.ts';

/** M.1798 §4.1.5. */
export const cycleTicksFor = (isLongPath: boolean): number => ticksIn(isLongPath ? 1400 : 1250);
/** Each station's half of what a long-path cycle adds. */
export const spareTicks = (cycleTicks: number): number => (cycleTicks - cycleTicksFor(false)) / 2;
export const CYCLES_PER_LONG = 3;

export interface Sound {
  samples: Float32Array;
  rms: number;
}

export interface Keying {
  isFlipped: boolean;
  offsetHz: number;
}

/** A station's next transmission. */
export interface Slot {
  tick: number;
  isFlipped: boolean;
}

/** One protocol's sounds, and its ears. */
export interface Layer {
  /** A sound begins this long before its slot's tick. */
  readonly skirtTicks: number;
  /** How much longer a short packet is than a control signal. */
  readonly shiftTicks: number;
  /** From a break-in packet's tick until it can be read. */
  readonly breakInTicks: number;
  packetSound(packet: Packet, keying: Keying): Sound;
  wordSound(word: Word, keying: Keying): Sound;
  /** Returns by the time that our next packet is due. */
  hearWord(track: Track): Routine<Word | null>;
  /** For a long packet, both slots move on to its last cycle. */
  hearPacket(track: Track, expected: Format[]): Routine<Hearing>;
}

export class Track {
  mine: Slot;
  theirs: Slot;
  /** Of the other station. */
  offsetHz: number;
  /** Its slots in a row in which nothing was found. */
  misses = 0;
  /** The last of those. A burst that is late has not ended when we must act, and is found by looking back. */
  missed: Slot | null = null;
  /** We have broken in, and the other station has yet to show where it can answer. Our own slot does not follow that. */
  isAnswerUnplaced = false;
  readonly cycleTicks: number;
  readonly isFollowing: boolean;

  constructor(start: Pick<Track, 'mine' | 'theirs' | 'offsetHz' | 'cycleTicks' | 'isFollowing'>) {
    this.mine = { ...start.mine };
    this.theirs = { ...start.theirs };
    this.offsetHz = start.offsetHz;
    this.cycleTicks = start.cycleTicks;
    this.isFollowing = start.isFollowing;
  }

  get keying(): Keying {
    return { isFlipped: this.mine.isFlipped, offsetHz: this.isFollowing ? this.offsetHz : 0 };
  }

  advance(cycles: number, ...slots: Slot[]): void {
    for (const slot of slots) {
      slot.tick += cycles * this.cycleTicks;
      slot.isFlipped = slot.isFlipped !== (cycles % 2 === 1);
    }
  }

  /** The other station has been found there. A gain of 1 believes it fully. */
  follow(found: { tick: number; offsetHz: number; isFlipped: boolean }, timeGain: number, frequencyGain: number): void {
    const ticks = timeGain * (found.tick - this.theirs.tick);
    this.theirs.tick += ticks;
    this.theirs.isFlipped = found.isFlipped;
    if (this.isFollowing && !this.isAnswerUnplaced) this.mine.tick += ticks;
    this.offsetHz += frequencyGain * (found.offsetHz - this.offsetHz);
    [this.misses, this.missed, this.isAnswerUnplaced] = [0, null, false];
  }

  miss(): void {
    this.misses++;
    this.missed = { ...this.theirs };
  }

  /** The burst that was missed has been found there, some cycles ago. */
  followMissed(found: Slot & { offsetHz: number }): void {
    const slot = { ...found };
    this.advance(Math.round((this.theirs.tick - found.tick) / this.cycleTicks), slot);
    this.follow(slot, 1, 1);
  }

  /** Sends in our slot. What it is too late for is left out, so that the rest keeps its time. Gives the tick of its end. */
  send(port: Port, { samples, rms }: Sound, skirtTicks: number): number {
    const startTick = Math.round(this.mine.tick) - skirtTicks;
    const lateTicks = Math.max(0, port.earliestTick - startTick);
    const rest = samples.slice(SAMPLES_PER_TICK * lateTicks);
    if (rest.length > 0) port.send(startTick + lateTicks, lateTicks > 0 ? withRise(rest) : rest, rms);
    return startTick + samples.length / SAMPLES_PER_TICK;
  }
}

const RISE_SAMPLES = 24;

/** Against a key click. In place. */
export function withRise(samples: Float32Array): Float32Array {
  for (let at = 0; at < RISE_SAMPLES; at++) samples[at]! *= Math.sin((Math.PI * at) / 2 / RISE_SAMPLES) ** 2;
  return samples;
}
