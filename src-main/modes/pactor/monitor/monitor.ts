// Listens to other stations' PACTOR-I and PACTOR-III, live or in a recording. It is told nothing, and never transmits.
import { Kernels } from '../../../dsp/kernels.ts';
import { SAMPLE_RATE_HZ } from '../../../dsp/sample-rate.ts';
import type { LinkQuality } from '../../../../src-shared/link.ts';
import type { Modem, ModemEvent, Overheard, Routine } from '../../link/modem.ts';
import { gather } from '../../link/passages.ts';
import { Port } from '../../link/port.ts';
import { PACKET_TICKS } from '../one/frames.ts';
import { findCall, qualityOf as qualityOfOne, ReaderOne } from '../one/reader.ts';
import { breakInFormat, describe, formatOf, type Packet } from '../packet.ts';
import { refine } from '../three/demodulator.ts';
import { BREAK_INS, findHeader, HEADERS } from '../three/headers.ts';
import { packetTicks, symbolsIn } from '../three/protocol.ts';
import { qualityOf, ReaderThree } from '../three/reader.ts';
import { MOST_OFFSET_HZ, openBaseband, SYMBOL_TICKS, ticksIn } from '../tones.ts';
import { CentreFinder } from './centres.ts';
import { Transcript } from './transcript.ts';

const STRETCH_TICKS = ticksIn(250);
const FORMATS_ONE = [1, 2].flatMap((speed) => [formatOf(1, speed), breakInFormat(1, speed)]);
/** A wrong character harms a listener less than a missing packet does. */
const MAX_RISK = 1e-3;
const CENTRE_ERROR_HZ = 20;
/** Noise passes this in one stretch of ten, which costs no more than a look. */
const LEAST_HEADER_ODDS = 15;
/** Longer than a long packet. */
const TRAILING_SECONDS = 5;

class Monitor {
  private readonly port: Port;
  private readonly centres: CentreFinder;
  private readonly one: ReaderOne;
  private readonly three: ReaderThree;
  private readonly transcript: Transcript;

  constructor(port: Port) {
    const kernels = new Kernels();
    this.port = port;
    this.centres = new CentreFinder(kernels);
    this.one = new ReaderOne(port.baseband, MAX_RISK);
    this.three = new ReaderThree(port.baseband, kernels);
    this.transcript = new Transcript((overheard) => port.emit({ type: 'overheard', overheard }));
  }

  *run(): Routine {
    for (let from = -2 * SYMBOL_TICKS; ;) {
      yield* this.port.untilHeard(from + STRETCH_TICKS + PACKET_TICKS + 2 * SYMBOL_TICKS);
      const area = { tick: from + STRETCH_TICKS / 2, reachTicks: STRETCH_TICKS / 2 + SYMBOL_TICKS };
      from = Math.round(this.readOne(area) ?? (yield* this.readThree(area)) ?? from + STRETCH_TICKS);
    }
  }

  /** Each gives the end of what it has read. */
  private readOne(place: { tick: number; reachTicks: number }): number | null {
    const { baseband } = this.port;
    // Whatever starts in the stretch covers all of this.
    for (const offsetHz of this.centres.find(baseband, place.tick + STRETCH_TICKS / 2, PACKET_TICKS - STRETCH_TICKS)) {
      const area = { ...place, offsetHz, spreadHz: CENTRE_ERROR_HZ };
      const reading = this.one.search(area, FORMATS_ONE);
      if (reading?.packet) this.take(reading.packet, reading.tick, qualityOfOne(reading, reading.offsetHz));
      const call = reading === null ? findCall(baseband, area) : null;
      if (call !== null) this.transcript.addCall(call.to, call.isLongPath, call.tick);
      if (reading !== null || call !== null) return (reading ?? call)!.tick + PACKET_TICKS;
    }
    return null;
  }

  private *readThree(place: { tick: number; reachTicks: number }): Routine<number | null> {
    const { baseband } = this.port;
    const area = { ...place, offsetHz: 0, spreadHz: MOST_OFFSET_HZ };
    const headers = [HEADERS, BREAK_INS].map((set) => findHeader(baseband, set, area, () => 0, LEAST_HEADER_ODDS / 2));
    for (const found of headers.filter(({ odds }) => odds > LEAST_HEADER_ODDS).toSorted((a, b) => b.odds - a.odds)) {
      const { format } = found.key;
      yield* this.port.untilHeard(found.tick + packetTicks(format) + SYMBOL_TICKS);
      const exact = refine(baseband, found.key, found, format.isBreakIn ? 16 : 6, symbolsIn(format));
      const { packet, heard } = this.three.read(found.key, exact);
      if (packet === null) continue;
      this.take(packet, exact.tick, qualityOf(heard, exact.offsetHz));
      return exact.tick + packetTicks(format);
    }
    return null;
  }

  private take(packet: Packet, tick: number, quality: LinkQuality): void {
    this.port.emit({ type: 'speed', text: describe(packet.format) });
    this.port.emit({ type: 'quality', quality });
    this.transcript.add(packet, tick);
  }
}

export function watchPactor(emit: (event: ModemEvent) => void): Modem {
  const port = new Port(openBaseband(), 0, emit);
  const routine = new Monitor(port).run();
  return { hear: (samples) => port.run(routine, samples), command: () => {} };
}

export function monitorPactor(samples: Float32Array): Overheard[] {
  const passages: Overheard[] = [];
  const monitor = watchPactor((event) => event.type === 'overheard' && gather(passages, event.overheard));
  monitor.hear(samples);
  monitor.hear(new Float32Array(TRAILING_SECONDS * SAMPLE_RATE_HZ));
  return passages;
}
