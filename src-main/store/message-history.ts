import type { Line } from '../../src-shared/station-state.ts';
import type { Database } from './database.ts';

export function saveLines(database: Database, lines: readonly Line[]): void {
  const insert = database.prepare(`
    INSERT INTO messages (slot_ms, direction, source, mode, dial_hz, offset_hz, snr_db, dt_seconds, text, a_priori, is_doubtful)
    VALUES (@slotMs, @direction, @source, @mode, @dialHz, @offsetHz, @snrDb, @dtSeconds, @text, @aPriori, @isDoubtful)`);
  database.transaction(() => {
    for (const line of lines) insert.run({ ...line, isDoubtful: Number(line.isDoubtful) });
  })();
}
