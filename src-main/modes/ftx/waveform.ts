// GFSK, as the paper's section 5 gives it.
import type { Payload } from './message/bits.ts';
import { channelTones, type Protocol } from './protocol.ts';

const BEND_POINTS = 1024;
const bendTables = new Map<number, Float64Array>();

/**
 * Smoothing makes the phase leave that of plain FSK near each change of tone. For a step of one tone, the difference
 * in turns at `distance` symbols from it is the twice-integrated tail of the Gaussian, the same on both sides.
 */
export function phaseBend(protocol: Protocol, distance: number): number {
  let table = bendTables.get(protocol.gaussianBt);
  if (table === undefined) {
    const sigma = Math.sqrt(Math.LN2) / (2 * Math.PI * protocol.gaussianBt);
    table = new Float64Array(BEND_POINTS + 2);
    for (let point = BEND_POINTS - 1, tail = 0; point >= 0; point--) {
      const middle = (point + 0.5) / BEND_POINTS;
      const mass = Math.exp(-0.5 * (middle / sigma) ** 2) / (sigma * Math.sqrt(2 * Math.PI) * BEND_POINTS);
      table[point] = table[point + 1]! + (tail + mass / 2) / BEND_POINTS;
      tail += mass;
    }
    bendTables.set(protocol.gaussianBt, table);
  }
  const place = distance * BEND_POINTS;
  const point = Math.floor(place);
  return table[point]! + (place - point) * (table[point + 1]! - table[point]!);
}

/** One transmission as a function of the seconds since its audio began. */
export class Waveform {
  readonly seconds: number;
  private readonly protocol: Protocol;
  private readonly tones: number[];
  private readonly lowestToneHz: number;

  constructor(protocol: Protocol, payload: Payload, lowestToneHz: number) {
    this.protocol = protocol;
    this.tones = channelTones(protocol, payload);
    this.lowestToneHz = lowestToneHz;
    this.seconds = this.tones.length * protocol.symbolSeconds;
  }

  amplitudeAt(seconds: number): number {
    const fromEdge = Math.min(seconds, this.seconds - seconds) / this.protocol.rampSeconds;
    return fromEdge >= 1 ? 1 : 0.5 * (1 - Math.cos(Math.PI * Math.max(fromEdge, 0)));
  }

  /** In radians. Every tone makes whole turns in a symbol, so earlier symbols do not matter. */
  phaseAt(seconds: number): number {
    const place = seconds / this.protocol.symbolSeconds;
    const symbol = Math.floor(place);
    const within = place - symbol;
    const tone = this.tones[symbol] ?? 0;
    const ahead = ((this.tones[symbol + 1] ?? tone) - tone) * phaseBend(this.protocol, 1 - within);
    const behind = (tone - (this.tones[symbol - 1] ?? tone)) * phaseBend(this.protocol, within);
    return 2 * Math.PI * (this.lowestToneHz * seconds + tone * within + ahead + behind);
  }

  /** At full scale. */
  render(rateHz: number): Float32Array {
    const samples = new Float32Array(Math.round(this.seconds * rateHz));
    for (let index = 0; index < samples.length; index++) {
      samples[index] = this.amplitudeAt(index / rateHz) * Math.sin(this.phaseAt(index / rateHz));
    }
    return samples;
  }
}

/** How far into its slot a transmission's audio begins. */
export function audioStartSeconds(protocol: Protocol): number {
  return protocol.frameStartSeconds - protocol.rampSymbols * protocol.symbolSeconds;
}

/** A whole slot, with the transmission in it at DT = 0. */
export function renderSlot(protocol: Protocol, payload: Payload, lowestToneHz: number, rateHz: number): Float32Array {
  const slot = new Float32Array(Math.round(protocol.slotSeconds * rateHz));
  slot.set(
    new Waveform(protocol, payload, lowestToneHz).render(rateHz),
    Math.round(audioStartSeconds(protocol) * rateHz),
  );
  return slot;
}
