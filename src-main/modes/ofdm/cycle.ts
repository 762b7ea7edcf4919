// The timing of a link (M.1798 §3, "Frame timing"). The master's bursts end at a fixed point of the cycle, whatever
// their length, and the slave's begin just after it. In each cycle a station first listens and then speaks. Speaking
// runs ahead of listening by the sound card's delay, so every frame is filled at the last moment, with what is known then.
import { together, type Routine } from '../link/modem.ts';
import type { Port } from '../link/port.ts';
import type { Arq } from './arq/arq.ts';
import { packBlock } from './block.ts';
import { OFDM_RMS, TURNAROUND_MS } from './choices.ts';
import { BurstMaker, SKIRT_TICKS } from './modulator.ts';
import { CARRIERS, frameStartTicks, GAP_TICKS, ticksIn, type BurstKind, type Profile } from './protocol.ts';
import type { Receiver } from './receiver/receiver.ts';
import { wordBytes, type Side } from './symbols.ts';

/** A burst is looked for this close to where the last one was; after so many misses, this much further. */
const NEAR_TICKS = ticksIn(15);
const MISSES_BEFORE_SEARCH = 2;
const FAR_TICKS = ticksIn(140);
/** What a frame's echoes, and the demodulator's filter, need beyond its end. */
const TRAIL_TICKS = ticksIn(4);
const SUCCESS_GAIN = 0.15;

export class Cycle {
  private readonly port: Port;
  private readonly profile: Profile;
  private readonly side: Side;
  private readonly arq: Arq;
  private readonly receiver: Receiver;
  /** In cycle 0: the end of the master's burst, and the start of the slave's. */
  private masterTick: number;
  private slaveTick: number;
  private misses: number;
  private readonly sentKinds = new Map<number, BurstKind>();
  private verdicts = { cycle: -1, frames: [] as boolean[][] };
  private readonly successes = new Float64Array(CARRIERS).fill(1);

  /** `startTick` is that of the master's first long burst, as this station has it. */
  constructor(port: Port, profile: Profile, side: Side, arq: Arq, receiver: Receiver, startTick: number) {
    this.port = port;
    this.profile = profile;
    this.side = side;
    this.arq = arq;
    this.receiver = receiver;
    this.masterTick = startTick + profile.long.ticks;
    this.slaveTick = this.masterTick + (side === 'master' ? GAP_TICKS / 2 : this.turnaroundTicks);
    this.misses = side === 'master' ? MISSES_BEFORE_SEARCH : 0;
  }

  run(): Routine {
    return together(this.listen(), this.speak());
  }

  /** The words for the last frame must be made after it has been heard; only the response's opening can hide that. */
  private get turnaroundTicks(): number {
    const hidden = frameStartTicks(this.profile, 'short', this.profile.frames - 1);
    return Math.max(ticksIn(TURNAROUND_MS), this.port.leadTicks + SKIRT_TICKS + TRAIL_TICKS - hidden);
  }

  private startOf(side: Side, kind: BurstKind, cycle: number): number {
    const tick = side === 'master' ? this.masterTick - this.profile[kind].ticks : this.slaveTick;
    return tick + cycle * this.profile.cycleTicks;
  }

  private *speak(): Routine {
    const { port, profile, side, arq } = this;
    for (let cycle = 0; ; cycle++) {
      const dueFor = (kind: BurstKind) => (): number => this.startOf(side, kind, cycle) - SKIRT_TICKS;
      yield* port.untilDue(dueFor('long'));
      const kind = arq.role === 'sending' ? 'long' : 'short';
      yield* port.untilDue(dueFor(kind));
      // The turn has come too late for this cycle's long burst, and a short one would give it back.
      if (kind === 'short' && arq.role === 'sending') continue;
      const tick = dueFor(kind)();
      const maker = new BurstMaker(profile, side, kind);
      this.sentKinds.set(cycle, kind);
      this.sentKinds.delete(cycle - 3);
      const cutTicks = this.overlapTicks(kind, cycle, tick);
      const send = (): void => port.send(tick + cutTicks, maker.samplesFrom(cutTicks), OFDM_RMS);
      send();
      for (let frame = 0; frame < profile.frames; frame++) {
        yield* port.untilDue(tick + frameStartTicks(profile, kind, frame));
        if (kind === 'long') maker.addFrame(arq.nextFrame(cycle).map((block) => packBlock(block, profile.dataBytes)));
        else
          maker.addFrame(arq.wordsFor(this.verdicts.cycle === cycle ? this.verdicts.frames[frame] : []).map(wordBytes));
        send();
      }
    }
  }

  /** On the longest paths the slave's burst is still coming in when the master's is due, and the tone gives way to it. */
  private overlapTicks(kind: BurstKind, cycle: number, tick: number): number {
    if (this.side === 'slave' || cycle === 0) return 0;
    const { profile } = this;
    const endTick = this.frameTick(kind === 'long' ? 'short' : 'long', cycle, profile.frames) + SKIRT_TICKS;
    return Math.max(0, Math.min(endTick - tick, profile[kind].toneSymbols * profile.symbolTicks));
  }

  /** The master has spoken once before it first listens. */
  private *listen(): Routine {
    for (let cycle = this.side === 'master' ? 1 : 0; !this.arq.isDown; cycle++) {
      yield* this.port.untilHeard(this.otherStart('long', cycle) - FAR_TICKS);
      if (this.sentKinds.get(cycle - 1) === 'long' || this.arq.role === 'sending') yield* this.hearResponse(cycle);
      else yield* this.hearBurst(cycle);
    }
  }

  /** Of the burst that comes before ours of that cycle. */
  private otherStart(kind: BurstKind, cycle: number): number {
    return this.side === 'master' ? this.startOf('slave', kind, cycle - 1) : this.startOf('master', kind, cycle);
  }

  private frameTick(kind: BurstKind, cycle: number, frame = 0): number {
    return this.otherStart(kind, cycle) + frameStartTicks(this.profile, kind, frame);
  }

  /** Whether the other station's burst is of that kind. If so, our timing follows it. */
  private *find(kind: BurstKind, cycle: number): Routine<boolean> {
    const isLost = this.misses >= MISSES_BEFORE_SEARCH;
    const [expected, reach] = [this.frameTick(kind, cycle), isLost ? FAR_TICKS : NEAR_TICKS];
    yield* this.port.untilHeard(expected + reach);
    const found = this.receiver.find(kind, expected - reach, expected + reach, isLost);
    if (found === null) return false;
    this.slaveTick += found - expected;
    if (this.side === 'slave') this.masterTick += found - expected;
    this.misses = 0;
    return true;
  }

  private *hearResponse(cycle: number): Routine {
    if (!(yield* this.find('short', cycle))) this.misses++;
    yield* this.port.untilHeard(this.frameTick('short', cycle, this.profile.frames) + TRAIL_TICKS);
    const words = this.misses > MISSES_BEFORE_SEARCH ? [] : this.receiver.readWords(this.frameTick('short', cycle));
    this.arq.hearResponse(cycle - 1, words);
    if (this.sentKinds.get(cycle - 1) === 'long') this.report(words.map((word) => word !== 'nak'));
  }

  private *hearBurst(cycle: number): Routine {
    if (!(yield* this.find('long', cycle))) {
      if (yield* this.find('short', cycle)) return this.arq.hearYield();
      // The preamble may have been in a fade.
      this.misses++;
    }
    this.verdicts = { cycle, frames: [] };
    for (let frame = 0; frame < this.profile.frames; frame++) {
      yield* this.port.untilHeard(this.frameTick('long', cycle, frame + 1) + TRAIL_TICKS);
      const blocks = this.receiver.readBlocks(this.frameTick('long', cycle), frame);
      this.verdicts.frames.push(this.arq.hearFrame(blocks));
      this.report(blocks.map((block) => block !== null));
    }
    return this.arq.endBurst();
  }

  private report(outcomes: readonly boolean[]): void {
    const { successes } = this;
    outcomes.forEach((isGood, slot) => {
      successes[slot % CARRIERS]! += SUCCESS_GAIN * (Number(isGood) - successes[slot % CARRIERS]!);
    });
    const { quality } = this.receiver;
    if (quality === null || outcomes.length === 0 || this.arq.isDown) return;
    const carriers = quality.carriers.map((carrier, index) => ({
      ...carrier,
      success: Number(successes[index]!.toFixed(2)),
    }));
    this.port.emit({ type: 'quality', quality: { ...quality, carriers } });
  }
}
