// Writes to the database in order. What cannot be written is kept, with an alarm, and tried again.
import { messageOf } from '../../src-shared/errors.ts';
import type { Problem } from '../../src-shared/station-state.ts';

export class WriteQueue {
  problem: Problem | null = null;
  private readonly what: string;
  private readonly onChange: () => void;
  private readonly writes: (() => void)[] = [];

  /** `what` is plural, and begins a sentence. */
  constructor(what: string, onChange: () => void) {
    this.what = what;
    this.onChange = onChange;
  }

  write(work: () => void): void {
    this.writes.push(work);
    if (this.problem === null) this.flush();
  }

  /** One commit for each write. */
  flush(): void {
    const waiting = this.writes.length;
    try {
      for (; this.writes.length > 0; this.writes.shift()) this.writes[0]!();
      this.problem = null;
    } catch (error) {
      this.problem = {
        level: 'alarm',
        text: `${this.what} are not saved yet (${messageOf(error)}); Sparks keeps trying.`,
      };
    }
    if (this.writes.length < waiting) this.onChange();
  }
}
