// Finds the clock's error from the band when it is too large for anything to decode: the last half minute is decoded as
// if slots began at other times.
import { SLOT_MS, slotStartAt, type FtxMode } from '../../src-shared/ftx.ts';
import type { DecodeService } from '../modes/ftx/decode-job.ts';
import { NO_KNOWLEDGE } from '../modes/ftx/decoder/hypotheses.ts';

/** The decoder searches a third of a slot, so these overlap by half. */
const TRIALS = 6;

/** By how much the clock is fast, within half a slot; null if nothing decodes. `slotAt` gives the audio from a time. */
export async function searchClockErrorMs(
  decode: DecodeService,
  mode: FtxMode,
  nowMs: number,
  slotAt: (utcMs: number) => Float32Array,
): Promise<number | null> {
  const slotMs = SLOT_MS[mode];
  const trials = Array.from({ length: TRIALS }, async (_, trial) => {
    const lateMs = (trial * slotMs) / TRIALS;
    const samples = slotAt(slotStartAt(nowMs - slotMs - lateMs, mode) + lateMs);
    const decodes = await decode({ mode, depth: 'fast', samples, knowledge: NO_KNOWLEDGE });
    return decodes.map(({ dtSeconds }) => lateMs + 1000 * dtSeconds).toSorted((a, b) => a - b);
  });
  const errorsMs = (await Promise.all(trials)).reduce((most, each) => (each.length > most.length ? each : most));
  const medianMs = errorsMs[errorsMs.length >> 1];
  return medianMs === undefined ? null : medianMs - slotMs * Math.round(medianMs / slotMs);
}
