// Audio in, frames out.
import { SAMPLE_RATE_HZ } from '../../../dsp/sample-rate.ts';
import { WORD_MS } from '../waveform.ts';
import { Framer, type ComingFrame, type HeardFrame } from './framer.ts';
import { Spectrogram } from './spectrogram.ts';
import { WordSync } from './word-sync.ts';

/** Tones are noticed over this many symbols, which fit the shortest dwell (Tds, 200 ms), or over a whole word. */
const TONE_TESTS = [
  { symbols: 23, contrast: 0.85 },
  { symbols: 49, contrast: 0.62 },
];

export class AleReceiver {
  private readonly spectrogram = new Spectrogram();
  private readonly framer: Framer;
  private readonly sync: WordSync;

  constructor(emit: (frame: HeardFrame) => void) {
    this.framer = new Framer(emit);
    this.sync = new WordSync(this.spectrogram, (event) => this.framer.take(event));
  }

  /** The last moments sound like ALE, whether or not a word can be read yet. */
  get hearsTones(): boolean {
    const { spectrogram } = this;
    return TONE_TESTS.some(
      ({ symbols, contrast }) => spectrogram.bestPlace(spectrogram.nowMs, symbols).contrast > contrast,
    );
  }

  /** A word is about to be reported. */
  get isDeciding(): boolean {
    return this.sync.isDeciding;
  }

  get coming(): ComingFrame | null {
    return this.framer.coming;
  }

  /** At `SAMPLE_RATE_HZ`, in blocks of any size. The frames' times count from the first sample. */
  push(samples: Float32Array): void {
    this.spectrogram.push(samples, () => this.sync.advance());
  }

  /** What comes next is another channel. A frame that was coming in is reported as it stands. */
  forget(): void {
    this.framer.cut();
    this.sync.forget();
    this.spectrogram.forget();
  }
}

/** A sound, or a call without its end, that the next frame carries on after a fade or a cut in the recording. */
function carriesOn(earlier: HeardFrame, later: HeardFrame): boolean {
  if (later.startMs - earlier.endMs > 5 * WORD_MS || earlier.messages.length > 0 || earlier.from !== null) return false;
  const { to, conclusion } = earlier;
  if (conclusion === null) return to.every((start) => later.to.some((address) => address.startsWith(start)));
  const isSound = to.length + later.to.length + later.messages.length === 0;
  return isSound && conclusion.kind === later.conclusion?.kind && conclusion.address === later.conclusion.address;
}

/** Every frame in a recording, each once. */
export function readRecording(samples: Float32Array): HeardFrame[] {
  const frames: HeardFrame[] = [];
  const receiver = new AleReceiver((frame) => {
    const last = frames.at(-1);
    if (last === undefined || !carriesOn(last, frame)) frames.push(frame);
    else frames[frames.length - 1] = { ...frame, startMs: last.startMs, words: [...last.words, null, ...frame.words] };
  });
  receiver.push(samples);
  receiver.push(new Float32Array(2 * SAMPLE_RATE_HZ));
  receiver.forget();
  return frames;
}
