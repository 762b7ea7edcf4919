// What the station and a sound card's child process say to each other. Each child has one job.

export type CardJob =
  | { type: 'list' }
  | { type: 'capture'; device: string; channel: 'left' | 'right' }
  | { type: 'playback'; device: string; channel: 'left' | 'right' | 'both' };

export type ToCard =
  | CardJob
  | { type: 'play'; samples: Float32Array; startMs: number }
  | { type: 'silence' }
  | { type: 'gain'; gain: number };

export type FromCard =
  | { type: 'devices'; inputs: string[]; outputs: string[] }
  | { type: 'samples'; samples: Float32Array; startMs: number }
  /** The output is still taking audio. */
  | { type: 'alive' }
  | { type: 'failed'; reason: string };
