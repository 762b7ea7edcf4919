// Joins what a listener hears from one station into passages, broken at pauses, gaps and control messages.
import { isUtf8 } from 'node:buffer';
import type { Overheard } from './modem.ts';

/** Longer than a cycle of any mode, and shorter than two changeovers. */
const PAUSE_SECONDS = 4.5;

/** Code page 437, which other modems use. */
const UMLAUTS: Record<number, string> = { 0x84: 'ä', 0x94: 'ö', 0x81: 'ü', 0x8e: 'Ä', 0x99: 'Ö', 0x9a: 'Ü', 0xe1: 'ß' };

export function textOf(bytes: Uint8Array): string {
  if (isUtf8(bytes)) return Buffer.from(bytes).toString();
  return Array.from(bytes, (byte) => (byte < 0x80 ? String.fromCodePoint(byte) : (UMLAUTS[byte] ?? '\uFFFD'))).join('');
}

/** Joins a piece of text to the one before it, if that is the same station's. */
export function gather(passages: Overheard[], piece: Overheard): void {
  const last = passages.at(-1);
  if (last?.bytes === undefined || piece.bytes === undefined || last.station !== piece.station) passages.push(piece);
  else {
    const bytes = Buffer.concat([last.bytes, piece.bytes]);
    Object.assign(last, { bytes, text: textOf(bytes) });
  }
}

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
      text: textOf(bytes),
      bytes,
    });
    this.open = null;
  }
}
