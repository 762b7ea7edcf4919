// What the station and a sound card's child process say to each other. Each child has one job.

export type CardJob =
  | { type: 'list' }
  | { type: 'capture'; device: string; channel: 'left' | 'right'; blockMs: number }
  | { type: 'playback'; device: string; channel: 'left' | 'right' | 'both'; blockMs: number };

export type ToCard =
  | CardJob
  | { type: 'play'; samples: Float32Array; startMs: number }
  | { type: 'silence' }
  | { type: 'permit'; untilMs: number }
  | { type: 'gain'; gain: number };

export type FromCard =
  | { type: 'devices'; inputs: string[]; outputs: string[] }
  | { type: 'samples'; samples: Float32Array; startMs: number; delayMs: number }
  /** The output is still taking audio, and plays it this much later. */
  | { type: 'alive'; delayMs: number }
  | { type: 'failed'; reason: string };
