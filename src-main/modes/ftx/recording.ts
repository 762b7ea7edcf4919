// Decoding a recording of any length, slot by slot.
import { SLOT_MS, type Depth, type FtxMode } from '../../../src-shared/ftx.ts';
import { SAMPLE_RATE_HZ } from '../../dsp/sample-rate.ts';
import type { DecodeService } from './decode-job.ts';
import type { Decode } from './decoder/decoder.ts';
import { NO_KNOWLEDGE } from './decoder/hypotheses.ts';
import type { HeardMessage, Listener } from './listener.ts';
import { PROTOCOLS } from './protocol.ts';

export interface RecordingOptions {
  mode: FtxMode;
  depth: Depth;
  myCall: string;
  dxCall: string;
  listener: Listener;
  /** Whether stations of earlier slots are looked for again. If not, all slots are decoded at once. */
  isSequence: boolean;
  /** When the recording starts, on whatever scale the listener's earlier slots had. */
  startMs: number;
}

export interface RecordedMessage extends HeardMessage {
  /** Where its slot starts in the recording. */
  slotSeconds: number;
}

/** The search covers a third of a slot, so these three starts cover a recording that began at any time. */
const ALIGNMENTS = [0, 1 / 3, 2 / 3];

/** The time in a name such as WSJT-X gives, `yymmdd_hhmmss.wav`; else null. */
export function timeInName(name: string): number | null {
  const [, ...parts] = /(?:^|\D)(?:\d\d)?(\d\d)(\d\d)(\d\d)_(\d\d)(\d\d)(\d\d)(?!\d)/.exec(name) ?? [];
  const [year = NaN, month = 1, day, hours = 0, minutes = 0, seconds = 0] = parts.map(Number);
  const utcMs = Date.UTC(2000 + year, Math.max(0, month - 1), day, hours, minutes, seconds);
  return Number.isNaN(utcMs) || hours > 23 || minutes > 59 || seconds > 59 ? null : utcMs;
}

async function decodeSlots(
  decode: DecodeService,
  samples: Float32Array,
  first: number,
  options: RecordingOptions,
): Promise<RecordedMessage[]> {
  const { mode, depth, myCall, dxCall, listener, isSequence, startMs } = options;
  const { frame, symbolSamples } = PROTOCOLS[mode];
  const slotSamples = (SLOT_MS[mode] * SAMPLE_RATE_HZ) / 1000;
  const starts: number[] = [];
  for (let start = first; start + (frame.length * symbolSamples) / 3 < samples.length; start += slotSamples)
    starts.push(start);

  const slotMsOf = (start: number): number => startMs + (1000 * (start - first)) / SAMPLE_RATE_HZ;
  const decodeAt = (start: number): Promise<Decode[]> => {
    const heard = isSequence ? listener.expected(mode, slotMsOf(start)) : [];
    const knowledge = { ...NO_KNOWLEDGE, myCall, dxCall, expectsEnding: dxCall !== '', heard };
    return decode({ mode, depth, knowledge, samples: samples.subarray(start, start + slotSamples) });
  };
  const atOnce = isSequence ? [] : await Promise.all(starts.map(decodeAt));
  const messages: RecordedMessage[] = [];
  listener.book.prefer(myCall, dxCall);
  for (const [slot, start] of starts.entries()) {
    const heard = listener.read(atOnce[slot] ?? (await decodeAt(start)), slotMsOf(start));
    for (const message of heard.toSorted((a, b) => a.offsetHz - b.offsetHz)) {
      messages.push({ ...message, slotSeconds: start / SAMPLE_RATE_HZ });
    }
  }
  return messages;
}

/** A recording longer than a slot that gives nothing is tried again, in case it did not start on a slot. */
export async function decodeRecording(
  decode: DecodeService,
  samples: Float32Array,
  options: RecordingOptions,
): Promise<RecordedMessage[]> {
  const slotSamples = (SLOT_MS[options.mode] * SAMPLE_RATE_HZ) / 1000;
  for (const alignment of samples.length > 1.1 * slotSamples ? ALIGNMENTS : [0]) {
    const messages = await decodeSlots(decode, samples, Math.round(alignment * slotSamples), options);
    if (messages.length > 0) return messages;
  }
  return [];
}

export function nothingDecodedHint(mode: FtxMode): string {
  return `nothing decoded; check the mode, and that the recording is aligned to start on a ${SLOT_MS[mode] / 1000} s slot`;
}
