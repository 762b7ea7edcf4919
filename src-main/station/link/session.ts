// One link that is up: its conversation, its record, and its figures.
import { finished } from 'node:stream';
import type { LinkRecord, LinkState } from '../../../src-shared/link.ts';
import { monotonicMs } from '../../dsp/monotonic.ts';
import { LinkError, type LinkStream } from '../../modes/link/stream.ts';
import type { Unsaved } from '../../store/links.ts';
import type { Clock } from '../clock.ts';
import { Conversation } from './conversation.ts';
import type { LinkLog } from './link-log.ts';
import { Throughput } from './throughput.ts';

export class Session {
  readonly stream: LinkStream;
  /** Null when the stream is someone else's, such as the mail's. */
  readonly conversation: Conversation | null;
  readonly record: Unsaved<LinkRecord>;
  private readonly throughput = new Throughput(monotonicMs());
  private finish: ((error: string | null) => void) | null;

  constructor(
    stream: LinkStream,
    { isChat, ...where }: Pick<LinkRecord, 'source' | 'dialHz' | 'txDialHz' | 'isCaller'> & { isChat: boolean },
    log: LinkLog,
    clock: Clock,
    onClose: (error: string | null) => void,
  ) {
    const nowMs = (): number => Math.round(clock.nowMs());
    const { mode, peer } = stream;
    const record = {
      id: null,
      ...where,
      mode,
      peer,
      startMs: nowMs(),
      endMs: null,
      sentBytes: 0,
      receivedBytes: 0,
      error: null,
    };
    this.stream = stream;
    this.record = record;
    this.conversation = isChat ? new Conversation(stream) : null;
    this.finish = (error): void => {
      this.finish = null;
      // It unkeys, which comes before any writing.
      onClose(error);
      const totals = { sentBytes: stream.acknowledgedBytes, receivedBytes: stream.receivedBytes };
      log.keepLink(Object.assign(record, { endMs: nowMs(), ...totals, error }));
    };
    log.keepLink(record);
    stream.on('change', () => this.throughput.note(stream.acknowledgedBytes + stream.receivedBytes, monotonicMs()));
    this.conversation?.on('item', (item) => log.keepItem(record, item, nowMs()));
    this.conversation?.on('close', (error) => this.finish?.(error));
    if (!isChat) finished(stream, () => this.finish?.(stream.errored?.message ?? null));
  }

  get isEnding(): boolean {
    return this.conversation?.isEnding ?? this.stream.writableEnded;
  }

  /** Once all that is waiting has been sent. */
  end(): void {
    (this.conversation ?? this.stream).end();
  }

  /** At once. */
  close(reason: string): void {
    if (this.conversation !== null) return this.conversation.close(reason);
    this.stream.destroy(new LinkError(reason));
    return this.finish?.(reason);
  }

  /** Since a byte last arrived at either end. */
  get idleMs(): number {
    return monotonicMs() - this.throughput.lastMs;
  }

  get figures(): Pick<LinkState, 'isSending' | 'repeats' | 'bitsPerSecond' | 'transfers'> {
    const { stream } = this;
    const bitsPerSecond = this.throughput.bitsPerSecond(monotonicMs());
    const ahead = { rx: 0, tx: 0 };
    const transfers = [...(this.conversation?.open ?? [])]
      .filter(({ kind }) => kind === 'file')
      .map(({ direction, text, bytes, doneBytes }) => {
        ahead[direction] += bytes - doneBytes;
        const secondsLeft = bitsPerSecond === 0 ? null : Math.ceil((8 * ahead[direction]) / bitsPerSecond);
        return { direction, name: text, bytes, doneBytes, secondsLeft };
      });
    return { isSending: stream.isSending, repeats: stream.repeats, bitsPerSecond, transfers };
  }
}
