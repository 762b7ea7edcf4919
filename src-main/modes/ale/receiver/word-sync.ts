// Finds words in the spectrogram and follows their clock and tuning (A.5.2.6.3). A word is found by strict tests,
// and its neighbours on the same 392 ms grid, before and after it, by lenient ones.
import { SYMBOL_MS, WORD_MS, WORD_SYMBOLS } from '../waveform.ts';
import { measureWord, type Measure } from './measure.ts';
import { BINS_PER_TONE, MOST_SHIFT, type Place, type Spectrogram } from './spectrogram.ts';
import { readWord, splitVotesOf, type Reading } from './word-decoder.ts';

export interface HeardWord extends Measure {
  word: number;
  splitVotes: number;
  /** It would be believed with no word beside it. */
  isSure: boolean;
}

export type SyncEvent =
  /** Every slot of a grid is reported in turn, from its first word to its last. */
  | { type: 'word'; endMs: number; heard: HeardWord }
  /** `isGarbled` if a word seems to have been there. */
  | { type: 'miss'; endMs: number; isGarbled: boolean }
  | { type: 'lost' };

type Candidate = Place & Reading;

/** The search decodes nothing with less contrast or more split votes, which keeps it cheap. */
const [SEARCH_CONTRAST, SEARCH_SPLIT_VOTES] = [0.5, 32];
const STRICT = { evidence: 36, margin: 5, overruled: 14 };
const LENIENT = { evidence: 23, margin: 4, overruled: 22 };
/** For a word that this grid has already had. */
const REPEATED_EVIDENCE = 12;
const REMEMBERED_WORDS = 10;
const RETRY_EVIDENCE = 10;
const GARBLED_EVIDENCE = 21;
const SURE_EVIDENCE = 48;
/** The standard tolerates three in a scanning call. A message is worth waiting longer for. */
const MOST_MISSES = 6;
const MOST_WORDS_BACK = 5;
/** How far a word may lie from where it is due, which follows a clock that is 0.5 % off. */
const SLIP_MS = 2;
/** The peakiness that a step in time or tuning must gain. */
const STEP_COST = 0.08;
/** Words this close to a word apart do not overlap. */
const TOLERANCE_MS = SYMBOL_MS / 2;

const scoreOf = ({ evidence, overruled }: Reading): number => evidence - overruled;
const passesStrictly = (reading: Reading): boolean =>
  scoreOf(reading) >= STRICT.evidence && reading.margin >= STRICT.margin && reading.overruled <= STRICT.overruled;

export class WordSync {
  private readonly spectrogram: Spectrogram;
  private readonly emit: (event: SyncEvent) => void;
  /** The last slot that was reported. */
  private grid: (Place & { misses: number; words: number[] }) | null = null;
  /** The grid's next slot, while the search looks for a better reading of the same audio. */
  private doubtful: Candidate | null = null;
  /** The best that the search has found, until nothing that overlaps it can still come. */
  private found: Candidate | null = null;
  private searchedMs = 0;
  private lastWordMs = -Infinity;

  constructor(spectrogram: Spectrogram, emit: (event: SyncEvent) => void) {
    this.spectrogram = spectrogram;
    this.emit = emit;
  }

  /** A word has been read, and is held back in case a better reading comes. */
  get isDeciding(): boolean {
    return this.found !== null;
  }

  forget(): void {
    if (this.doubtful !== null) this.report(this.doubtful);
    if (this.grid !== null) this.emit({ type: 'lost' });
    this.grid = this.doubtful = this.found = null;
    this.searchedMs = this.spectrogram.nowMs;
  }

  advance(): void {
    while (this.followGrid() || this.search());
  }

  private followGrid(): boolean {
    const { grid, doubtful, found } = this;
    if (grid === null) return false;
    if (doubtful !== null) {
      const hasRival = found !== null && scoreOf(found) > scoreOf(doubtful) && !this.isAt(found, doubtful);
      if (hasRival || this.searchedMs < doubtful.endMs + WORD_MS - SYMBOL_MS) return false;
      this.doubtful = null;
      this.report(doubtful);
      return true;
    }
    const dueMs = grid.endMs + WORD_MS;
    if (this.spectrogram.nowMs < dueMs + SLIP_MS) return false;
    const next = this.readNear(dueMs, grid.shift);
    const isPlain = passesStrictly(next) && (found === null || this.isAt(found, next));
    if (isPlain || (next.evidence < GARBLED_EVIDENCE && !this.passesLeniently(next, grid.words))) this.report(next);
    else this.doubtful = next;
    return true;
  }

  private search(): boolean {
    const { spectrogram, found, grid } = this;
    if (found !== null && this.searchedMs >= found.endMs + WORD_MS - SYMBOL_MS) {
      this.acquire(found);
      return true;
    }
    // The grid goes first: where it reads a word well, there is nothing to search.
    const limitMs = spectrogram.nowMs - (grid === null ? 0 : 2 * SYMBOL_MS);
    if (this.searchedMs + SYMBOL_MS > limitMs) return false;
    this.searchedMs += SYMBOL_MS;
    const { endMs, shift, contrast } = spectrogram.bestPlace(this.searchedMs, WORD_SYMBOLS);
    if (contrast < SEARCH_CONTRAST) return true;
    // Tuned one tone away, most symbols look just as good.
    for (const alias of [shift, shift - BINS_PER_TONE, shift + BINS_PER_TONE]) {
      if (Math.abs(alias) > MOST_SHIFT) continue;
      const place = { endMs, shift: alias };
      const powers = spectrogram.wordPowers(place);
      if (splitVotesOf(powers) > SEARCH_SPLIT_VOTES) continue;
      const candidate = { ...place, ...readWord(powers) };
      if (passesStrictly(candidate) && (this.found === null || scoreOf(candidate) > scoreOf(this.found)))
        this.found = candidate;
    }
    return true;
  }

  private isAt(one: Place, other: Place): boolean {
    return Math.abs(one.endMs - other.endMs) <= TOLERANCE_MS;
  }

  private readNear(dueMs: number, lastShift: number): Candidate {
    let best = { endMs: dueMs, shift: lastShift, merit: -Infinity };
    for (let endMs = dueMs - SLIP_MS; endMs <= dueMs + SLIP_MS; endMs++) {
      for (let shift = Math.max(lastShift - 1, -MOST_SHIFT); shift <= Math.min(lastShift + 1, MOST_SHIFT); shift++) {
        const steps = (endMs - dueMs) ** 2 + (shift - lastShift) ** 2;
        const merit = this.spectrogram.peakiness(endMs, shift, WORD_SYMBOLS) - STEP_COST * steps;
        if (merit > best.merit) best = { endMs, shift, merit };
      }
    }
    let reading = this.readAt(best.endMs, best.shift);
    if (passesStrictly(reading) || reading.evidence < RETRY_EVIDENCE) return reading;
    // With two paths that fade, the timing that looks best need not read best.
    for (const endMs of [best.endMs - 1, best.endMs + 1].filter((ms) => ms <= this.spectrogram.nowMs)) {
      const other = this.readAt(endMs, best.shift);
      if (other.evidence > reading.evidence) reading = other;
    }
    return reading;
  }

  private readAt(endMs: number, shift: number): Candidate {
    return { endMs, shift, ...readWord(this.spectrogram.wordPowers({ endMs, shift })) };
  }

  private passesLeniently({ word, evidence, margin, overruled }: Reading, known: number[]): boolean {
    if (known.includes(word)) return evidence >= REPEATED_EVIDENCE;
    return evidence >= LENIENT.evidence && margin >= LENIENT.margin && overruled <= LENIENT.overruled;
  }

  private acquire(found: Candidate): void {
    this.found = this.doubtful = null;
    const { grid } = this;
    const slots = grid === null ? 0 : Math.round((found.endMs - grid.endMs) / WORD_MS);
    if (grid !== null && Math.abs(found.endMs - grid.endMs - slots * WORD_MS) <= TOLERANCE_MS && slots > 0) {
      // The same transmission, after a jump in its delay or its tuning.
      for (let slot = slots - 1; slot > 0; slot--)
        this.report(this.readNear(found.endMs - slot * WORD_MS, found.shift));
      this.grid ??= { ...found, misses: 0, words: [] };
      this.report(found);
      return;
    }
    if (grid !== null) this.emit({ type: 'lost' });
    const run = [found];
    const earliestMs = Math.max(this.lastWordMs + WORD_MS - TOLERANCE_MS, this.spectrogram.sinceMs + WORD_MS / 2);
    while (run.length <= MOST_WORDS_BACK && run[0]!.endMs - WORD_MS >= earliestMs)
      run.unshift(this.readNear(run[0]!.endMs - WORD_MS, found.shift));
    const first = run.findIndex((candidate) => this.passesLeniently(candidate, [found.word]));
    this.grid = { ...run[first]!, misses: 0, words: [found.word] };
    for (const candidate of run.slice(first)) this.report(candidate);
  }

  private report(candidate: Candidate): void {
    const { grid } = this;
    if (grid === null) return;
    const { endMs, shift, word, evidence } = candidate;
    if (!this.passesLeniently(candidate, grid.words)) {
      grid.endMs += WORD_MS;
      this.emit({ type: 'miss', endMs: grid.endMs, isGarbled: evidence >= GARBLED_EVIDENCE });
      if (++grid.misses <= MOST_MISSES) return;
      this.grid = null;
      this.emit({ type: 'lost' });
      return;
    }
    this.grid = { endMs, shift, misses: 0, words: [word, ...grid.words].slice(0, REMEMBERED_WORDS) };
    this.lastWordMs = endMs;
    if (this.found !== null && this.found.endMs < endMs + WORD_MS - TOLERANCE_MS) this.found = null;
    this.searchedMs = Math.max(this.searchedMs, endMs + WORD_MS - TOLERANCE_MS);
    const splitVotes = splitVotesOf(this.spectrogram.wordPowers(candidate));
    const isSure = scoreOf(candidate) >= SURE_EVIDENCE;
    this.emit({
      type: 'word',
      endMs,
      heard: { word, splitVotes, isSure, ...measureWord(this.spectrogram, candidate, word) },
    });
  }
}
