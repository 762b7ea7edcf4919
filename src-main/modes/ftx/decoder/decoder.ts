// The FT8 and FT4 decoder: search, decode, subtract, and search again where the spectrum has changed.
import type { Depth } from '../../../../src-shared/ftx.ts';
import { Kernels } from '../../../dsp/kernels.ts';
import type { Payload } from '../message/bits.ts';
import { frameTones, type Protocol } from '../protocol.ts';
import { CandidateDecoder, type Finding } from './candidate-decoder.ts';
import { Demodulator } from './demodulator.ts';
import { LEVELS, type Level } from './depth.ts';
import { Foreknowledge } from './foreknowledge.ts';
import type { Knowledge } from './hypotheses.ts';
import { blankImpulses } from './impulse-blanker.ts';
import { Leveller } from './leveller.ts';
import { SlotSpectrum, type Place } from './slot-spectrum.ts';
import { measureSnrDb } from './snr.ts';
import { Subtractor, type Removal } from './subtractor.ts';
import { SyncSearch } from './sync-search.ts';

export interface Decode {
  payload: Payload;
  snrDb: number;
  dtSeconds: number;
  /** Of the lowest tone. */
  offsetHz: number;
  /** The hypothesis that was needed; see `Hypothesis`. */
  aPriori: number;
  isDoubtful: boolean;
}

export interface DecodeOptions {
  depth: Depth;
  knowledge: Knowledge;
  /** What an earlier pass found in this slot. It is subtracted first, and not reported again. */
  found?: readonly Decode[];
  /** Asked between candidates; true ends the work. */
  isOutOfTime?: () => boolean;
}

interface Signal {
  payload: Payload;
  tones: Uint8Array;
  place: Place;
  lane: number;
  removal: Removal;
  /** The number of changes to the spectrum when it was last fitted. */
  fittedAt: number;
}

/** More than fit in any receiver's passband; it bounds the memory that removals take. */
const MAX_SIGNALS = 250;
/** An echo is subtracted too, but what a signal leaves behind is not chased for ever. */
const MAX_ECHOES = 2;
/** Candidates this close, in symbols and in tones, are the same one. */
const SAME_PLACE = 0.3;
/** The path model for a signal of which only the place is known. */
const MIDDLING_LANE = 2;

export class Decoder {
  private readonly protocol: Protocol;
  private readonly spectrum: SlotSpectrum;
  private readonly leveller: Leveller;
  private readonly search: SyncSearch;
  private readonly demodulator: Demodulator;
  private readonly candidates: CandidateDecoder;
  private readonly subtractor: Subtractor;
  private signals: Signal[] = [];
  /** The lowest tone of each signal that was subtracted or fitted again, in order. */
  private changes: number[] = [];

  constructor(protocol: Protocol) {
    const kernels = new Kernels();
    const { frame, bitsPerSymbol, toneBits } = protocol;
    kernels.run.setFrame(
      frame.length,
      bitsPerSymbol,
      kernels.integers(frame).byteOffset,
      kernels.integers(toneBits).byteOffset,
    );
    this.protocol = protocol;
    this.spectrum = new SlotSpectrum(kernels, protocol);
    this.leveller = new Leveller(kernels);
    this.search = new SyncSearch(this.spectrum);
    this.demodulator = new Demodulator(this.spectrum);
    this.candidates = new CandidateDecoder(this.spectrum, this.demodulator);
    this.subtractor = new Subtractor(this.spectrum);
  }

  /** `samples` begin at the slot's start, at 12 000 a second, and may end early. Yields messages as they are found. */
  *decode(samples: Float32Array, options: DecodeOptions): Generator<Decode> {
    const condition = (audio: Float32Array): void => {
      blankImpulses(audio);
      this.leveller.level(audio);
    };
    if (!this.spectrum.load(samples, condition)) return;
    this.signals = [];
    this.changes = [];
    this.subtractor.beginSlot();
    for (const decode of options.found ?? []) this.subtract(decode.payload, this.placeOf(decode), MIDDLING_LANE);
    const foreknowledge = new Foreknowledge(options.knowledge);
    const remembered = options.knowledge.heard.map((station) => this.placeOf(station));

    for (const level of LEVELS[options.depth]) {
      const tried: (Place & { triedAt: number })[] = [];
      for (let pass = 0; pass < level.passes; pass++) {
        this.refit();
        const before = this.signals.length;
        for (const place of [
          ...this.search.find(level.syncScore).slice(0, level.candidates),
          ...(level.assuming === null ? [] : remembered),
        ]) {
          if (this.signals.length >= MAX_SIGNALS || options.isOutOfTime?.() === true) return;
          const last = tried.findLast((other) => isSamePlace(place, other));
          if (last !== undefined && !this.hasChanged(place, last.triedAt)) continue;
          tried.push({ start: place.start, tone: place.tone, triedAt: this.changes.length });
          const decode = this.attempt(place, level, foreknowledge);
          if (decode !== null) yield decode;
        }
        if (this.signals.length === before) break;
      }
    }
  }

  private attempt(place: Place, level: Level, foreknowledge: Foreknowledge): Decode | null {
    const context = foreknowledge.contextAt(place.tone * this.protocol.toneSpacingHz);
    const finding = this.candidates.decode(place, level, context);
    if (finding === null) return null;
    const copies = this.signals.filter(({ payload }) => payload === finding.payload);
    if (copies.length > MAX_ECHOES) return null;
    const signal = this.subtract(finding.payload, finding.place, finding.lane);
    return copies.length === 0 ? this.describe(signal, finding) : null;
  }

  private subtract(payload: Payload, near: Place, lane: number): Signal {
    const tones = frameTones(this.protocol, payload);
    const place = this.demodulator.locate(near, tones, lane);
    const removal = this.subtractor.remove(place, tones);
    const signal = { payload, tones, place, lane, removal, fittedAt: this.changes.push(place.tone) };
    this.signals.push(signal);
    return signal;
  }

  /** A signal's gain was measured with its neighbours in the way; once they are gone it can be measured better. */
  private refit(): void {
    const stale = this.signals.filter((signal) => this.hasChanged(signal.place, signal.fittedAt));
    for (const signal of stale) {
      this.subtractor.putBack(signal.removal);
      signal.place = this.demodulator.locate(signal.place, signal.tones, signal.lane);
      signal.removal = this.subtractor.remove(signal.place, signal.tones, signal.removal);
    }
    this.changes.push(...stale.map(({ place }) => place.tone));
    for (const signal of this.signals) signal.fittedAt = this.changes.length;
  }

  private hasChanged(place: Place, since: number): boolean {
    return this.changes.some(
      (tone, index) => index >= since && Math.abs(tone - place.tone) < this.protocol.toneCount + 1,
    );
  }

  private placeOf({ dtSeconds, offsetHz }: Pick<Decode, 'dtSeconds' | 'offsetHz'>): Place {
    const { frameStartSeconds, symbolSeconds, toneSpacingHz } = this.protocol;
    return { start: (frameStartSeconds + dtSeconds) / symbolSeconds, tone: offsetHz / toneSpacingHz };
  }

  private describe({ payload, place, removal }: Signal, { aPriori, isDoubtful }: Finding): Decode {
    const { frameStartSeconds, symbolSeconds, toneSpacingHz } = this.protocol;
    return {
      payload,
      snrDb: measureSnrDb(this.spectrum, place, removal.power),
      dtSeconds: place.start * symbolSeconds - frameStartSeconds,
      offsetHz: place.tone * toneSpacingHz,
      aPriori,
      isDoubtful,
    };
  }
}

function isSamePlace(a: Place, b: Place): boolean {
  return Math.abs(a.tone - b.tone) < SAME_PLACE && Math.abs(a.start - b.start) < SAME_PLACE;
}
