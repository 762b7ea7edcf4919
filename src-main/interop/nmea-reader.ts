// Makes fixes of NMEA 0183 sentences. A position that the receiver does not vouch for is no fix.
import { parseNmeaSentence, type Packet } from 'nmea-simple';
import type { Fix } from '../../src-shared/fix.ts';

const DAY_MS = 86_400_000;
/** GPS counts weeks in ten bits, so an old receiver's date is this far behind, or twice as far. */
const ROLLOVER_MS = 1024 * 7 * DAY_MS;
const EARLIEST_MS = Date.UTC(2020, 0);
/** After this many positions without an RMC, the receiver is taken to send none. */
const PATIENCE = 3;
/** The library reads an empty or malformed field as zero, which is a place too. */
const POSITION = /,\d\d[0-5]\d\.\d*,[NS],\d{3}[0-5]\d\.\d*,[EW],/;
const TIME = /^(?:[01]\d|2[0-3])[0-5]\d[0-6]\d(?:\.\d*)?$/;
/** The modes for dead reckoning, manual input, a simulator and no fix; and the same as GGA's quality. */
const UNSURE_MODE = /^[EMSN]/;
const SURE_QUALITY = /^[1-5]$/;

function parse(sentence: string): Packet | undefined {
  try {
    return parseNmeaSentence(sentence);
  } catch {
    return undefined;
  }
}

function timeOfDayMs(field = ''): number {
  if (!TIME.test(field)) return Number.NaN;
  return Math.round(
    1000 * (3600 * Number(field.slice(0, 2)) + 60 * Number(field.slice(2, 4)) + Number(field.slice(4))),
  );
}

/** From `ddmmyy`. */
function dateMs(field = ''): number {
  const [, day, month, year] = /^(\d\d)(\d\d)(\d\d)$/.exec(field) ?? [];
  const ms = Date.parse(`${Number(year) < 80 ? 20 : 19}${year}-${month}-${day}T00:00Z`);
  return ms + Math.max(0, Math.ceil((EARLIEST_MS - ms) / ROLLOVER_MS)) * ROLLOVER_MS;
}

export class NmeaReader {
  /** Sentences that were understood, with a fix or without. */
  sentenceCount = 0;
  private sinceRmc = 0;
  private lastAtMs = 0;

  /** GGA and GLL have no date: they get the one that puts them nearest to `nowMs`. */
  read(line: string, nowMs: number): Fix | undefined {
    // A multiplexer may put a tag before the sentence.
    const sentence = line.slice(line.lastIndexOf('$')).trim();
    const packet = parse(sentence);
    if (packet === undefined) return undefined;
    this.sentenceCount++;
    const fix = this.fixOf(packet, sentence.split(/[,*]/), nowMs);
    if (fix === undefined || !POSITION.test(sentence) || fix.atMs === this.lastAtMs) return undefined;
    if (Number.isNaN(fix.atMs) || Math.abs(fix.latitude) > 90 || Math.abs(fix.longitude) > 180) return undefined;
    this.lastAtMs = fix.atMs;
    return fix;
  }

  private fixOf(packet: Packet, fields: string[], nowMs: number): Fix | undefined {
    if (packet.sentenceId === 'RMC') {
      this.sinceRmc = 0;
      if (packet.status !== 'valid' || UNSURE_MODE.test(packet.faaMode ?? '')) return undefined;
      const { latitude, longitude, speedKnots, trackTrue } = packet;
      return {
        latitude,
        longitude,
        atMs: dateMs(fields[9]) + timeOfDayMs(fields[1]),
        ...(fields[7] !== '' && speedKnots >= 0 && { speedKn: speedKnots }),
        ...(fields[8] !== '' && trackTrue >= 0 && { courseDeg: trackTrue % 360 }),
      };
    }
    if (packet.sentenceId !== 'GGA' && packet.sentenceId !== 'GLL') return undefined;
    const isSure =
      packet.sentenceId === 'GGA'
        ? SURE_QUALITY.test(fields[6] ?? '')
        : packet.status === 'valid' && !UNSURE_MODE.test(packet.faaMode ?? '');
    if (++this.sinceRmc <= PATIENCE || !isSure) return undefined;
    const timeMs = timeOfDayMs(fields[packet.sentenceId === 'GGA' ? 1 : 5]);
    const atMs = timeMs + Math.round((nowMs - timeMs) / DAY_MS) * DAY_MS;
    return { latitude: packet.latitude, longitude: packet.longitude, atMs };
  }
}
