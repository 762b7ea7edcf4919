// Writes what STT hears and sends. What cannot be written is kept, with an alarm, and tried again.
import { messageOf } from '../../../src-shared/errors.ts';
import type { Problem } from '../../../src-shared/station-state.ts';
import type { Database } from '../../store/database.ts';

export class SttLog {
  problem: Problem | null = null;
  revision = 0;
  private readonly database: Database;
  private writes: (() => void)[] = [];

  constructor(database: Database) {
    this.database = database;
  }

  write(work: () => void): void {
    this.writes.push(work);
    if (this.problem === null) this.flush();
  }

  flush(): void {
    if (this.writes.length === 0) return;
    try {
      this.database.transaction(() => this.writes.forEach((work) => work()))();
      this.writes = [];
      this.problem = null;
      this.revision++;
    } catch (error) {
      const text = `STT's messages and telemetry are not saved yet (${messageOf(error)}); Sparks keeps trying.`;
      this.problem = { level: 'alarm', text };
    }
  }
}
