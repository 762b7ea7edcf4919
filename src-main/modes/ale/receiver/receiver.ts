// Audio in, frames out.
import { SAMPLE_RATE_HZ } from '../../../dsp/sample-rate.ts';
import { isWholeSound } from '../frame.ts';
import { SYMBOL_MS, WORD_MS } from '../waveform.ts';
import { Framer, type ComingFrame, type HeardFrame } from './framer.ts';
import { Spectrogram } from './spectrogram.ts';
import { WordSync } from './word-sync.ts';

/** Tones are noticed over this many symbols, which fit the shortest dwell (Tds, 200 ms), or over a whole word. */
const TONE_TESTS = [
  { symbols: 23, contrast: 0.85 },
  { symbols: 49, contrast: 0.62 },
];
/** ALE loses its contrast half a symbol away. Speech and slower modes keep theirs, and must not slow the scan. */
const TIMING_SHARE = 0.5;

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
    return TONE_TESTS.some(({ symbols, contrast }) => {
      const best = spectrogram.bestPlace(spectrogram.nowMs, symbols);
      const peakinessAt = (ms: number): number => spectrogram.peakiness(ms, best.shift, symbols);
      const halfwayMs = best.endMs + (best.endMs + SYMBOL_MS / 2 > spectrogram.nowMs ? -1 : 1) * (SYMBOL_MS / 2);
      return (
        best.contrast > contrast && peakinessAt(best.endMs) - peakinessAt(halfwayMs) > TIMING_SHARE * best.contrast
      );
    });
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

const senderOf = ({ conclusion }: HeardFrame): string => conclusion?.address ?? '';

/** The two as one, if the later carries on a sound or a call after a fade or a cut in the recording. */
function joined(earlier: HeardFrame, later: HeardFrame): HeardFrame | null {
  if (later.startMs - earlier.endMs > 5 * WORD_MS || earlier.messages.length > 0 || earlier.from !== null) return null;
  const both = { startMs: earlier.startMs, endMs: later.endMs, words: [...earlier.words, null, ...later.words] };
  if (earlier.conclusion === null)
    return earlier.to.every((start) => later.to.some((to) => to.startsWith(start))) ? { ...later, ...both } : null;
  if (earlier.words[0] !== later.words[0] || earlier.to.length > 0) return null;
  const [shorter, longer] = [earlier, later].toSorted((one, other) => senderOf(one).length - senderOf(other).length);
  const isSame = isWholeSound(shorter!.words)
    ? senderOf(longer!) === senderOf(shorter!)
    : senderOf(longer!).startsWith(senderOf(shorter!));
  return isSame ? { ...longer!, ...both } : null;
}

/** Every frame in a recording, each once. */
export function readRecording(samples: Float32Array): HeardFrame[] {
  const frames: HeardFrame[] = [];
  const receiver = new AleReceiver((frame) => {
    const last = frames.at(-1);
    const whole = last === undefined ? null : joined(last, frame);
    if (whole === null) frames.push(frame);
    else frames[frames.length - 1] = whole;
  });
  receiver.push(samples);
  receiver.push(new Float32Array(2 * SAMPLE_RATE_HZ));
  receiver.forget();
  return frames;
}
