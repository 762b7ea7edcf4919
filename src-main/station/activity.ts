// What a page shows of the recent past, kept here so that a reloaded page loses nothing.
import type { StationEvent } from '../../src-shared/api.ts';
import {
  KEPT_LINES,
  KEPT_ROWS,
  KEPT_TRACE_ENTRIES,
  type Line,
  type TraceEntry,
  type WaterfallRow,
} from '../../src-shared/station-state.ts';

function keep<T>(list: T[], item: T, most: number): void {
  if (list.push(item) > most) list.shift();
}

export class Activity {
  readonly lines: Line[] = [];
  readonly trace: TraceEntry[] = [];
  readonly waterfall: WaterfallRow[] = [];
  nextLineId = 1;
  private readonly emit: (event: StationEvent) => void;

  constructor(emit: (event: StationEvent) => void) {
    this.emit = emit;
  }

  addLine(fields: Omit<Line, 'id'>): Line {
    const { offsetHz, snrDb, dtSeconds } = fields;
    const rounded = {
      offsetHz: Math.round(offsetHz),
      snrDb: Math.round(snrDb),
      dtSeconds: Number(dtSeconds.toFixed(2)),
    };
    const line = { ...fields, ...rounded, id: this.nextLineId++ };
    keep(this.lines, line, KEPT_LINES);
    this.emit({ type: 'line', line });
    return line;
  }

  addTrace(entry: TraceEntry): void {
    keep(this.trace, entry, KEPT_TRACE_ENTRIES);
    this.emit({ type: 'trace', entry });
  }

  addRow(row: WaterfallRow): void {
    keep(this.waterfall, row, KEPT_ROWS);
    this.emit({ type: 'waterfall', row });
  }

  erase(): void {
    this.lines.length = 0;
    this.emit({ type: 'erased' });
  }
}
