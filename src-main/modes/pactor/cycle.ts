// A link from its first packet to its end: joins the ARQ to the sounds and the timing of the protocol that is in use.
import type { Routine } from '../link/modem.ts';
import type { Port } from '../link/port.ts';
import type { Arq } from './arq/arq.ts';
import type { Hearing } from './arq/rules.ts';
import { LayerOne } from './one/layer.ts';
import type { Word } from './packet.ts';
import { ENTRY, type LayerThree } from './three/layer.ts';
import { ANSWER_TICKS, ENTRY_DELAY_TICKS, ENTRY_TAIL, packetTicks } from './three/protocol.ts';
import { ticksIn } from './tones.ts';
import { CYCLES_PER_LONG, spareTicks, Track, type Layer, type Sound } from './track.ts';
import { MISSES_BEFORE_SEARCH } from './word-ear.ts';

/** What a PACTOR-I answer is later than this is taken for the path, which delays the entry packet's answer too. */
const USUAL_ANSWER_TICKS = ticksIn(1000);
/** No sound card is waited for longer than this: the start of the answer is left out instead. */
const MOST_ANSWER_DELAY_TICKS = ticksIn(40);
/** Within the other station's search for a control signal. */
const MOST_YIELD_DELAY_TICKS = ticksIn(80);

export class Cycle {
  private readonly port: Port;
  private readonly arq: Arq;
  private readonly one: LayerOne;
  private readonly three: LayerThree;
  private layer: Layer;
  private track: Track;
  private sentUntilTick = 0;
  private yieldedTicks = 0;

  constructor(port: Port, arq: Arq, track: Track, three: LayerThree) {
    this.port = port;
    this.arq = arq;
    this.track = track;
    this.three = three;
    this.one = new LayerOne(port);
    this.layer = this.one;
  }

  *run(): Routine {
    const { arq, port } = this;
    while (arq.outcome === null) {
      if (arq.role !== 'sending') yield* this.receive();
      else yield* arq.stage === 'upgrading' ? this.enter() : this.send();
    }
    if (arq.role === 'sending' && arq.protocol === 3 && arq.outcome.error === null)
      this.transmit(this.three.markerSound(arq.counter % 2, this.track.keying));
    // The end of the link unkeys the radio.
    yield* port.untilHeard(this.sentUntilTick);
    port.emit({ type: 'down', ...arq.outcome });
  }

  private transmit(sound: Sound, track = this.track, { skirtTicks } = this.layer): void {
    this.sentUntilTick = track.send(this.port, sound, skirtTicks);
  }

  private *send(): Routine {
    const { arq, track, layer } = this;
    yield* this.port.untilHeard(this.sentUntilTick);
    const packet = arq.nextPacket();
    const cycles = packet.format.isLong ? CYCLES_PER_LONG : 1;
    this.transmit(layer.packetSound(packet, track.keying));
    track.advance(cycles, track.mine);
    track.advance(cycles - 1, track.theirs);
    arq.hearWord(yield* layer.hearWord(track), cycles);
    this.afterWord();
  }

  /**
   * The station that gives way keeps the end of its slot, and the one that breaks in keeps the start of its own. If that
   * is too soon for our sound card we answer later, as a word with its start left out can pass for another.
   */
  private afterWord(): void {
    const { track, layer } = this;
    if (this.arq.role !== 'yielding') {
      track.advance(1, track.theirs);
      return;
    }
    const readyTick = track.theirs.tick + layer.breakInTicks + layer.skirtTicks + this.port.leadTicks;
    const lateTicks = readyTick - track.mine.tick - layer.shiftTicks;
    this.yieldedTicks = layer.shiftTicks + Math.max(0, Math.min(MOST_YIELD_DELAY_TICKS, lateTicks));
    track.mine.tick += this.yieldedTicks;
  }

  /** The caller sends the entry packet, and listens for an answer in either protocol. */
  private *enter(): Routine {
    const { arq, three, track: first } = this;
    const tick = first.mine.tick + ENTRY_DELAY_TICKS;
    const pathTicks = first.theirs.tick - first.mine.tick - USUAL_ANSWER_TICKS;
    const track = this.upgraded(tick, tick + ANSWER_TICKS + pathTicks);
    this.transmit(three.packetSound(arq.nextPacket(), track.keying, ENTRY_TAIL), track, three);
    track.advance(1, track.mine);
    first.advance(1, first.mine);
    let word: Word | null = yield* three.hearWord(track);
    if (word === null) word = this.one.readWord(first) === 'grant3' ? 'grant3' : null;
    else [this.layer, this.track] = [three, track];
    arq.hearWord(word, 1);
    this.afterWord();
  }

  private *receive(): Routine {
    const { arq } = this;
    const { role } = arq;
    const fromTick = this.track.theirs.tick;
    const entry = arq.stage === 'upgrading' ? yield* this.hearEntry() : null;
    const hearing = entry ?? (yield* this.layer.hearPacket(this.track, arq.expected));
    const { track, layer } = this;
    track.advance(1, track.theirs);
    const word = arq.hearPacket(hearing, Math.round((track.theirs.tick - fromTick) / track.cycleTicks));
    if (word !== null) this.transmit(layer.wordSound(word, track.keying));
    if (arq.role !== 'sending') track.advance(1, track.mine);
    else if (role === 'receiving') {
      track.theirs.tick += layer.shiftTicks;
      track.isAnswerUnplaced = true;
    } else {
      // It was no break-in after all, so we are back in our old slot.
      track.mine.tick -= this.yieldedTicks;
      track.missed = null;
      track.advance(1, track.mine, track.theirs);
    }
  }

  /** It ends sooner than a PACTOR-I packet, which is listened for if it is not there. */
  private *hearEntry(): Routine<Hearing | null> {
    const { port, three } = this;
    const tick = this.track.theirs.tick + ENTRY_DELAY_TICKS;
    const readyTicks = packetTicks(ENTRY) + port.leadTicks + three.skirtTicks;
    const delayTicks = Math.max(
      0,
      Math.min(MOST_ANSWER_DELAY_TICKS + spareTicks(this.track.cycleTicks), readyTicks - ANSWER_TICKS),
    );
    const track = this.upgraded(tick + ANSWER_TICKS + delayTicks, tick);
    const hearing = yield* three.hearEntry(track);
    if (hearing.packet === null) return null;
    [this.layer, this.track] = [three, track];
    return hearing;
  }

  /** The entry packet is not swapped, and neither station's place is known yet. */
  private upgraded(mineTick: number, theirTick: number): Track {
    const { offsetHz, cycleTicks, isFollowing } = this.track;
    const [mine, theirs] = [
      { tick: mineTick, isFlipped: false },
      { tick: theirTick, isFlipped: false },
    ];
    return Object.assign(new Track({ mine, theirs, offsetHz, cycleTicks, isFollowing }), {
      misses: MISSES_BEFORE_SEARCH,
    });
  }
}
