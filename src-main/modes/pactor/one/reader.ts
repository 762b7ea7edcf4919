// Reads PACTOR-I packets, for a link and for a listener.
import type { LinkQuality } from '../../../../src-shared/link.ts';
import type { Baseband } from '../../../dsp/baseband.ts';
import { mean, peakIndex, quantile, sum, toDb } from '../../../dsp/statistics.ts';
import type { Hearing } from '../arq/rules.ts';
import { bitsOf, bytesOf, crcSyndrome, hardBits } from '../../link/bytes.ts';
import { FrameCheck } from '../../link/frame-check.ts';
import { constellationOf, shownDb } from '../../link/quality.ts';
import { isCopyOf, Memory } from '../memory.ts';
import { packetIn, payloadBytes, TRAILER_BYTES, type Format } from '../packet.ts';
import { around, type Area } from '../patterns.ts';
import { CENTRE_HZ, SYMBOL_TICKS, TICK_RATE_HZ } from '../tones.ts';
import { CALL_BITS, callIn, callParts, HALF_SHIFT_HZ, headBits, HEADER, PACKET_TICKS } from './frames.ts';
import { bitTicksAt, contrast, levelsAt, opening, softBits, type Levels } from './soft-bits.ts';

export interface Reading extends Hearing {
  tick: number;
  offsetHz: number;
  isFlipped: boolean;
  /** Of each bit: the lower tone, and the upper. */
  levels: Levels;
  /** How far this copy is from the packet that was read. */
  surprise: number;
}

interface Eye {
  levels: Levels;
  /** The tick of the levels' first value, and the index at which a bit begins. */
  from: number;
  phase: number;
  offsetHz: number;
}

const OFFSET_STEP_HZ = 10;
/** Of a head that is not where it was expected. Noise gives 0 ± 0.25, and a signal at −10 dB 0.6. */
const LEAST_CONTRAST = 0.45;
/** A start is tried if it covers at most this many bits less of the signal than the best start does. */
const COVER_SLACK_BITS = 5;
/**
 * A wrong start or speed gives weak bits, which can be mended into any CRC. So a packet that is searched for must lie this
 * close to what was heard. Its head and its CRC speak for it by 16, which leaves odds of e^10 against chance.
 */
const MOST_SURPRISE = 6;

const LEAST_CALL_ODDS = 2;

const frameCheck = new FrameCheck((bits) => crcSyndrome(bytesOf(bits)));

/** The timing and frequency at which the bits are clearest. */
function findEye(baseband: Baseband, area: Area, speed: number): Eye {
  const bitTicks = bitTicksAt(speed);
  const margin = Math.round(area.reachTicks) + 2 * SYMBOL_TICKS;
  const from = Math.round(area.tick) - margin;
  const phases = around(Math.min(area.reachTicks, bitTicks / 2), 1).map((ticks) => margin + ticks);
  const eyes = around(area.spreadHz, OFFSET_STEP_HZ).map((hz) => {
    const levels = levelsAt(baseband, from, PACKET_TICKS + 2 * margin, area.offsetHz + hz, speed);
    const openings = phases.map((phase) => opening(levels, phase, bitTicks, PACKET_TICKS / bitTicks));
    const best = peakIndex(openings);
    return { levels, from, phase: phases[best]!, offsetHz: area.offsetHz + hz, size: openings[best]! };
  });
  return eyes[peakIndex(eyes.map(({ size }) => size))]!;
}

/** The starts from which a packet would cover the signal, the best first. A loud answer counts no more than the packet. */
function likelyStarts({ levels, phase }: Eye, reachTicks: number, bitTicks: number): number[] {
  const starts = around(reachTicks, bitTicks).map((ticks) => phase + ticks);
  const count = PACKET_TICKS / bitTicks;
  const openings = Float32Array.from({ length: starts.length + count - 1 }, (_, bit) =>
    opening(levels, starts[0]! + bit * bitTicks, bitTicks, 1),
  );
  const usual = quantile(openings, 0.5);
  const shares = openings.map((each) => Math.min(1, each / usual));
  const covers = starts.map((start, first) => ({ start, bits: sum(shares.subarray(first, first + count)) }));
  const least = Math.max(...covers.map(({ bits }) => bits)) - COVER_SLACK_BITS;
  return covers
    .filter(({ bits }) => bits > least)
    .toSorted((a, b) => b.bits - a.bits)
    .map(({ start }) => start);
}

/** Minus the logarithm of the chance that the soft bits give to these bits. */
const surpriseAt = (bits: Uint8Array, odds: Float32Array): number =>
  sum(Array.from(bits, (bit, at) => Math.log1p(Math.exp(bit === 0 ? -odds[at]! : odds[at]!))));

export function qualityOf({ snrs, levels: [re, im] }: Reading, offsetHz: number): LinkQuality {
  const baud = (re.length * TICK_RATE_HZ) / PACKET_TICKS;
  const carriers = [-HALF_SHIFT_HZ, HALF_SHIFT_HZ].map((hz, tone) => ({
    hz: Math.round(CENTRE_HZ + offsetHz + hz),
    snrDb: shownDb(toDb(snrs[tone]!)),
    success: null,
  }));
  const snrDb = shownDb(toDb((mean(snrs) * baud) / 3000));
  return { snrDb, offsetHz, carriers, constellation: constellationOf([{ re, im }]) };
}

/** A call to anyone. It has no CRC, so every bit must be clear, and its 200 Bd part must agree. */
export function findCall(baseband: Baseband, area: Area): { to: string; isLongPath: boolean; tick: number } | null {
  const { levels, phase, from, offsetHz } = findEye(baseband, area, 1);
  for (const start of around(area.reachTicks, SYMBOL_TICKS).map((ticks) => phase + ticks)) {
    const sign = contrast(levels, start, SYMBOL_TICKS, bitsOf([HEADER]));
    if (Math.abs(sign) < LEAST_CONTRAST) continue;
    const odds = softBits(levels, start, SYMBOL_TICKS, CALL_BITS).odds.map((each) => Math.sign(sign) * each);
    const call = callIn(bytesOf(hardBits(odds)).subarray(1));
    if (call === null || odds.some((each) => Math.abs(each) < LEAST_CALL_ODDS)) continue;
    const { bits } = callParts(call.to, call.isLongPath)[1];
    const fast = levelsAt(baseband, from + start + CALL_BITS * SYMBOL_TICKS, bits.length * bitTicksAt(2), offsetHz, 2);
    if (Math.sign(sign) * contrast(fast, 0, bitTicksAt(2), bits) > LEAST_CONTRAST)
      return { ...call, tick: from + start };
  }
  return null;
}

export class ReaderOne {
  private readonly baseband: Baseband;
  private readonly maxRisk: number;
  private readonly memory = new Memory();

  constructor(baseband: Baseband, maxRisk: number) {
    this.baseband = baseband;
    this.maxRisk = maxRisk;
  }

  /** Where and how a packet is expected, with memory ARQ. What is given if none is read is of the first format. */
  readAt(area: Area, formats: Format[], isFlipped: boolean): Reading {
    const readings: Reading[] = [];
    for (const format of formats) {
      const eye = findEye(this.baseband, area, format.speed);
      const isLikely = Math.abs(this.headContrast(eye, eye.phase, format)) > LEAST_CONTRAST;
      if (readings.length > 0 && !isLikely) continue;
      const reading = this.read(eye, eye.phase, format, isFlipped, true);
      if (reading.packet !== null) return reading;
      readings.push({ ...reading, header: format.isBreakIn && isLikely ? { format, parity: null } : null });
    }
    return readings[0]!;
  }

  /** A packet that starts anywhere in the area, in either polarity. */
  search(area: Area, formats: Format[]): Reading | null {
    for (const [speed, alike] of Map.groupBy(formats, (format) => format.speed)) {
      const eye = findEye(this.baseband, area, speed);
      for (const start of likelyStarts(eye, area.reachTicks, bitTicksAt(speed))) {
        const reading = alike
          .filter((format) => Math.abs(this.headContrast(eye, start, format)) > LEAST_CONTRAST)
          .flatMap((format) => [false, true].map((isFlipped) => this.read(eye, start, format, isFlipped, false)))
          .find(({ surprise }) => surprise < MOST_SURPRISE);
        if (reading === undefined) continue;
        this.memory.clear();
        return reading;
      }
    }
    return null;
  }

  private headContrast({ levels }: Eye, start: number, format: Format): number {
    return contrast(levels, start, bitTicksAt(format.speed), headBits(format));
  }

  private read(eye: Eye, start: number, format: Format, isFlipped: boolean, remembers: boolean): Reading {
    const bitTicks = bitTicksAt(format.speed);
    const count = PACKET_TICKS / bitTicks;
    const { odds: all, snrs } = softBits(eye.levels, start, bitTicks, count);
    const sign = isFlipped ? -1 : 1;
    const odds = all.subarray(-8 * (payloadBytes(format) + TRAILER_BYTES)).map((each) => sign * each);
    // The header flips with each new packet.
    const header = Math.sign(
      sign * mean(Array.from(headBits(format), (bit, at) => (bit === 0 ? all[at]! : -all[at]!))),
    );
    const key = `${format.speed} ${format.isBreakIn ? 'break-in' : header}`;
    let [bits, copies] = [frameCheck.read(odds, this.maxRisk), 1];
    if (bits === null && remembers) {
      this.memory.add(key, odds);
      const added = this.memory.recall(key)!;
      copies = added.copies;
      bits = copies > 1 ? frameCheck.read(added.odds, this.maxRisk) : null;
      if (bits !== null && !isCopyOf(odds, bits)) bits = null;
    }
    if (bits !== null && remembers) this.memory.clear();
    const [low, high] = eye.levels.map((tone) => all.map((_, bit) => tone[start + bit * bitTicks]!));
    const packet = bits && packetIn(bytesOf(bits), format);
    const place = { tick: eye.from + start, offsetHz: eye.offsetHz, isFlipped };
    const head = all.subarray(0, headBits(format).length).map((each) => sign * (format.isBreakIn ? 1 : header) * each);
    const surprise = bits === null ? Infinity : surpriseAt(headBits(format), head) + surpriseAt(bits, odds);
    return { packet, copies, header: null, snrs, surprise, levels: [low!, high!], ...place };
  }
}
