// One slot's decoding as a message that can cross to a worker thread.
import type { Depth, FtxMode } from '../../../src-shared/ftx.ts';
import { monotonicMs } from '../../dsp/monotonic.ts';
import { Decoder, type Decode } from './decoder/decoder.ts';
import type { Knowledge } from './decoder/hypotheses.ts';
import { PROTOCOLS } from './protocol.ts';

export interface DecodeJob {
  mode: FtxMode;
  depth: Depth;
  samples: Float32Array;
  knowledge: Knowledge;
  found?: Decode[];
  /** On the monotonic clock. The cheap searches come first, so a slow computer loses only the weakest signals. */
  deadlineMs?: number;
}

/** Runs a job, telling of each decode as it is found. */
export type DecodeService = (job: DecodeJob, onDecode?: (decode: Decode) => void) => Promise<Decode[]>;

const decoders: Partial<Record<FtxMode, Decoder>> = {};

/** In this thread. */
export function runJob({ mode, samples, deadlineMs = Infinity, ...options }: DecodeJob): Iterable<Decode> {
  const decoder = (decoders[mode] ??= new Decoder(PROTOCOLS[mode]));
  return decoder.decode(samples, { ...options, isOutOfTime: () => monotonicMs() > deadlineMs });
}
