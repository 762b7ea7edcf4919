// Shares the channel of one ALE link with the Link screen's mode: the caller calls in it, and the called station listens.
import { InputError } from '../../../src-shared/errors.ts';
import { monotonicMs } from '../../dsp/monotonic.ts';
import type { LinkDesk } from '../link/link-desk.ts';
import type { AleLine } from './ale-line.ts';

/** A data call that is being answered and has not linked by then keeps the ALE link open no longer. */
const ANSWERING_MS = 60_000;

export class HandOver {
  /** ALE is silent, and its link does not time out. */
  isHeld = false;
  private readonly links: LinkDesk;
  private readonly line: AleLine;
  private isListening = false;
  private hasLinked = false;
  private calledMs: number | null = null;

  constructor(links: LinkDesk, line: AleLine) {
    this.links = links;
    this.line = line;
  }

  /** The data link has come and gone, and the ALE link ends with it. */
  get isOver(): boolean {
    return this.hasLinked && !this.links.isEngaged;
  }

  listen(): void {
    this.line.dial.publish();
    try {
      this.links.listen(true);
      this.isListening = true;
    } catch (error) {
      // A station that has no name in that mode still has its ALE link.
      if (!(error instanceof InputError)) throw error;
    }
  }

  call(to: string): void {
    if (this.links.isEngaged) throw new InputError('The channel has been handed over already');
    if (this.line.waitingCalls > 0 || this.line.hardware.guard.current !== null)
      throw new InputError('ALE is still sending: wait for it first');
    this.line.dial.publish();
    this.links.call(to, false);
    this.tick();
  }

  tick(): void {
    const { links } = this;
    this.calledMs = links.isBeingCalled ? (this.calledMs ?? monotonicMs()) : null;
    const isHeld = links.isEngaged || monotonicMs() < (this.calledMs ?? -Infinity) + ANSWERING_MS;
    if (isHeld !== this.isHeld) this.line.command({ type: 'hold', isHeld });
    this.isHeld = isHeld;
    this.hasLinked ||= isHeld && links.state.phase === 'linked';
  }

  close(reason: string): void {
    if (this.isHeld) {
      this.links.leave(reason);
      this.line.command({ type: 'hold', isHeld: false });
    }
    if (this.isListening) this.links.listen(false);
  }
}
