// Sends spots to PSK Reporter, at the rate that the service asks for.
import { randomInt } from 'node:crypto';
import manifest from '../../package.json' with { type: 'json' };
import type { Address } from '../../src-shared/address.ts';
import { bandNameAt } from '../../src-shared/bands.ts';
import { homeCall } from '../../src-shared/callsign.ts';
import type { Line } from '../../src-shared/station-state.ts';
import { monotonicMs } from '../dsp/monotonic.ts';
import { DatagramLink } from './datagram-link.ts';
import { spotPacket, type Receiver, type Spot } from './ipfix.ts';

/** Timed from our own start, with jitter, so that the world's stations do not all report at once. */
const PACKET_MS = 5 * 60_000;
const JITTER_MS = 30_000;
const MAX_PACKET_BYTES = 1400;
/** A call is reported again after this long, or sooner if its band, mode or grid is new; but never within 5 minutes. */
const SAME_SPOT_MS = 20 * 60_000;
const SAME_CALL_MS = 5 * 60_000;
const FIRST_TEMPLATE_PACKETS = 3;
const TEMPLATE_MS = 3_600_000;

export class PskReporter {
  readonly link: DatagramLink;
  private readonly receiver: Receiver;
  private readonly randomId = randomInt(2 ** 32);
  private readonly reported = new Map<string, { atMs: number; details: string }>();
  private waiting: Spot[] = [];
  private sequence = 0;
  private packets = 0;
  private templatesSentMs = -Infinity;
  private timer: NodeJS.Timeout | undefined;

  constructor(address: Address, receiver: Omit<Receiver, 'software'>) {
    this.link = new DatagramLink(address);
    this.receiver = { ...receiver, software: `Sparks ${manifest.version}` };
    this.schedule();
  }

  /** Only what was surely heard on the air, in a CQ or with a locator. */
  consider(line: Line): void {
    const [exchange] = line.exchanges;
    if (line.source !== 'air' || line.direction !== 'rx' || line.isDoubtful || exchange === undefined) return;
    const { from: call, content } = exchange;
    const grid = ('grid' in content ? content.grid : null) ?? '';
    if (call === null || homeCall(call) === homeCall(this.receiver.call) || (content.kind !== 'cq' && grid === ''))
      return;

    const spot = {
      call,
      grid,
      frequencyHz: line.dialHz + line.offsetHz,
      snrDb: line.snrDb,
      mode: line.mode.toUpperCase(),
      slotMs: line.slotMs,
    };
    const [atMs, details, last] = [
      monotonicMs(),
      `${bandNameAt(spot.frequencyHz)} ${spot.mode} ${grid}`,
      this.reported.get(call),
    ];
    if (last !== undefined && atMs - last.atMs < (last.details === details ? SAME_SPOT_MS : SAME_CALL_MS)) return;
    this.reported.set(call, { atMs, details });
    if (this.packet([...this.waiting, spot], true).length > MAX_PACKET_BYTES) this.flush();
    this.waiting.push(spot);
  }

  /** Spots that are still waiting are dropped: to send them now would break the rate, or the operator's wish to stop. */
  close(): Promise<void> {
    clearTimeout(this.timer);
    return this.link.close();
  }

  private schedule(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.flush(), PACKET_MS + randomInt(JITTER_MS));
  }

  private packet(spots: readonly Spot[], hasTemplates: boolean): Buffer {
    return spotPacket(
      { utcMs: Date.now(), sequence: this.sequence, randomId: this.randomId, hasTemplates },
      this.receiver,
      spots,
    );
  }

  private flush(): void {
    const nowMs = monotonicMs();
    this.schedule();
    for (const [call, { atMs }] of this.reported) if (nowMs - atMs > SAME_SPOT_MS) this.reported.delete(call);
    if (this.waiting.length === 0) return;
    const hasTemplates = this.packets++ < FIRST_TEMPLATE_PACKETS || nowMs - this.templatesSentMs >= TEMPLATE_MS;
    if (hasTemplates) this.templatesSentMs = nowMs;
    this.link.send(this.packet(this.waiting, hasTemplates));
    this.sequence += this.waiting.length;
    this.waiting = [];
  }
}
