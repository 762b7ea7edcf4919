// One station of the practice band: the real sequencer, with a few lines standing in for its operator.
import { parityAt } from '../../../src-shared/ftx.ts';
import { DEFAULT_SETTINGS } from '../../../src-shared/settings.ts';
import type { Random } from '../../dsp/random.ts';
import { advance, nextMessage } from '../../modes/ftx/sequencer/sequencer.ts';
import { IDLE, type Heard, type SequencerEvent, type SequencerSettings } from '../../modes/ftx/sequencer/state.ts';
import type { Identity } from './roster.ts';

/** A runner calls CQ and is left free for the operator; a host calls CQ for the hunters, who answer CQs. */
export type Role = 'runner' | 'host' | 'hunter';

export class SimulatedStation {
  readonly role: Role;
  readonly call: string;
  readonly offsetHz: number;
  /** The path is the same both ways. */
  readonly snrDb: number;
  readonly dtSeconds: number;
  readonly dopplerHz: number;
  private readonly settings: SequencerSettings;
  private state = IDLE;

  constructor(
    { call, grid }: Identity,
    role: Role,
    { mode, activity: ours }: Pick<SequencerSettings, 'mode' | 'activity'>,
    offsetHz: number,
    random: Random,
  ) {
    this.role = role;
    this.call = call;
    this.offsetHz = offsetHz;
    // Most are weak and a few are loud, as on the air.
    this.snrDb = (mode === 'ft8' ? -17 : -13) + 24 * random.uniform() ** 1.6;
    this.dtSeconds = random.between(-0.15, 0.35);
    this.dopplerHz = random.between(0.1, 0.6);
    const limits = { maxRepeats: role === 'hunter' ? 3 : 6, watchdogMinutes: 30 };
    const habits = {
      closing: random.uniform() < 0.8 ? 'RR73' : 'RRR',
      answerFirstCaller: true,
      holdTxOffset: true,
    } as const;
    // They join the operator's contest, so that it can be practised too.
    const activity = {
      activity: ours === 'hound' ? 'none' : ours,
      contestExchange: ours === 'field-day' ? '1D DX' : 'DX',
      contestSerial: Math.ceil(random.between(1, 300)),
    } as const;
    this.settings = {
      ...DEFAULT_SETTINGS,
      ...activity,
      mode,
      myCall: call,
      myGrid: `${grid}MM`,
      txOffsetHz: offsetHz,
      ...limits,
      ...habits,
    };
    this.handle({ type: 'setParity', parity: random.pick(['even', 'odd'] as const) }, 0);
  }

  get isIdle(): boolean {
    return !this.state.isEnabled;
  }

  /** What it sends in this slot, if anything. */
  speak(slotMs: number): string | null {
    const isDue = (): boolean =>
      nextMessage(this.state, this.settings)?.parity === parityAt(slotMs, this.settings.mode);
    if (this.role !== 'hunter' && (this.isIdle || this.state.step === 6)) this.handle({ type: 'callCq' }, slotMs);
    if (isDue()) this.handle({ type: 'slot' }, slotMs);
    if (!isDue()) return null;
    const message = nextMessage(this.state, this.settings)!;
    this.handle({ type: 'sending', message }, slotMs);
    // It is ready for the next caller at once.
    if (this.role !== 'hunter' && this.isIdle) this.handle({ type: 'callCq' }, slotMs);
    return message.text;
  }

  hear(heard: Heard): void {
    this.handle({ type: 'heard', heard }, heard.slotMs);
  }

  answer(heard: Heard): void {
    this.handle({ type: 'answer', heard }, heard.slotMs);
  }

  private handle(event: SequencerEvent, utcMs: number): void {
    this.state = advance(this.state, event, this.settings, utcMs).state;
  }
}
