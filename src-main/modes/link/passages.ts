// Joins what a listener hears from one station into passages, broken at pauses, gaps and control messages.
import type { Overheard } from './modem.ts';

/** Longer than a cycle of any mode, and shorter than two changeovers. */
const PAUSE_SECONDS = 4.5;

export class Passages {
  private readonly station: 0 | 1;
  private readonly overheard: Overheard[] = [];
  private open: { seconds: number; parts: Uint8Array[] } | null = null;
  /** A repeat can come after the blocks that follow it, but the order of the text is kept. */
  private latestSeconds = 0;

  constructor(station: 0 | 1) {
    this.station = station;
  }

  add(bytes: Uint8Array, seconds: number): void {
    if (bytes.length === 0) return;
    if (seconds > this.latestSeconds + PAUSE_SECONDS) this.close();
    this.latestSeconds = Math.max(this.latestSeconds, seconds);
    (this.open ??= { seconds: this.latestSeconds, parts: [] }).parts.push(bytes);
  }

  note(kind: Exclude<Overheard['kind'], 'data'>, text: string, seconds: number): void {
    this.close();
    this.latestSeconds = Math.max(this.latestSeconds, seconds);
    this.overheard.push({ seconds: this.latestSeconds, kind, station: this.station, text });
  }

  read(): Overheard[] {
    this.close();
    return this.overheard;
  }

  private close(): void {
    if (this.open === null) return;
    const bytes = Buffer.concat(this.open.parts);
    this.overheard.push({
      seconds: this.open.seconds,
      kind: 'data',
      station: this.station,
      text: bytes.toString(),
      bytes,
    });
    this.open = null;
  }
}
