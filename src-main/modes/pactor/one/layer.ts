// PACTOR-I's side of a link's cycle.
import type { Hearing } from '../arq/rules.ts';
import { LINK_RISK } from '../../link/frame-check.ts';
import type { Routine } from '../../link/modem.ts';
import type { Port } from '../../link/port.ts';
import type { Format, Packet, Word } from '../packet.ts';
import { ticksIn } from '../tones.ts';
import type { Keying, Layer, Sound, Track } from '../track.ts';
import { readWord, untilWord } from '../word-ear.ts';
import { keyParts, PACKET_TICKS, packetParts, WORD_TICKS, wordBits, WORDS } from './frames.ts';
import { qualityOf, ReaderOne } from './reader.ts';
import { wordPatterns } from './words.ts';

const ALL_WORDS = wordPatterns([...WORDS.keys()]);
const NEAR = { reachTicks: ticksIn(2), spreadHz: 10 };
const FAR = { reachTicks: ticksIn(90), spreadHz: 30 };

export class LayerOne implements Layer {
  readonly skirtTicks = 0;
  readonly shiftTicks = PACKET_TICKS - WORD_TICKS;
  readonly breakInTicks = PACKET_TICKS;
  private readonly port: Port;
  private readonly reader: ReaderOne;

  constructor(port: Port) {
    this.port = port;
    this.reader = new ReaderOne(port.baseband, LINK_RISK);
  }

  packetSound(packet: Packet, keying: Keying): Sound {
    return keyParts(packetParts(packet), keying);
  }

  wordSound(word: Word, keying: Keying): Sound {
    return keyParts([{ bits: wordBits(word), speed: 1 }], keying);
  }

  *hearWord(track: Track): Routine<Word | null> {
    yield* untilWord(this.port, this, ALL_WORDS, track, WORD_TICKS);
    return this.readWord(track);
  }

  readWord(track: Track): Word | null {
    return readWord(this.port.baseband, ALL_WORDS, track);
  }

  *hearPacket(track: Track, expected: Format[]): Routine<Hearing> {
    yield* this.lookBack(track, expected);
    const { offsetHz, theirs } = track;
    yield* this.port.untilHeard(theirs.tick + PACKET_TICKS);
    const near = this.reader.readAt({ tick: theirs.tick, offsetHz, ...NEAR }, expected, theirs.isFlipped);
    const other = near.packet === null ? this.reader.search({ tick: theirs.tick, offsetHz, ...NEAR }, expected) : null;
    const reading = other ?? near;
    if (reading.packet === null) track.miss();
    else track.follow(reading, other === null ? 0.5 : 1, other === null ? 0.3 : 1);
    if (reading.packet !== null) this.port.emit({ type: 'quality', quality: qualityOf(reading, track.offsetHz) });
    return reading;
  }

  /** Only its place is taken: the packet itself comes again. */
  private *lookBack(track: Track, expected: Format[]): Routine {
    const { missed, offsetHz } = track;
    if (missed === null) return;
    yield* this.port.untilHeard(missed.tick + PACKET_TICKS + FAR.reachTicks);
    const found = this.reader.search({ tick: missed.tick, offsetHz, ...FAR }, expected);
    if (found !== null) track.followMissed(found);
  }
}
