// The PTT, one command at a time. An unkey that fails is tried again until it works, with an alarm meanwhile.
import { messageOf, within } from '../../src-shared/errors.ts';
import type { Ptt } from '../rig/rig.ts';

const COMMAND_TIMEOUT_MS = 700;
const RETRY_MS = 250;
/** A radio may be given longer than this to answer, but the operator is not kept waiting for it. */
const ALARM_MS = 900;

const alarmFor = (cause: string): string =>
  `The radio may still be keyed (${cause}). Check it now, and switch it off if it is.`;

export class KeyLine {
  /** Set while the radio may be keyed against our will. */
  alarm: string | null = null;
  private readonly ptt: Ptt;
  private readonly onChange: () => void;
  private queue: Promise<unknown> = Promise.resolve();
  private retry: NodeJS.Timeout | undefined;
  private isClosed = false;

  constructor(ptt: Ptt, onChange: () => void) {
    this.ptt = ptt;
    this.onChange = onChange;
  }

  key(shiftHz = 0): Promise<void> {
    return this.send(true, shiftHz);
  }

  /** Resolves after one attempt, whatever came of it. */
  async unkey(): Promise<void> {
    clearTimeout(this.retry);
    const overdue = setTimeout(() => this.setAlarm(this.alarm ?? alarmFor('it has not answered yet')), ALARM_MS);
    const alarm = await this.send(false).then(
      () => null,
      (error: unknown) => alarmFor(messageOf(error)),
    );
    clearTimeout(overdue);
    clearTimeout(this.retry);
    if (alarm !== null && !this.isClosed) this.retry = setTimeout(() => void this.unkey(), RETRY_MS);
    this.setAlarm(alarm);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.retry);
    await this.queue;
  }

  private setAlarm(alarm: string | null): void {
    if (alarm === this.alarm) return;
    this.alarm = alarm;
    this.onChange();
  }

  private send(isKeyed: boolean, shiftHz = 0): Promise<void> {
    const sent = this.queue.then(() => {
      const command = this.ptt.set(isKeyed, shiftHz);
      return within(this.ptt.timeoutMs ?? COMMAND_TIMEOUT_MS, 'PTT does not answer', command).catch(
        (error: unknown) => {
          // A key command that has timed out can still take effect, after the unkey that follows it.
          if (isKeyed) command.then(() => this.unkey()).catch(() => {});
          throw error;
        },
      );
    });
    this.queue = sent.catch(() => {});
    return sent;
  }
}
