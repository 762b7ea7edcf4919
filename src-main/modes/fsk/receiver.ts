// The one FSK receiver. It is told nothing: it finds every signal in the passband, follows each, and gives its soft
// bits to readers, which know the codes. It runs about two seconds behind the audio.
import { fromDb } from '../../dsp/statistics.ts';
import { BLANKER_MARGIN_SAMPLES, blankCrashes } from './blanker.ts';
import { SEPARATION_HZ, SignalFinder } from './finder.ts';
import { TICK_SAMPLES } from './signal.ts';
import { STRETCH_TICKS, Track, WINDOW_TICKS, type Stretch } from './track.ts';

export interface FskReader {
  read(stretch: Stretch): void;
  /** It is in the middle of something, so the signal is followed even while it cannot be seen. */
  readonly isReading: boolean;
  /** The signal is over. Whatever is still held is to be given out. */
  close(): void;
}

interface Signal {
  track: Track;
  readers: FskReader[];
  unseenStretches: number;
}

const STRETCH_SAMPLES = STRETCH_TICKS * TICK_SAMPLES;
const WINDOW_SAMPLES = WINDOW_TICKS * TICK_SAMPLES;
const MOST_SIGNALS = 5;
const MOST_UNSEEN_STRETCHES = 4;
/** A track moves to a place nearby that is this much better. */
const MOVING_RATIO = { idle: 1.15, reading: 1.5 };
/** A harmonic or an alias is at least this much weaker than its signal, and at least this much like it. */
const GHOST = { strength: fromDb(-8), likeness: 0.6 };

const isReading = ({ readers }: Signal): boolean => readers.some((reader) => reader.isReading);

/** The size of the correlation between the keying of two signals. */
function likeness({ levels: a }: Stretch, { levels: b }: Stretch): number {
  let [sumA, sumB, squaresA, squaresB, products] = [0, 0, 0, 0, 0];
  for (let tick = 0; tick < STRETCH_TICKS; tick++) {
    const x = a.high[tick]! - a.low[tick]!;
    const y = b.high[tick]! - b.low[tick]!;
    sumA += x;
    sumB += y;
    squaresA += x * x;
    squaresB += y * y;
    products += x * y;
  }
  const spreads = (squaresA - sumA ** 2 / STRETCH_TICKS) * (squaresB - sumB ** 2 / STRETCH_TICKS);
  return Math.abs(products - (sumA * sumB) / STRETCH_TICKS) / Math.sqrt(spreads);
}

export class FskReceiver {
  private readonly openReaders: () => FskReader[];
  private readonly finder = new SignalFinder(WINDOW_TICKS / STRETCH_TICKS);
  private readonly audio = new Float32Array(WINDOW_SAMPLES + BLANKER_MARGIN_SAMPLES);
  private filled = WINDOW_SAMPLES - STRETCH_SAMPLES;
  /** The time of the start of `audio`. */
  private tick = STRETCH_TICKS - WINDOW_TICKS;
  private signals: Signal[] = [];

  /** Each signal that is found gets readers of its own. */
  constructor(openReaders: () => FskReader[]) {
    this.openReaders = openReaders;
  }

  /** Whether a message or a call is coming in, for which a scan should stay. */
  get isReading(): boolean {
    return this.signals.some(isReading);
  }

  /** Blocks of any length, at the modems' rate. */
  hear(samples: Float32Array): void {
    for (let from = 0; from < samples.length;) {
      const part = samples.subarray(from, from + this.audio.length - this.filled);
      this.audio.set(part, this.filled);
      from += part.length;
      this.filled += part.length;
      if (this.filled === this.audio.length) this.step();
    }
  }

  /** At the end of a recording, or on leaving a channel: gives out all that was heard. The receiver is then spent. */
  end(): void {
    this.hear(new Float32Array(WINDOW_SAMPLES));
    this.drop(() => true);
  }

  private step(): void {
    const window = this.audio.subarray(0, WINDOW_SAMPLES);
    blankCrashes(this.audio.subarray(WINDOW_SAMPLES - STRETCH_SAMPLES - BLANKER_MARGIN_SAMPLES));
    this.finder.add(window.subarray(-STRETCH_SAMPLES));
    for (const signal of this.signals) signal.unseenStretches++;
    for (const centreHz of this.finder.centresHz().slice(0, MOST_SIGNALS)) this.follow(centreHz);
    this.thin();
    const heard: { stretch: Stretch; strength: number }[] = [];
    for (const signal of this.signals) {
      const [stretch, strength] = [signal.track.read(window, this.tick), this.strengthOf(signal)];
      const isGhost = heard.some(
        (other) => strength < GHOST.strength * other.strength && likeness(stretch, other.stretch) > GHOST.likeness,
      );
      if (isGhost) for (const values of [stretch.odds, stretch.levels.high, stretch.levels.low]) values.fill(0);
      else heard.push({ stretch, strength });
      for (const reader of signal.readers) reader.read(stretch);
    }
    this.audio.copyWithin(0, STRETCH_SAMPLES);
    this.filled -= STRETCH_SAMPLES;
    this.tick += STRETCH_TICKS;
  }

  private strengthOf({ track }: Signal): number {
    return this.finder.strengthAt(track.centreHz);
  }

  private follow(centreHz: number): void {
    const distanceHz = ({ track }: Signal): number => Math.abs(track.centreHz - centreHz);
    const [signal] = this.signals.toSorted((a, b) => distanceHz(a) - distanceHz(b));
    if (signal === undefined || distanceHz(signal) > SEPARATION_HZ) {
      this.signals.push({ track: new Track(centreHz), readers: this.openReaders(), unseenStretches: 0 });
      return;
    }
    if (signal.unseenStretches === 0) return;
    signal.unseenStretches = 0;
    const ratio = MOVING_RATIO[isReading(signal) ? 'reading' : 'idle'];
    if (this.finder.strengthAt(centreHz) > ratio * this.strengthOf(signal)) signal.track.moveTo(centreHz);
  }

  /** Drops the tracks that have lost their signal or run into another, and puts the strongest first. */
  private thin(): void {
    const ranked = this.signals.toSorted(
      (a, b) => Number(isReading(b)) - Number(isReading(a)) || this.strengthOf(b) - this.strengthOf(a),
    );
    this.drop((signal) => {
      const better = ranked.slice(0, ranked.indexOf(signal));
      if (better.some(({ track }) => Math.abs(track.centreHz - signal.track.centreHz) < SEPARATION_HZ / 2)) return true;
      return !isReading(signal) && (signal.unseenStretches > MOST_UNSEEN_STRETCHES || better.length > MOST_SIGNALS);
    });
    this.signals.sort((a, b) => this.strengthOf(b) - this.strengthOf(a));
  }

  private drop(isOver: (signal: Signal) => boolean): void {
    const over = this.signals.filter(isOver);
    this.signals = this.signals.filter((signal) => !over.includes(signal));
    for (const reader of over.flatMap(({ readers }) => readers)) reader.close();
  }
}

/** All that readers of one kind find in a recording, in order of time. */
export function readRecording<Found extends { seconds: number }>(
  samples: Float32Array,
  openReader: (emit: (found: Found) => void) => FskReader,
): Found[] {
  const all: Found[] = [];
  const receiver = new FskReceiver(() => [openReader((found) => all.push(found))]);
  receiver.hear(samples);
  receiver.end();
  return all.toSorted((a, b) => a.seconds - b.seconds);
}
