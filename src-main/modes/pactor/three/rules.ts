// PACTOR-III's acknowledgements and changes of level and cycle (M.1798 §4.1.6). CS1 and CS2 tell the last good counter.
import type { Hearing, ReceiverRules, SenderRules, Verdict } from '../arq/rules.ts';
import { breakInFormat, formatOf, type Format, type Packet, type Word } from '../packet.ts';
import { LevelChooser } from './level-chooser.ts';
import { TOP_LEVEL } from './protocol.ts';

/** With no header for so long, the level may be higher than was thought. */
const UNHEARD_CYCLES = 8;

export const ackFor = (counter: number): Word => (counter % 2 === 0 ? 'cs1' : 'cs2');

export class SenderThree implements SenderRules {
  private level: number;
  private isLong = false;
  private isBreakIn: boolean;

  /** `level` is that of the packets after a break-in. */
  constructor(level: number, isBreakIn: boolean) {
    this.level = level;
    this.isBreakIn = isBreakIn;
  }

  get format(): Format {
    return this.isBreakIn ? breakInFormat(3) : formatOf(3, this.level, this.isLong);
  }

  hear(word: Word, counter: number): Verdict {
    if (word === 'cs5' && !this.isBreakIn && this.level > 1) {
      this.level--;
      return 'repack';
    }
    if (word === 'cs4') this.level = Math.min(TOP_LEVEL, this.level + 1);
    else if (word === 'cs6') this.isLong = !this.isLong;
    else if (word !== ackFor(counter)) return 'repeat';
    this.isBreakIn = false;
    return 'acknowledged';
  }

  reversed(): ReceiverRules {
    return new ReceiverThree(this.level);
  }
}

export class ReceiverThree implements ReceiverRules {
  expected: Format[];
  private readonly chooser = new LevelChooser();
  /** Both an entry packet and a break-in have an even counter. */
  private lastAck: Word = 'cs2';
  private hasRead = false;
  private misses = 0;
  /**
   * After CS5 the sender may have made the last good packet anew, if it missed the acknowledgement. Another would then
   * be taken for that of the new one, which has less in it; so none is given until the sender is known to be past it.
   */
  private hasAskedLess = false;
  private isSenderPast = false;

  constructor(level: number) {
    this.expected = [formatOf(3, level)];
  }

  accept({ format, counter, wantsMore, isEnd }: Packet, hearing: Hearing, standing: string): Word {
    const { speed, isLong, isBreakIn } = format;
    this.lastAck = ackFor(counter);
    this.hasRead = true;
    this.hasAskedLess = this.isSenderPast = false;
    if (!isBreakIn) this.chooser.note(speed, hearing, this.misses === 0);
    this.misses = 0;
    if (isBreakIn) return this.lastAck;
    if (isEnd || standing === 'unsure') return this.ask(this.lastAck, format, format);
    if (this.chooser.shouldRise(speed)) return this.ask('cs4', formatOf(3, speed + 1, isLong), format);
    return this.ask(wantsMore === isLong ? this.lastAck : 'cs6', formatOf(3, speed, wantsMore), format);
  }

  refuse(): Word {
    this.isSenderPast = true;
    return this.lastAck;
  }

  miss(hearing: Hearing): Word {
    const { header } = hearing;
    const format = header?.format ?? this.expected[0]!;
    // A break-in packet has one form only.
    if (!this.hasRead || format.isBreakIn) return this.lastAck;
    const isRepeat = header !== null && header.parity !== null && ackFor(header.parity) === this.lastAck;
    this.isSenderPast ||= header !== null && header.parity !== null && !isRepeat;
    if (header !== null) this.chooser.note(format.speed, hearing, this.misses === 0);
    this.misses++;
    const wantsLess =
      this.chooser.shouldFall(format.speed, this.misses) || (header === null && this.misses > UNHEARD_CYCLES);
    if (!wantsLess && (this.isSenderPast || !this.hasAskedLess))
      return this.ask(this.lastAck, format, ...this.expected);
    if (wantsLess && format.speed > 1) this.chooser.noteFall(format.speed);
    this.hasAskedLess = true;
    this.misses = 0;
    return this.ask('cs5', formatOf(3, Math.max(1, format.speed - 1), format.isLong), format);
  }

  /** The way back is taken to be a level worse than this one, until it has been measured. */
  reversed({ format }: Packet): SenderRules {
    return new SenderThree(Math.max(1, format.speed - 1), true);
  }

  private ask(word: Word, ...expected: Format[]): Word {
    this.expected = expected.slice(0, 2);
    return word;
  }
}
