// Writes down what the controller reports.
import type { AleCallStatus, AleEntry } from '../../../src-shared/ale-desk.ts';
import { LOST } from '../../../src-shared/ale.ts';
import type { Source } from '../../../src-shared/station-state.ts';
import type { ControllerEvent } from '../../modes/ale/controller-thread.ts';
import { formatFrame } from '../../modes/ale/frame-text.ts';
import type { AleLink, CallRequest, UnlinkReason } from '../../modes/ale/protocol/state.ts';
import { AleStore, cancelWaitingCalls } from '../../store/ale.ts';
import type { DeskHost } from '../desk.ts';
import { WriteQueue } from '../write-queue.ts';

const ENDINGS: Record<UnlinkReason, string> = {
  ended: 'we ended it',
  endedByPeer: 'the other station ended it',
  idle: 'it was idle',
};

export type FinishCall = (status: AleCallStatus, channelHz: number | null) => void;

export const nameOf = ({ peers, called }: AleLink): string => peers.join(', ') || called;

export class AleLog {
  revision = 0;
  readonly queue = new WriteQueue('ALE calls and messages', () => this.revision++);
  private readonly host: DeskHost;

  constructor(host: DeskHost) {
    this.host = host;
    this.queue.write(() => cancelWaitingCalls(host.database));
  }

  storeFor(source: Source): AleStore {
    return new AleStore(this.host.database, source);
  }

  beginCall(source: Source, from: string, { to, amd = '' }: Omit<CallRequest, 'id'>): FinishCall {
    const row = this.add(source, { kind: 'call', from, to, channelHz: null, text: amd, status: 'waiting' });
    return (status, channelHz) => this.queue.write(() => this.storeFor(source).finishCall(row.id, status, channelHz));
  }

  endLink(source: Source, link: AleLink, reason: string): void {
    this.noteLink(source, link, `The link with ${nameOf(link)} is over: ${reason}`);
  }

  keep(source: Source, event: ControllerEvent): void {
    if (event.type === 'linked') this.noteLink(source, event.link, `Linked with ${nameOf(event.link)}`);
    else if (event.type === 'unlinked') this.endLink(source, event.link, ENDINGS[event.reason]);
    else if (event.type === 'lqa') {
      // The controller's clock counts samples, and falls behind when some are lost.
      const quality = { ...event.quality, atMs: this.nowMs };
      this.queue.write(() => this.storeFor(source).saveQuality(quality));
    } else if (event.type === 'heard') {
      const { frame, channelHz } = event;
      const parties = { from: frame.conclusion?.address ?? frame.from, to: frame.to[0] ?? null };
      this.add(source, { kind: 'frame', ...parties, channelHz, text: formatFrame(frame), status: 'heard' });
    } else if (event.type === 'message') {
      const { from, to, channelHz, message } = event;
      const { kind, text } = message;
      const isIntact = message.kind === 'dtm' ? message.isIntact : !text.includes(LOST);
      this.add(source, { kind, from, to, channelHz, text, status: isIntact ? 'heard' : 'damaged' });
      this.host.emit({ type: 'notice', text: `ALE message from ${from ?? 'an unknown station'}`, isNews: true });
    }
  }

  private get nowMs(): number {
    return Math.round(this.host.clock.nowMs());
  }

  private noteLink(source: Source, { channelHz }: AleLink, text: string): void {
    this.add(source, { kind: 'link', from: null, to: null, channelHz, text, status: 'heard' });
  }

  /** The row has its id by the time of any later write. */
  private add(source: Source, entry: Omit<AleEntry, 'id' | 'utcMs'>): { id: number } {
    const [row, utcMs] = [{ id: 0 }, this.nowMs];
    this.queue.write(() => (row.id = this.storeFor(source).add({ ...entry, utcMs })));
    return row;
  }
}
