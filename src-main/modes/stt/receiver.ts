// Audio in, commands out, at either speed, each with the station that it belongs to.
import { STT_SPEEDS, type SttCommand, type Unread } from '../../../src-shared/stt.ts';
import { Baseband } from '../../dsp/baseband.ts';
import { Resampler } from '../../dsp/resampler.ts';
import { SAMPLE_RATE_HZ } from '../../dsp/sample-rate.ts';
import { decodePacket } from './commands/packet.ts';
import { Demodulator, INPUT_RATE_HZ, type Frame } from './demodulator.ts';
import { toHex } from './rx37/code.ts';

export interface HeardPacket extends Frame {
  command: SttCommand | Unread;
  /** The call of the last QRZ, unless the signal has been lost since. */
  station: string | null;
}

/** The coding that Sparks reads, as MODE numbers it. */
const VERSION = 1;
/** Without a frame for this long, nothing is known of who sends (coding document, chapter 4). */
export const LOST_SECONDS = 3;
/** Keeps the speech from folding into the signal's band. */
const LOW_BAND = { centreHz: 0, decimation: 20, cutoffHz: 250, reach: 70, keptSeconds: 2 };

/** Carries what QRZ and MODE have said from one frame to the next. */
export class Context {
  private station: string | null = null;
  private version = VERSION;
  private lastSeconds = -Infinity;

  read(frame: Frame): HeardPacket {
    if (frame.seconds - this.lastSeconds > LOST_SECONDS) [this.station, this.version] = [null, VERSION];
    this.lastSeconds = frame.endSeconds;
    let command = decodePacket(frame.packet);
    if (command.name === 'MODE') this.version = command.version;
    else if (this.version !== VERSION)
      command = { name: 'BLOCKED', reason: `it is coded in version ${this.version}`, hex: toHex(frame.packet) };
    if (command.name === 'QRZ') this.station = command.from;
    return { ...frame, command, station: this.station };
  }
}

export class SttReceiver {
  private readonly low = new Baseband(LOW_BAND);
  // Only the ratio counts, and it must be one of whole numbers.
  private readonly resampler = new Resampler(10 * this.low.rateHz, Math.round(10 * INPUT_RATE_HZ));
  private readonly demodulators = STT_SPEEDS.map((speed) => new Demodulator(speed));
  private readonly context = new Context();

  push(samples: Float32Array): HeardPacket[] {
    const frames: Frame[] = [];
    for (let at = 0; at < samples.length; at += SAMPLE_RATE_HZ) {
      const from = this.low.length;
      this.low.push(samples.subarray(at, at + SAMPLE_RATE_HZ));
      const input = this.resampler.push(this.low.take(from, this.low.length - from).re);
      frames.push(...this.demodulators.flatMap((demodulator) => demodulator.push(input)));
    }
    return frames.toSorted((a, b) => a.seconds - b.seconds).map((frame) => this.context.read(frame));
  }
}

export function readStt(samples: Float32Array): HeardPacket[] {
  const receiver = new SttReceiver();
  // Silence pushes the end of the recording through the filters.
  return [...receiver.push(samples), ...receiver.push(new Float32Array(SAMPLE_RATE_HZ))];
}
