// Moves the radio from channel to channel behind the back of the settings, so that a hop is neither stored nor announced.
import { isDeepStrictEqual } from 'node:util';
import { messageOf } from '../../../src-shared/errors.ts';
import type { Settings } from '../../../src-shared/settings.ts';
import type { Confirmation } from '../../../src-shared/station-state.ts';
import type { Tuning } from '../../rig/rig.ts';
import type { DeskHost } from '../desk.ts';
import { tuningOf, type Hardware } from '../hardware.ts';

/** A radio may round what it is told. */
const ROUNDING_HZ = 50;

type Dials = Pick<Settings, 'dialHz' | 'txDialHz'>;

const dialsOf = ({ dialHz, txDialHz }: Settings): Dials => ({ dialHz, txDialHz });

export class AleDial {
  /** Where the radio was last told to go. */
  channelHz: number | null = null;
  /** That of the last channel reached: between two channels there is none. */
  confirmation: Confirmation;
  private readonly host: DeskHost;
  private readonly hardware: Hardware;
  private readonly home: Dials;
  /** What the settings say, unless the operator has changed them. */
  private expected: Dials;

  constructor(host: DeskHost) {
    this.host = host;
    this.hardware = host.hardware();
    this.confirmation = this.hardware.radio.rig.confirmation;
    this.home = this.expected = dialsOf(host.settings());
  }

  get isThere(): boolean {
    const { tuning } = this.hardware.radio.rig;
    return tuning !== null && this.explains(tuning);
  }

  /** In the program, or by the radio's own knob. */
  get wasMoved(): boolean {
    const isAway = this.channelHz !== null && this.hardware.radio.rig.tuning !== null && !this.isThere;
    return isAway || !isDeepStrictEqual(dialsOf(this.host.settings()), this.expected);
  }

  explains({ rxHz, txHz }: Tuning): boolean {
    const { channelHz } = this;
    return channelHz !== null && [rxHz, txHz].every((hz) => Math.abs(hz - channelHz) <= ROUNDING_HZ);
  }

  /** Throws an `InputError` for what this radio cannot be told. */
  go(channelHz: number): void {
    const { rig } = this.hardware.radio;
    const before = this.channelHz;
    if (rig.tuning !== null) this.confirmation = rig.confirmation;
    try {
      this.channelHz = channelHz;
      if (!this.isThere) rig.tune({ rxHz: channelHz, txHz: channelHz, mode: 'usb' });
    } catch (error) {
      this.channelHz = before;
      throw error;
    }
  }

  /** Makes this channel the station's dial, by which the data modes and their log go. */
  publish(): void {
    this.expected = { dialHz: this.channelHz!, txDialHz: null };
    this.change(this.expected);
  }

  /** Puts the dial back, unless the operator has moved it. */
  release(): void {
    const { host, hardware, home } = this;
    const { rig } = hardware.radio;
    const isOurs = !this.wasMoved;
    const { tuning } = rig;
    this.channelHz = null;
    if (isOurs && !isDeepStrictEqual(this.expected, home)) this.change(home);
    const wanted = tuningOf(host.settings());
    // After a move the settings and the radio have followed each other already.
    if (isOurs && !hardware.isClosed && !isDeepStrictEqual(tuning, wanted)) rig.tune(wanted);
  }

  private change(dials: Dials): void {
    this.host
      .changeSettings(dials, 'until-exit')
      .catch((error: unknown) => this.host.notify(`ALE could not set the dial: ${messageOf(error)}`));
  }
}
