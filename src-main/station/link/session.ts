// One link that is up: its conversation, its record, and its figures.
import type { LinkRecord, LinkState } from '../../../src-shared/link.ts';
import { monotonicMs } from '../../dsp/monotonic.ts';
import type { LinkStream } from '../../modes/link/stream.ts';
import type { Unsaved } from '../../store/links.ts';
import type { Clock } from '../clock.ts';
import { Conversation } from './conversation.ts';
import type { LinkLog } from './link-log.ts';
import { Throughput } from './throughput.ts';

export class Session {
  readonly conversation: Conversation;
  readonly record: Unsaved<LinkRecord>;
  private readonly throughput = new Throughput(monotonicMs());

  constructor(
    stream: LinkStream,
    where: Pick<LinkRecord, 'source' | 'dialHz' | 'txDialHz' | 'isCaller'>,
    log: LinkLog,
    clock: Clock,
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
    this.record = record;
    this.conversation = new Conversation(stream);
    log.keepLink(record);
    stream.on('change', () => this.throughput.note(stream.acknowledgedBytes + stream.receivedBytes, monotonicMs()));
    this.conversation.on('item', (item) => log.keepItem(record, item, nowMs()));
    this.conversation.on('close', (error) => {
      log.keepLink(
        Object.assign(record, {
          endMs: nowMs(),
          sentBytes: stream.acknowledgedBytes,
          receivedBytes: stream.receivedBytes,
          error,
        }),
      );
    });
  }

  /** Since a byte last arrived at either end. */
  get idleMs(): number {
    return monotonicMs() - this.throughput.lastMs;
  }

  get figures(): Pick<LinkState, 'isSending' | 'repeats' | 'bitsPerSecond' | 'transfers'> {
    const { stream, open } = this.conversation;
    const bitsPerSecond = this.throughput.bitsPerSecond(monotonicMs());
    const ahead = { rx: 0, tx: 0 };
    const transfers = [...open]
      .filter(({ kind }) => kind === 'file')
      .map(({ direction, text, bytes, doneBytes }) => {
        ahead[direction] += bytes - doneBytes;
        const secondsLeft = bitsPerSecond === 0 ? null : Math.ceil((8 * ahead[direction]) / bitsPerSecond);
        return { direction, name: text, bytes, doneBytes, secondsLeft };
      });
    return { isSending: stream.isSending, repeats: stream.repeats, bitsPerSecond, transfers };
  }
}
