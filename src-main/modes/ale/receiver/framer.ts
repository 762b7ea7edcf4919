// Gathers words into frames, and keeps out those that cannot stand where they were heard.
import type { AleFrame, AleQuality } from '../../../../src-shared/ale.ts';
import { mean, sum, toDb } from '../../../dsp/statistics.ts';
import { isLastWord, MOST_ADDRESS_WORDS } from '../addresses.ts';
import { isWholeSound, readFrame } from '../frame.ts';
import { CODED_BITS, WORD_MS } from '../waveform.ts';
import { extensionAt, isBasic38, isExtension, isUnder, preambleOf, type Slot } from '../word.ts';
import type { HeardWord, SyncEvent } from './word-sync.ts';

export interface ComingFrame extends AleFrame {
  words: Slot[];
}

export interface HeardFrame extends ComingFrame {
  startMs: number;
  endMs: number;
  quality: AleQuality;
  /** In 3 kHz. */
  snrDb: number;
  offsetHz: number;
}

interface Run {
  startMs: number;
  endMs: number;
  /** Up to the last word, or the last garbled slot. */
  slots: Slot[];
  heard: HeardWord[];
  /** Empty slots since then. */
  misses: number;
  /** Good words that cannot be plain ALE, in it or just before it. Enciphered ALE is mostly these. */
  illegal: number;
  /** Where the conclusion begins. */
  conclusion: number | null;
}

const MOST_FIGURE = 30;
/** The longest DTM, 351 words, behind the longest scanning call. */
const MOST_SLOTS = 512;
/** Of a sound or a calling section (A.5.2.6.3). */
const MOST_MISSES = 3;

const isAddressStart = (word: number): boolean => isUnder(word, 'TO', 'THRU', 'FROM', 'TIS', 'TWAS') && isBasic38(word);
const isLegal = (word: number): boolean => isAddressStart(word) || isExtension(word) || isUnder(word, 'CMD');
const figure = (value: number): number => Math.round(Math.min(MOST_FIGURE, Math.max(0, value)));
const isSound = ({ conclusion }: Run): boolean => conclusion === 0;

function finish({ startMs, endMs, slots, heard }: Run): HeardFrame {
  const noise = sum(heard.map(({ noisePower }) => noisePower));
  const ratio = Math.max(0.01, sum(heard.map(({ signalPower }) => signalPower)) / noise);
  const splitVotes = sum(heard.map((word) => word.splitVotes)) + CODED_BITS * (slots.length - heard.length);
  return {
    ...readFrame(slots),
    startMs,
    endMs,
    quality: { sinadDb: figure(toDb(1 + ratio)), ber: figure(splitVotes / slots.length) },
    snrDb: toDb(ratio),
    offsetHz: mean(heard.map(({ offsetHz }) => offsetHz)),
    words: slots,
  };
}

/** Whether the word can come next, after the run's misses. */
function continues(run: Run, word: number): boolean {
  const { slots, conclusion, misses } = run;
  if (slots.length >= MOST_SLOTS) return false;
  if (conclusion !== null) {
    if (isSound(run)) return word === slots[0] || (isExtension(word) && isBasic38(word) && isInAddress(run, word));
    return isBasic38(word) && isUnder(word, extensionAt(slots.length - conclusion)) && !isAddressOver(run);
  }
  if (!isUnder(word, 'TO', 'THRU')) return true;
  const hasMessage = slots.some((slot) => isUnder(slot, 'CMD', 'FROM'));
  return !hasMessage && (misses <= 1 || slots.includes(word));
}

/** In a sound, a word that is new has to follow the one before it in the address. */
function isInAddress({ slots, misses }: Run, word: number): boolean {
  if (slots.includes(word)) return true;
  const place = slots.length + misses - slots.lastIndexOf(slots[0]!);
  const isKnownWhole = slots.some((slot, index) => slot !== null && slots[index + 1] === slots[0]);
  return !isKnownWhole && (misses > 0 || isUnder(word, extensionAt(place)));
}

function isAddressOver({ slots, conclusion }: Run): boolean {
  const last = slots.at(-1) ?? null;
  return slots.length - conclusion! >= MOST_ADDRESS_WORDS || (last !== null && isLastWord(last));
}

export class Framer {
  private readonly emit: (frame: HeardFrame) => void;
  private run: Run | null = null;
  /** Words on this grid that began no frame. */
  private strays = 0;

  constructor(emit: (frame: HeardFrame) => void) {
    this.emit = emit;
  }

  /** The frame so far, while one is coming in. */
  get coming(): ComingFrame | null {
    return this.run && { ...readFrame(this.run.slots), words: [...this.run.slots] };
  }

  /** Listening stops here, so a sender's address that may go on is marked as cut short. */
  cut(): void {
    const { run } = this;
    if (run === null || run.conclusion === null) return;
    if (!(isSound(run) ? isWholeSound(run.slots) : isAddressOver(run))) run.slots.push(null);
  }

  take(event: SyncEvent): void {
    if (event.type === 'word') this.addWord(event.heard, event.endMs);
    else if (event.type === 'miss') this.addMiss(event.isGarbled);
    else {
      this.close();
      this.strays = 0;
    }
  }

  private addMiss(isGarbled: boolean): void {
    const { run } = this;
    this.strays = 0;
    if (run === null) return;
    if (run.conclusion !== null && !isSound(run)) {
      // A garbled word here may be part of the sender's address, which must then not pass for a shorter one.
      if (isGarbled && !isAddressOver(run)) run.slots.push(null);
      else this.close();
    } else if (++run.misses > MOST_MISSES && isSound(run)) this.close();
  }

  private addWord(heard: HeardWord, endMs: number): void {
    const { word } = heard;
    const before = this.run?.misses === 0 ? (this.run.slots.at(-1) ?? null) : null;
    const repeatsExtension = before !== null && isExtension(word) && preambleOf(word) === preambleOf(before);
    const isIllegal = !isLegal(word) || repeatsExtension;
    if (this.run !== null && isIllegal && this.run.conclusion === null) {
      this.run.illegal++;
      this.run.misses++;
      return;
    }
    if (this.run !== null && !continues(this.run, word)) {
      if (!isAddressStart(word)) this.run.illegal++;
      this.close();
    }
    if (this.run === null && !isAddressStart(word)) {
      if (isIllegal) this.strays++;
      return;
    }
    const startMs = endMs - WORD_MS;
    const run = (this.run ??= {
      startMs,
      endMs,
      slots: [],
      heard: [],
      misses: 0,
      illegal: this.strays,
      conclusion: null,
    });
    for (; run.misses > 0; run.misses--) run.slots.push(null);
    if (isUnder(word, 'TIS', 'TWAS')) run.conclusion ??= run.slots.length;
    run.slots.push(word);
    run.heard.push(heard);
    run.endMs = endMs;
  }

  private close(): void {
    const { run } = this;
    this.run = null;
    if (run === null) return;
    const addresses = run.heard.filter(({ word }) => isAddressStart(word));
    const isBelieved = addresses.length > 1 || run.heard.some(({ isSure }) => isSure);
    const legal = run.illegal === 0 || addresses.length > 1 ? run.heard.length : 0;
    if (isBelieved && legal > 2 * run.illegal) this.emit(finish(run));
  }
}
