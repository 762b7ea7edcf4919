// Mode B, receiving: from the pairs of one signal to its messages, NAVTEX or not.
import { isWorthShowing, splitMessages, START, type Broadcast } from '../../../../src-shared/navtex.ts';
import { BELL, identityLetters, identityNumber, LOST, WRU } from '../../../../src-shared/telex.ts';
import type { FskReader } from '../../fsk/receiver.ts';
import { BAUD } from '../../fsk/signal.ts';
import type { Stretch } from '../../fsk/track.ts';
import { ALPHA, BETA, letterOf, RQ } from '../code.ts';
import { Framer, PAIR_BITS } from './framer.ts';
import { Speller, type Spelt } from './speller.ts';

export interface FecOptions {
  /** Our own identities: a selective broadcast to any other is passed over. Without this, all are read. */
  identities?: readonly string[];
  /** Is given the message in hand each time that it grows. */
  onProgress?: (broadcast: Broadcast) => void;
}

/** A character that is less likely than this to be right is shown as lost. */
const LEAST_CHANCE = 0.6;
/** A fade of up to 15 s leaves a message in one piece. */
const MOST_MISSED_PAIRS = 107;
/** So much phasing, 4 s, comes only between messages. */
const PAUSE_PAIRS = 28;
const CLOSING_ALPHAS = 3;
/** A transmission that never ends is given out in pieces. */
const MOST_CHARACTERS = 20_000;

interface Place {
  isInverted: boolean;
  seconds: number;
}

/** The call that opens a selective broadcast: the identity and β, again and again. */
class SelectiveCall {
  /** Since the last β. Once the call is over, they are the start of the text. */
  pairs: Spelt[] = [];
  private readonly heard: string[] = [];

  /** The identity that was heard most often. */
  get called(): string | null {
    const count = (letters: string): number => this.heard.filter((each) => each === letters).length;
    return this.heard.toSorted((a, b) => count(b) - count(a))[0] ?? null;
  }

  /** Two calls of seven letters have gone by without a β. */
  get isOver(): boolean {
    return this.pairs.length > 16;
  }

  add(pair: Spelt): void {
    const letters = this.pairs.map(({ word }) => letterOf(word) ?? LOST).join('');
    if (pair.word === BETA && identityLetters(letters) !== null) this.heard.push(letters);
    // Text opens with two words that are no letters, and a β after those only fills a pause.
    if (pair.word === BETA && !letters.startsWith(LOST + LOST)) this.pairs = [];
    else this.pairs.push(pair);
  }
}

export class FecReader implements FskReader {
  private readonly emit: (broadcast: Broadcast) => void;
  private readonly options: FecOptions;
  private readonly framer = new Framer((pair) => {
    const seconds = Math.max(0, this.nowSeconds - this.framer.lagBits / BAUD);
    if (pair === null) this.miss();
    else this.speller.push(pair.weights, { isInverted: pair.isInverted, seconds });
  });
  private readonly speller = new Speller<Place>((spelt, place) => this.take(spelt, place));
  private text = '';
  private startSeconds = 0;
  private nowSeconds = 0;
  private pairSeconds = 0;
  /** Of each stretch that the framer has not decided yet, and the sums over the message in hand. */
  private recent: { centreHz: number; snrDb: number }[] = [];
  private heard = { centreHz: 0, snrDb: 0, count: 0 };
  private missedPairs = Infinity;
  private run = { word: 0, isInverted: false, length: 0 };
  /** The polarity in which phasing was heard. */
  private phasedInverted: boolean | null = null;
  private call: SelectiveCall | null = null;
  private to: string | null = null;

  constructor(emit: (broadcast: Broadcast) => void, options: FecOptions = {}) {
    this.emit = emit;
    this.options = options;
  }

  get isReading(): boolean {
    return this.framer.hasSignal || this.missedPairs === 0 || this.text !== '';
  }

  read({ odds, seconds, centreHz, snrDb }: Stretch): void {
    const { length } = this.text;
    this.nowSeconds = seconds + odds.length / BAUD;
    this.recent = [...this.recent.slice(-8), { centreHz, snrDb }];
    this.framer.push(odds);
    if (this.text.length > length && this.isForUs) this.options.onProgress?.(this.described(this.text));
  }

  close(): void {
    this.framer.flush();
    this.speller.flush();
    this.standBy();
  }

  private get isForUs(): boolean {
    return this.to === null || (this.options.identities?.some((each) => identityLetters(each) === this.to) ?? true);
  }

  private miss(): void {
    this.speller.flush();
    if (++this.missedPairs === MOST_MISSED_PAIRS) this.standBy();
  }

  private take(pair: Spelt, { isInverted, seconds }: Place): void {
    const { word } = pair;
    this.pairSeconds = seconds;
    const isSame = word === this.run.word && isInverted === this.run.isInverted;
    const wasIdle = this.run.word === RQ && this.run.length > 1;
    if (this.missedPairs > 0 && this.text !== '' && !wasIdle) this.text += LOST.repeat(this.missedPairs);
    const isTurnedOver = this.missedPairs < 8 && isInverted !== this.run.isInverted;
    if (isTurnedOver && this.phasedInverted === !isInverted && word !== RQ) {
      this.finish();
      this.call = new SelectiveCall();
    }
    this.missedPairs = 0;
    this.run = { word, isInverted, length: isSame ? this.run.length + 1 : 1 };
    if (word === RQ && this.run.length === 3) {
      if (this.to !== null || this.call !== null) this.standBy();
      this.phasedInverted = isInverted;
    }
    if (word === ALPHA && this.run.length >= CLOSING_ALPHAS) this.standBy();
    if (word === RQ && this.run.length === PAUSE_PAIRS && !this.text.startsWith(START)) this.finish();
    if (this.call === null) this.print(pair);
    else this.call.add(pair);
    if (this.call?.isOver) this.endCall();
  }

  private endCall(): void {
    const { call } = this;
    if (call === null) return;
    [this.to, this.call] = [call.called, null];
    for (const pair of call.pairs) this.print(pair);
  }

  private print({ character, chance }: Spelt): void {
    this.add(chance < LEAST_CHANCE ? LOST : character);
  }

  private add(character: string): void {
    if (['', '\r', BELL, WRU].includes(character) || (this.text === '' && /[\s*]/.test(character))) return;
    if (this.text === '') this.startSeconds = this.pairSeconds;
    this.text += character;
    this.heard.centreHz += this.recent[0]!.centreHz;
    this.heard.snrDb += this.recent[0]!.snrDb;
    this.heard.count++;
    const { whole, rest } = splitMessages(this.text);
    if (whole !== null) {
      this.text = whole;
      this.finish();
      this.text = rest;
      this.startSeconds = this.pairSeconds - (rest.length * PAIR_BITS) / BAUD;
    } else if (this.text.length >= MOST_CHARACTERS) this.finish();
  }

  private described(text: string): Broadcast {
    const { centreHz, snrDb, count } = this.heard.count > 0 ? this.heard : { ...this.recent[0]!, count: 1 };
    const to = this.to === null ? null : identityNumber(this.to);
    return { text, to, seconds: this.startSeconds, centreHz: centreHz / count, snrDb: snrDb / count };
  }

  private finish(): void {
    const text = this.text.replace(/[\s*]+$/, '');
    if (isWorthShowing(text) && this.isForUs) this.emit(this.described(text));
    this.text = '';
    this.heard = { centreHz: 0, snrDb: 0, count: 0 };
  }

  private standBy(): void {
    this.endCall();
    this.finish();
    this.phasedInverted = this.to = null;
  }
}
