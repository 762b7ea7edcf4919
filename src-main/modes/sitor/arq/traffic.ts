// Mode A's rules once two stations are in phase: repetition, changeover, answerback and the end. It knows nothing of
// time or audio: each cycle it is told what was heard, and asked what to send.
import { WRU } from '../../../../src-shared/telex.ts';
import type { LinkEvent, ModemCommand } from '../../link/modem.ts';
import { BETA, CS1, CS2, CS3, Printer, RQ } from '../code.ts';
import { END_BLOCK, IDLE_BLOCK, isBlock, OVER_BLOCK, REPEAT_BLOCK, type Heard } from './blocks.ts';
import { Outbox } from './outbox.ts';

/**
 * The ISS is `sending`, or `yielding` once it has been asked for the turn. The IRS is `receiving`, or `breaking` while
 * it asks for the turn.
 */
type Role = 'sending' | 'yielding' | 'receiving' | 'breaking';

/** The end is sent so many times at most, and the IRS stays to acknowledge as many. */
const END_CYCLES = 4;
/** With text waiting, the IRS breaks in after this many idle blocks. */
const IDLE_BLOCKS = 2;

export class Traffic {
  /** Cycles of unbroken repetition. */
  stalledCycles = 0;
  private readonly isMaster: boolean;
  private readonly answerback: string;
  private readonly emit: (event: LinkEvent) => void;
  private readonly outbox = new Outbox();
  private readonly printer = new Printer();
  private role: Role;
  /** As ISS: the block that is not yet acknowledged, and the control signal that asked for it. */
  private block: { words: number[]; takenBytes: number } | null = null;
  private askedBy: number | null = null;
  /** As ISS: what goes instead of a block. */
  private request: number[] | null = null;
  /** As IRS: the control signal for the next block. */
  private asks = CS1;
  /** Rephasing has put us on the wrong side, and our old one is to be taken up where it was left. */
  private isResuming = false;
  private idleBlocks = 0;
  /** A plus sign may open a changeover, so it is held back until the next word. */
  private plus: 'held' | 'printed' | null = null;
  private wants = { turn: false, end: false, pause: false };
  private totals = { acknowledgedBytes: 0, repeats: 0 };
  private endCycles: number | null = null;
  private isSilent = false;

  constructor(isMaster: boolean, answerback: string, emit: (event: LinkEvent) => void) {
    this.isMaster = isMaster;
    this.answerback = answerback;
    this.emit = emit;
    this.role = isMaster ? 'sending' : 'receiving';
  }

  /** The control signals that may come next, or undefined if a block is to come. */
  get expected(): number[] | undefined {
    return this.role === 'sending' ? [CS1, CS2, CS3] : this.role === 'yielding' ? [CS3, RQ] : undefined;
  }

  get isOver(): boolean {
    return this.endCycles !== null && this.endCycles >= END_CYCLES;
  }

  command(command: ModemCommand): void {
    if (command.type === 'write') this.outbox.write(command.bytes);
    else if (command.type === 'hold') this.wants.pause = command.isHeld;
    else if (command.type === 'end') this.wants.end = true;
    else if (command.type === 'takeOver') this.wants.turn = this.role !== 'sending';
    else if (this.role === 'sending') this.outbox.handOver();
  }

  /** Rephasing leaves the master as ISS. If the slave was, it takes the turn back, and no block number changes. */
  resume(): void {
    const wasSending = this.role === 'sending';
    this.stalledCycles = 0;
    if (this.isMaster) {
      this.isResuming ||= this.role === 'receiving' || this.role === 'breaking';
      this.role = 'sending';
    } else if (wasSending) this.role = 'breaking';
    else if (this.role === 'yielding') this.beginReceiving();
  }

  hear(heard: Heard): void {
    const [word = null] = heard;
    this.stalledCycles++;
    if (this.endCycles !== null) this.endCycles++;
    if (this.role === 'sending') this.hearControl(word);
    else if (this.role === 'receiving') this.hearBlock(heard);
    else if (this.role === 'yielding' && word === RQ) this.beginReceiving();
    else if (this.role === 'breaking' && isBlock(heard, OVER_BLOCK)) {
      [this.role, this.request, this.wants.turn, this.stalledCycles] = [
        'sending',
        this.isMaster ? [RQ] : REPEAT_BLOCK,
        false,
        0,
      ];
      this.emit({ type: 'turn', isSending: true });
    }
    this.emit({ type: 'progress', takenBytes: this.outbox.takenBytes, ...this.totals });
  }

  speak(): number[] {
    if (this.role === 'yielding') return OVER_BLOCK;
    if (this.role !== 'sending') return this.isSilent ? [] : [this.role === 'breaking' ? CS3 : this.asks];
    if (this.endCycles !== null) return END_BLOCK;
    if (this.request !== null) return this.request;
    if (this.block === null && this.wants.end && this.outbox.isEmpty) this.endCycles = 0;
    this.block ??= {
      words: this.endCycles === null ? this.outbox.nextBlock() : END_BLOCK,
      takenBytes: this.outbox.takenBytes,
    };
    return this.block.words;
  }

  private hearControl(word: number | null): void {
    const isControl = word === CS1 || word === CS2 || word === CS3;
    this.request = isControl ? null : REPEAT_BLOCK;
    if (!isControl || (word === this.askedBy && this.block !== null)) {
      this.totals.repeats++;
      return;
    }
    // CS3 comes only after a good block, so it acknowledges too.
    if (this.block !== null) this.totals.acknowledgedBytes = this.block.takenBytes;
    [this.block, this.askedBy, this.stalledCycles] = [null, word, 0];
    if (this.endCycles !== null) this.endCycles = END_CYCLES;
    else if (word === CS3) this.role = 'yielding';
    else if (this.isResuming) {
      this.isResuming = false;
      this.emit({ type: 'turn', isSending: true });
    }
  }

  private beginReceiving(): void {
    [this.role, this.idleBlocks, this.stalledCycles] = ['receiving', 0, 0];
    if (this.isResuming) return;
    this.asks = CS1;
    this.outbox.endTurn();
    this.emit({ type: 'turn', isSending: false });
  }

  private hearBlock(heard: Heard): void {
    const words = heard.filter((word) => word !== null);
    if (this.endCycles !== null) {
      this.isSilent = words.length === 0;
      return;
    }
    if (words.length < heard.length || words.includes(RQ) || isBlock(heard, OVER_BLOCK) || this.wants.pause) {
      this.totals.repeats++;
      return;
    }
    [this.asks, this.stalledCycles, this.isResuming] = [this.asks === CS1 ? CS2 : CS1, 0, false];
    this.idleBlocks = isBlock(heard, IDLE_BLOCK) ? this.idleBlocks + 1 : 0;
    if (isBlock(heard, END_BLOCK)) this.endCycles = 0;
    const text = words.map((word) => this.print(word)).join('');
    if (text !== '') this.emit({ type: 'data', bytes: Buffer.from(text, 'latin1') });
    if (text.includes(WRU)) {
      this.outbox.answerBack(this.answerback);
      this.wants.turn = true;
    }
    const hasReason = this.idleBlocks >= IDLE_BLOCKS && (this.wants.end || !this.outbox.isEmpty);
    if ((this.wants.turn || hasReason) && this.plus !== 'held' && this.endCycles === null) {
      this.role = 'breaking';
      this.plus = null;
    }
  }

  private print(word: number): string {
    const character = this.printer.print(word);
    const { plus } = this;
    // A person at a keyboard leaves idle signals between the two signs.
    this.plus = character === '+' ? 'held' : word === BETA && plus !== null ? 'printed' : null;
    if (plus !== null && character === '?') {
      this.wants.turn = true;
      return plus === 'held' ? '' : character;
    }
    return (plus === 'held' ? '+' : '') + (character === '+' ? '' : character);
  }
}
