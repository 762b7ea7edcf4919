// From the blocks that a listener hears to what was said: repeats are left out, and calls and changeovers are named.
import { identityNumber, LOST } from '../../../../src-shared/telex.ts';
import { TICK_RATE_HZ } from '../../fsk/signal.ts';
import type { Overheard } from '../../link/modem.ts';
import { ALPHA, letterOf, Printer, RQ } from '../code.ts';
import { CYCLE_TICKS, END_BLOCK, IDLE_BLOCK, isBlock, OVER_BLOCK, type Heard } from './blocks.ts';

export interface HeardBlock {
  tick: number;
  heard: Heard;
  /** The control signal before it, if the other station could be heard. It tells a repeat from the same text again. */
  askedBy: number | null;
}

/** A block that lies this far from the last one's place in the cycle is the other station's. */
const MOVED_TICKS = 40;
/** The blocks of a call or an identification, with `.` for their RQ or α. */
const IDENTITY = /(\w)\.(\w) (?:(\w\w)\.|\.(\w\w) (\w{3})) $/;

const agree = (a: Heard, b: Heard): boolean => a.every((word, at) => word === null || b[at] === null || word === b[at]);

export class Transcript {
  private readonly emit: (overheard: Overheard) => void;
  private readonly printers = [new Printer(), new Printer()];
  private station: 0 | 1 = 0;
  private lastTick: number | null = null;
  /** The last block of text. It is not printed until it is whole, or will not come again. */
  private latest: (HeardBlock & { isPrinted: boolean }) | null = null;
  private naming = { kind: RQ, shapes: [] as string[] };
  private lastNote = '';

  constructor(emit: (overheard: Overheard) => void) {
    this.emit = emit;
  }

  add(block: HeardBlock): void {
    const { tick, heard } = block;
    const since = tick - (this.lastTick ?? tick);
    this.lastTick = tick;
    if (Math.abs(since - CYCLE_TICKS * Math.round(since / CYCLE_TICKS)) > MOVED_TICKS) {
      this.flush();
      this.station = this.station === 0 ? 1 : 0;
    }
    if (isBlock(heard, OVER_BLOCK)) this.note('control', 'OVER', tick);
    else if (isBlock(heard, END_BLOCK)) this.note('control', 'END', tick);
    else if (!this.isNaming(block) && !heard.includes(RQ) && !heard.includes(ALPHA)) this.addText(block);
  }

  close(): void {
    this.flush();
    [this.lastTick, this.lastNote] = [null, ''];
  }

  /** Follows the blocks of calls and identifications, and says whether this is one. */
  private isNaming({ heard, tick }: HeardBlock): boolean {
    const kind = heard.find((word) => word === RQ || word === ALPHA);
    const shape = heard.map((word) => (word === kind ? '.' : (letterOf(word ?? 0) ?? '?'))).join('');
    const { shapes } = this.naming;
    // The third block of seven letters has no mark of its own.
    const isThird = kind === undefined && shapes.slice(-2).some((each) => /^\.\w\w$/.test(each));
    if (shape === '...' || (kind === undefined && !isThird)) {
      this.naming.shapes = [];
      return false;
    }
    if (shape === shapes.at(-1)) return true;
    this.naming = { kind: kind ?? this.naming.kind, shapes: [...shapes.slice(-2), shape] };
    const letters = IDENTITY.exec(`${this.naming.shapes.join(' ')} `)
      ?.slice(1)
      .join('');
    if (letters === undefined) return true;
    const number = identityNumber(letters);
    const name = number === letters ? letters : `${number} (${letters})`;
    this.note('call', `${this.naming.kind === RQ ? 'CALLING' : 'FROM'} ${name}`, tick);
    return true;
  }

  private addText(block: HeardBlock): void {
    const { latest } = this;
    const isNumbered = latest !== null && latest.askedBy !== null && block.askedBy !== null;
    const isSameNumber = isNumbered && latest.askedBy === block.askedBy;
    const isRepeat = latest !== null && agree(latest.heard, block.heard) && (!isNumbered || isSameNumber);
    if (isRepeat) {
      latest.heard = latest.heard.map((word, at) => word ?? block.heard[at]!);
      latest.askedBy ??= block.askedBy;
      latest.tick = block.tick;
    } else {
      // With no time for a block between them, the same number means a repeat of which one copy was misread.
      const isMisread = isSameNumber && block.tick - latest.tick < 1.5 * CYCLE_TICKS;
      if (isMisread && latest.isPrinted) return;
      if (isMisread) this.latest = null;
      this.flush();
      if (isSameNumber && !isMisread && !isBlock(block.heard, IDLE_BLOCK)) this.say(LOST.repeat(3), block.tick);
      this.latest = { ...block, isPrinted: false };
    }
    if (!this.latest!.heard.includes(null)) this.print();
  }

  private print(): void {
    const { latest } = this;
    if (latest === null || latest.isPrinted) return;
    latest.isPrinted = true;
    const printer = this.printers[this.station]!;
    this.say(latest.heard.map((word) => (word === null ? LOST : printer.print(word))).join(''), latest.tick);
  }

  private flush(): void {
    this.print();
    this.latest = null;
  }

  private say(text: string, tick: number): void {
    if (text === '') return;
    this.lastNote = '';
    this.emit({ seconds: tick / TICK_RATE_HZ, kind: 'data', station: this.station, text, bytes: Buffer.from(text) });
  }

  private note(kind: 'call' | 'control', text: string, tick: number): void {
    this.flush();
    if (`${this.station}${text}` !== this.lastNote)
      this.emit({ seconds: tick / TICK_RATE_HZ, kind, station: this.station, text });
    this.lastNote = `${this.station}${text}`;
  }
}
