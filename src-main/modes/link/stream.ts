// The one thing that every ARQ mode offers: a reliable byte stream.
import { Duplex } from 'node:stream';
import type { LinkMode } from '../../../src-shared/link.ts';
import type { LinkEvent, ModemCommand } from './modem.ts';

/** What the modem is given ahead of sending it: enough to fill any mode's next burst. */
const BACKLOG_BYTES = 3000;
/** With more than this unread, the other station is held off. */
const UNREAD_BYTES = 16_384;

export class LinkError extends Error {
  override readonly name = 'LinkError';
}

/**
 * What is read is always an exact prefix of what the other station wrote. `end()` ends the link in both directions,
 * once all that was written has arrived; a link that ends in any other way is an `error`, after the last byte has been
 * read. `destroy()` stops at once. Also emits `change`.
 */
export class LinkStream extends Duplex {
  readonly peer: string;
  readonly mode: LinkMode;
  isSending = false;
  acknowledgedBytes = 0;
  receivedBytes = 0;
  repeats = 0;
  private readonly tell: (command: ModemCommand) => void;
  private writtenBytes = 0;
  private takenBytes = 0;
  private isHeld = false;
  private isDown = false;
  private failure: LinkError | null = null;
  private onRoom: (() => void) | null = null;
  private onDown: (() => void) | null = null;

  constructor(peer: string, mode: LinkMode, tell: (command: ModemCommand) => void) {
    super({ allowHalfOpen: false, readableHighWaterMark: UNREAD_BYTES, writableHighWaterMark: 1 });
    this.peer = peer;
    this.mode = mode;
    this.tell = tell;
  }

  get unacknowledgedBytes(): number {
    return this.writtenBytes - this.acknowledgedBytes;
  }

  /** Not needed for the other station to speak, but quicker. */
  handOver(): void {
    this.tell({ type: 'handOver' });
  }

  takeOver(): void {
    this.tell({ type: 'takeOver' });
  }

  /** From the modem. */
  handle(event: LinkEvent): void {
    if (this.isDown || this.destroyed) return;
    if (event.type === 'data') {
      this.receivedBytes += event.bytes.length;
      if (!this.push(event.bytes)) this.hold(true);
    } else if (event.type === 'progress') {
      ({ takenBytes: this.takenBytes, acknowledgedBytes: this.acknowledgedBytes, repeats: this.repeats } = event);
      this.offerRoom();
    } else if (event.type === 'turn') this.isSending = event.isSending;
    else if (event.type === 'down') this.goDown(event.error);
    this.emit('change');
  }

  override read(size?: number): unknown {
    const chunk: unknown = super.read(size);
    if (this.failure !== null && ((chunk === null && size !== 0) || this.readableLength === 0))
      this.destroy(this.failure);
    return chunk;
  }

  override _read(): void {
    this.hold(false);
  }

  override _write(bytes: Buffer, _encoding: string, done: (error?: Error) => void): void {
    if (this.isDown) {
      this.fail('the link has ended');
      return;
    }
    this.writtenBytes += bytes.length;
    this.onRoom = done;
    this.tell({ type: 'write', bytes: new Uint8Array(bytes) });
    this.offerRoom();
  }

  override _final(done: () => void): void {
    this.onDown = done;
    if (!this.isDown) this.tell({ type: 'end' });
    else if (this.failure === null) done();
  }

  private offerRoom(): void {
    const { onRoom } = this;
    if (this.writtenBytes - this.takenBytes > BACKLOG_BYTES) return;
    this.onRoom = null;
    onRoom?.();
  }

  private hold(isHeld: boolean): void {
    if (isHeld !== this.isHeld && !this.isDown) this.tell({ type: 'hold', isHeld });
    this.isHeld = isHeld;
  }

  private goDown(error: string | null): void {
    this.isDown = true;
    const isAllSent = this.acknowledgedBytes === this.writtenBytes && this.writableLength === 0;
    if (error !== null || !isAllSent) this.fail(error ?? 'the other station ended the link before all was sent');
    else {
      this.push(null);
      this.onDown?.();
    }
  }

  /** Destroying it would throw away bytes that the other station has been told are here. */
  private fail(reason: string): void {
    this.failure ??= new LinkError(reason);
    if (this.readableLength === 0) this.destroy(this.failure);
  }
}
