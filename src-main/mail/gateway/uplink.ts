// Passes a gateway's outbound mail to the internet, and tries again while that is down.
import { messageOf } from '../../../src-shared/errors.ts';
import { DAY_MS } from '../../../src-shared/time.ts';
import { PRIORITIES } from '../../store/mail/parcels.ts';
import type { Outbound } from '../../store/mail/uplink-queue.ts';
import { sendOut } from '../internet/outgoing.ts';
import type { PostOffice } from './post-office.ts';

export interface UplinkOptions {
  relay?: string;
  /** The first wait. Each is twice the last, up to 30 times this; an urgent mail's stays the same. */
  retryMs: number;
  log(line: string): void;
}

const AT_ONCE = 4;
const LONGEST_WAIT = 30;
/** RFC 5321 §4.5.4.1. */
const GIVE_UP_MS = 5 * DAY_MS;

export class Uplink {
  private readonly office: PostOffice;
  private readonly options: UplinkOptions;
  private readonly running = new Map<number, Promise<void>>();
  private readonly stopping = new AbortController();
  private readonly timer: NodeJS.Timeout;

  constructor(office: PostOffice, options: UplinkOptions) {
    this.office = office;
    this.options = options;
    office.outbound.makeAllDue();
    office.on('outbound', () => this.work());
    this.timer = setInterval(() => this.work(), options.retryMs / 4);
    this.work();
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    this.stopping.abort();
    await Promise.all(this.running.values());
  }

  private work(): void {
    if (this.stopping.signal.aborted) return;
    const due = this.office.outbound.due(Date.now(), AT_ONCE).filter(({ id }) => !this.running.has(id));
    for (const mail of due.slice(0, AT_ONCE - this.running.size)) {
      const release = (): void => {
        this.running.delete(mail.id);
        this.work();
      };
      const attempt = this.attempt(mail).then(release, (error: unknown) => {
        this.options.log(`What became of mail ${mail.id} could not be written down: ${messageOf(error)}`);
        // It is still due, and would be sent again and again.
        setTimeout(release, LONGEST_WAIT * this.options.retryMs).unref();
      });
      this.running.set(mail.id, attempt);
    }
  }

  private async attempt({ id, from, to, queuedMs, tries, priority }: Outbound): Promise<void> {
    const { office, options } = this;
    const letter = { from, to, raw: office.outbound.raw(id) };
    const deliveries = await sendOut(letter, {
      relay: options.relay,
      domain: office.domain,
      signal: this.stopping.signal,
    });
    const isOverdue = Date.now() > queuedMs + GIVE_UP_MS && !this.stopping.signal.aborted;
    const later = deliveries.filter(({ outcome }) => outcome === 'later' && !isOverdue);
    const failed = deliveries.filter((delivery) => delivery.outcome !== 'delivered' && !later.includes(delivery));
    const bounce = await office.bounce(letter, failed);
    const waitMs = options.retryMs * (priority < PRIORITIES.normal ? 1 : Math.min(2 ** tries, LONGEST_WAIT));
    office.database
      .transaction(() => {
        if (later.length === 0) office.outbound.remove(id);
        else
          office.outbound.postpone(
            id,
            later.map(({ address }) => address),
            Date.now() + waitMs,
            later[0]!.reason,
          );
        bounce();
      })
      .immediate();
    for (const { address, outcome, reason } of deliveries)
      options.log(`Mail ${id} to ${address}: ${outcome}${outcome === 'delivered' ? '' : ` (${reason})`}`);
  }
}
