// A whole ALE controller: the receiver and the protocol, on the clock of the samples that it hears.
import { SAMPLE_RATE_HZ } from '../../dsp/sample-rate.ts';
import { BusyDetector } from '../link/busy.ts';
import { initialState, step, type AleStart } from './protocol/protocol.ts';
import type { AleAction, AleCommand, AleEvent, AleState, Ear } from './protocol/state.ts';
import { AleReceiver } from './receiver/receiver.ts';

/** The protocol looks at the receiver at least this often, whatever the size of the blocks. */
const TICK_SAMPLES = 0.04 * SAMPLE_RATE_HZ;

/**
 * The host answers each `tune` with `tuned`, once the audio is the new channel's, and each `transmit` with `sent`,
 * once the radio is unkeyed. It may do so from within `emit`. It goes on calling `hear` all the while.
 */
export class AleController {
  state: AleState;
  private readonly emit: (action: AleAction) => void;
  private readonly startMs: number;
  private readonly receiver: AleReceiver;
  private readonly ear: Ear;
  private readonly pending: AleAction[] = [];
  private busy: BusyDetector | null = null;
  private samples = 0;
  /** The receiver's clock is behind by these, which came while sending or tuning. */
  private unheardSamples = 0;
  private isEmitting = false;

  constructor(start: AleStart, emit: (action: AleAction) => void) {
    this.state = initialState(start);
    this.emit = emit;
    this.startMs = start.nowMs;
    const receiver = new AleReceiver((frame) => {
      const lagMs = this.timeAt(this.unheardSamples);
      const times = { startMs: frame.startMs + lagMs, endMs: frame.endMs + lagMs };
      this.apply({ type: 'frame', frame: { ...frame, ...times } });
    });
    const isBusy = (): boolean | null => this.busy?.isBusy ?? null;
    this.receiver = receiver;
    // Each is worked out only when the protocol asks.
    this.ear = {
      get hearsTones() {
        return receiver.hearsTones;
      },
      get isDeciding() {
        return receiver.isDeciding;
      },
      get coming() {
        return receiver.coming;
      },
      get isBusy() {
        return isBusy();
      },
    };
  }

  hear(samples: Float32Array): void {
    for (let start = 0; start < samples.length; start += TICK_SAMPLES) {
      const block = samples.subarray(start, start + TICK_SAMPLES);
      const { phase, settings } = this.state;
      if (phase.name === 'sending' || phase.name === 'tuning') this.unheardSamples += block.length;
      else this.receiver.push(block);
      if (phase.name === 'listening' && !settings.isAleOnly) this.busy?.push(block);
      this.samples += block.length;
      this.apply({ type: 'tick', nowMs: this.timeAt(this.samples), ear: this.ear });
      this.flush();
    }
  }

  command(command: AleCommand): void {
    this.apply(command);
    this.flush();
  }

  private timeAt(samples: number): number {
    return this.startMs + (1000 * samples) / SAMPLE_RATE_HZ;
  }

  private apply(event: AleEvent): void {
    const { state, actions } = step(this.state, event);
    this.state = state;
    this.pending.push(...actions);
  }

  /** Outside the receiver's own calls, and one at a time, so that `emit` may give commands. */
  private flush(): void {
    if (this.isEmitting) return;
    this.isEmitting = true;
    try {
      for (let action = this.pending.shift(); action !== undefined; action = this.pending.shift()) {
        if (action.type === 'tune' || action.type === 'transmit') this.receiver.forget();
        if (action.type !== 'listen') this.emit(action);
        else if (!this.state.settings.isAleOnly) (this.busy ??= new BusyDetector()).reset();
      }
    } finally {
      this.isEmitting = false;
    }
  }
}
