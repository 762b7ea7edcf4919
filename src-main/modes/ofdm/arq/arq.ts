// The ARQ of M.1798 §3, "OFDM operation", with no knowledge of time or sound: frames and words in, and out.
import type { LinkEvent, ModemCommand } from '../../link/modem.ts';
import type { Block } from '../block.ts';
import { END_ACKS_NEEDED, MAX_BLK_ERR, MAX_OFDM_LINK } from '../choices.ts';
import { CARRIERS, type Profile, type Word } from '../protocol.ts';
import { Inbox } from './inbox.ts';
import { Outbox } from './outbox.ts';

/**
 * `taking` sends FORCED_OVER until the other station answers with a short burst. `yielded` sends those short bursts
 * until it hears a long one, and takes no notice of short ones, so that the two can never both be sending.
 */
export type Role = 'sending' | 'receiving' | 'taking' | 'yielded';

/** "END": the END_ACK is repeated twice after the last END. */
const LINGERING_CYCLES = 2;
const GAP = 'a block was lost for good, so the data would have had a gap';

export class Arq {
  role: Role;
  isDown = false;
  private readonly profile: Profile;
  private readonly emit: (event: LinkEvent) => void;
  private readonly outbox: Outbox;
  private readonly inbox = new Inbox();
  /** Known to the master from the start, and to the slave from MYCALL. */
  private readonly called: string | null;
  private isUp = false;
  private isHeld = false;
  private over: 'wanted' | 'issued' | null = null;
  private end: 'wanted' | 'issued' | 'received' | null = null;
  /** What this cycle's long burst has brought so far. */
  private heard = { isAnything: false, isNews: false };
  private failedCycles = 0;
  private stalledCycles = 0;

  constructor(profile: Profile, me: string, to: string | null, emit: (event: LinkEvent) => void) {
    this.profile = profile;
    this.emit = emit;
    this.called = to;
    this.outbox = new Outbox(profile.dataBytes);
    this.role = to === null ? 'receiving' : 'sending';
    if (to !== null) this.outbox.add({ type: 'myCall', selcal: me });
  }

  command(command: ModemCommand): void {
    if (command.type === 'write') this.outbox.queue.add(command.bytes);
    else if (command.type === 'hold') this.isHeld = command.isHeld;
    else if (command.type === 'end') this.end ??= 'wanted';
    else if (command.type === 'handOver' && this.role === 'sending') this.over ??= 'wanted';
    else if (command.type === 'takeOver' && this.role === 'receiving') this.role = 'taking';
  }

  /** The next frame of our long burst in that cycle. */
  nextFrame(cycle: number): Block[] {
    const { outbox } = this;
    const isFree = this.isUp && this.role === 'sending' && this.over !== 'issued' && this.end !== 'issued';
    // END waits for every ACK, because an END_ACK does not say whether it answers END or breaks the link off.
    if (isFree && this.end === 'wanted' && outbox.isEmpty) {
      outbox.add({ type: 'receipt', lastSequence: this.inbox.lastInOrder });
      outbox.add({ type: 'end' });
      this.end = 'issued';
    } else if (isFree && this.over === 'wanted' && outbox.queue.length === 0 && outbox.hasRoom) {
      outbox.add({ type: 'over' });
      this.over = 'issued';
    }
    const takesData = isFree && this.over !== 'issued' && this.end !== 'issued';
    const frame = outbox.nextFrame(cycle, takesData, takesData && this.end === null);
    this.reportProgress();
    return frame;
  }

  /** The response to that cycle's long burst; none if it was not heard. This ends the cycle. */
  hearResponse(cycle: number, words: readonly Word[]): void {
    const acknowledged = words.map((word) => word === 'ack' || word === 'forcedOver');
    this.outbox.settle(cycle, acknowledged);
    this.reportProgress();
    if (acknowledged.includes(true) && this.called !== null) this.comeUp(this.called);
    if (words.filter((word) => word === 'endAck').length >= END_ACKS_NEEDED) this.finish();
    else if (words.includes('forcedOver') && this.role === 'sending' && this.end !== 'issued') this.turn('yielded');
    this.countCycle(acknowledged.includes(true));
  }

  /** A frame of the other station's long burst. Says which blocks are to be acknowledged. */
  hearFrame(blocks: readonly (Block | null)[]): boolean[] {
    const verdicts = blocks.map((block) => block !== null && this.hearBlock(block));
    if (this.role === 'yielded' && this.heard.isAnything) this.role = 'receiving';
    const isOtherIdle = blocks.some((block) => block?.sequence === 0) && !this.inbox.hasGap;
    const hasWork = !this.outbox.isEmpty || this.end === 'wanted';
    if (this.role === 'receiving' && this.isUp && isOtherIdle && hasWork) this.role = 'taking';
    return verdicts;
  }

  /** The words for a frame; with no verdicts, it was not heard in time. */
  wordsFor(verdicts: readonly boolean[] = []): Word[] {
    const good = this.role === 'taking' ? 'forcedOver' : 'ack';
    return Array.from({ length: CARRIERS }, (_, carrier) =>
      this.end === 'received' ? 'endAck' : verdicts[carrier] === true ? good : 'nak',
    );
  }

  /** The other station's long burst is over, or has not come. */
  endBurst(): void {
    const { isAnything, isNews } = this.heard;
    this.heard = { isAnything: false, isNews: false };
    // A station sends its oldest block in every burst. If ours never comes, it has taken a NAK for an ACK.
    if (isNews || !this.inbox.hasGap) this.stalledCycles = 0;
    else if (isAnything && ++this.stalledCycles >= MAX_BLK_ERR) this.goDown(GAP);
    this.countCycle(isAnything);
  }

  /** A short burst has come where a long one was due: the other station has given way. This ends the cycle. */
  hearYield(): void {
    if (this.role === 'yielded' || this.end === 'received' || !this.isUp) this.countCycle(false);
    else this.turn('sending');
  }

  private hearBlock(block: Block): boolean {
    this.heard.isAnything = true;
    if (block.sequence === 0 || this.end === 'received') return true;
    const standing = this.inbox.classify(block);
    if (standing !== 'new') return standing === 'known';
    this.heard.isNews = true;
    // "Flow control".
    if (this.isHeld) return false;
    for (const next of this.inbox.add(block)) this.deliver(next);
    return true;
  }

  private deliver(block: Block): void {
    if (this.isDown || this.end === 'received') return;
    this.comeUp(block.type === 'myCall' ? block.selcal : '');
    if (block.type === 'data' && block.bytes.length > 0) this.emit({ type: 'data', bytes: block.bytes });
    else if (block.type === 'over') this.role = 'taking';
    else if (block.type === 'end') this.end = 'received';
    else if (block.type === 'receipt' && !this.outbox.confirm(block.lastSequence)) this.goDown(GAP);
    if (block.type === 'receipt') this.reportProgress();
  }

  private turn(role: 'sending' | 'yielded'): void {
    this.role = role;
    this.over = null;
    this.failedCycles = 0;
    this.emit({ type: 'turn', isSending: role === 'sending' });
  }

  private countCycle(isGood: boolean): void {
    this.failedCycles = isGood ? 0 : this.failedCycles + 1;
    if (this.end === 'received' && this.failedCycles > LINGERING_CYCLES) this.finish();
    else if (!this.isUp && this.failedCycles >= MAX_OFDM_LINK)
      this.goDown('the call was answered, but OFDM does not get through');
    else if (this.failedCycles >= MAX_BLK_ERR) this.goDown(`nothing got through for ${MAX_BLK_ERR} cycles`);
  }

  private comeUp(peer: string): void {
    if (this.isUp) return;
    this.isUp = true;
    this.emit({ type: 'up', peer, mode: this.profile.mode });
    this.emit({ type: 'turn', isSending: this.role === 'sending' });
  }

  private reportProgress(): void {
    const { takenBytes, acknowledgedBytes, repeats } = this.outbox;
    if (this.isUp && !this.isDown) this.emit({ type: 'progress', takenBytes, acknowledgedBytes, repeats });
  }

  private finish(): void {
    const { unsentBytes } = this.outbox;
    if (this.end === 'issued') this.goDown(this.inbox.hasGap ? GAP : null);
    else if (unsentBytes > 0) this.goDown(`the other station ended the link with ${unsentBytes} bytes still to send`);
    else this.goDown(this.end === 'received' ? null : 'the other station broke the link off');
  }

  /** After an error it falls silent: an END_ACK would tell the other station that all was well. */
  private goDown(error: string | null): void {
    if (this.isDown) return;
    this.isDown = true;
    this.emit({ type: 'down', error });
  }
}
