// The audio port, radio and guard that belong together. A change of device closes them all and opens new ones.
import { isDeepStrictEqual } from 'node:util';
import type { Settings } from '../../src-shared/settings.ts';
import type { Source } from '../../src-shared/station-state.ts';
import type { AudioPort } from '../audio/audio-port.ts';
import { RecordingPort } from '../audio/recording-port.ts';
import { SoundCard } from '../audio/sound-card.ts';
import type { DecodeService } from '../modes/ftx/decode-job.ts';
import { RADIO_KEYS } from '../rig/radio-settings.ts';
import { noRadio, openRadio, type Radio } from '../rig/radio.ts';
import type { Tuning } from '../rig/rig.ts';
import type { PortFactory } from '../rig/serial-link.ts';
import type { Clock } from './clock.ts';
import { PracticeBand } from './practice/practice-band.ts';
import { TransmitGuard } from './transmit-guard.ts';

export interface HardwareOptions {
  /** The practice band, whatever the settings say. */
  isPractice?: boolean;
  /** Played in place of the sound card. */
  recording?: Float32Array;
  /** Makes the practice band the same every time. */
  seed?: number;
  /** In place of the real ones. */
  soundCard?: (settings: Settings) => AudioPort;
  serialPort?: PortFactory;
}

const AUDIO_KEYS = ['inputDevice', 'inputChannel', 'outputDevice', 'outputChannel'] as const;

function sourceOf(settings: Settings, options: HardwareOptions): Source {
  if (options.recording !== undefined) return 'file';
  return options.isPractice === true || settings.practice || settings.inputDevice === '' ? 'practice' : 'air';
}

/** Two settings with the same signature are served by the same hardware. */
export function hardwareSignature(settings: Settings, options: HardwareOptions): string {
  const source = sourceOf(settings, options);
  return JSON.stringify([source, source === 'air' && [...AUDIO_KEYS, ...RADIO_KEYS].map((key) => settings[key])]);
}

export function tuningOf({ dialHz, txDialHz }: Settings): Tuning {
  return { rxHz: dialHz, txHz: txDialHz ?? dialHz, mode: 'usb' };
}

export class Hardware {
  readonly signature: string;
  readonly source: Source;
  readonly audio: AudioPort;
  readonly radio: Radio;
  readonly guard: TransmitGuard;
  isClosed = false;

  constructor(settings: () => Settings, options: HardwareOptions, clock: Clock, decode: DecodeService) {
    const now = settings();
    this.signature = hardwareSignature(now, options);
    this.source = sourceOf(now, options);
    if (options.recording !== undefined) this.audio = new RecordingPort(options.recording, (ms) => clock.toUtcMs(ms));
    else if (this.source === 'practice')
      this.audio = new PracticeBand(clock, settings, decode, options.seed ?? Date.now());
    else this.audio = options.soundCard?.(now) ?? new SoundCard(now);
    // Off the air no port is opened, so nothing can be keyed.
    this.radio = this.source === 'air' ? openRadio(now, options.serialPort) : noRadio();
    this.guard = new TransmitGuard(this.audio, this.radio, settings);
    this.apply(now);
  }

  apply(settings: Settings, before?: Settings): void {
    const tuning = tuningOf(settings);
    this.audio.setGain(10 ** (settings.driveDb / 20));
    const isKnown = [before && tuningOf(before), this.radio.rig.tuning].some((other) =>
      isDeepStrictEqual(other, tuning),
    );
    if (!isKnown && !this.isClosed) this.radio.rig.tune(tuning);
    this.guard.check();
  }

  async close(): Promise<void> {
    this.isClosed = true;
    const unkeyed = this.guard.close();
    this.audio.close();
    await unkeyed;
    await this.radio.close();
  }
}
