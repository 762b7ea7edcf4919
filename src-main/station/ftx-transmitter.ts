// Runs the sequencer against the clock, and hands its messages to the transmit guard.
import { messageOf } from '../../src-shared/errors.ts';
import { parityAt, SIGNAL_WIDTH_HZ, slotStartAt, TX_STEPS, type FtxMode } from '../../src-shared/ftx.ts';
import type { Settings } from '../../src-shared/settings.ts';
import type { QsoState } from '../../src-shared/station-state.ts';
import { SAMPLE_RATE_HZ } from '../dsp/sample-rate.ts';
import type { Knowledge } from '../modes/ftx/decoder/hypotheses.ts';
import { packMessage, type PackedMessage } from '../modes/ftx/message/message.ts';
import { PROTOCOLS } from '../modes/ftx/protocol.ts';
import { advance, hasWatchdogRunOut, nextMessage } from '../modes/ftx/sequencer/sequencer.ts';
import {
  IDLE,
  type Action,
  type NextMessage,
  type SequencerEvent,
  type SequencerState,
} from '../modes/ftx/sequencer/state.ts';
import { messageFor } from '../modes/ftx/sequencer/turn.ts';
import { audioStartSeconds, Waveform } from '../modes/ftx/waveform.ts';
import type { Clock } from './clock.ts';
import type { AudioBand, TransmitGuard } from './transmit-guard.ts';

/** The radio is keyed this long before the audio, which also covers the sound card's queue. */
const LEAD_MS = 300;
/** A message can begin, or be changed, this far into its slot and still be decoded (paper, Figure 9). */
const LATEST_START_MS: Record<FtxMode, number> = { ft8: 4000, ft4: 1500 };

export interface TransmitterHost {
  clock: Clock;
  settings(): Settings;
  guard(): TransmitGuard;
  onAction(action: Action): void;
  onSending(message: PackedMessage, slotMs: number, offsetHz: number): void;
}

/** The tones, and as much again as one tone's spacing on each side for their skirts. */
export function audioBandOf({ mode, txOffsetHz }: Pick<Settings, 'mode' | 'txOffsetHz'>): AudioBand {
  return { lowHz: txOffsetHz - PROTOCOLS[mode].toneSpacingHz, highHz: txOffsetHz + SIGNAL_WIDTH_HZ[mode] };
}

export class FtxTransmitter {
  private readonly host: TransmitterHost;
  private state: SequencerState = IDLE;
  private shown: { state: SequencerState; settings: Settings; qso: QsoState } | null = null;
  /** What has been begun in this slot. */
  private begun: { slotMs: number; message: NextMessage; txOffsetHz: number } | null = null;
  private skippedSlotMs: number | null = null;

  constructor(host: TransmitterHost) {
    this.host = host;
  }

  get qso(): QsoState {
    const { state } = this;
    const settings = this.host.settings();
    if (this.shown?.state !== state || this.shown.settings !== settings) {
      const { isEnabled, step, contact } = state;
      const parity = settings.activity === 'hound' ? 'odd' : state.parity;
      const messages = TX_STEPS.map((each) => messageFor(each, state, settings));
      const nextText = nextMessage(state, settings)?.text ?? null;
      this.shown = {
        state,
        settings,
        qso: { isEnabled, parity, step, dxCall: contact.call, dxGrid: contact.grid, messages, nextText },
      };
    }
    return this.shown.qso;
  }

  get knowledge(): Pick<Knowledge, 'dxCall' | 'expectsEnding'> {
    const { contact } = this.state;
    return {
      dxCall: contact.call,
      expectsEnding: contact.sent !== null && contact.received !== null && !contact.isLogged,
    };
  }

  /** What other programs are told beside `qso`. */
  get outlook(): { reportDb: number; hasWatchdogRunOut: boolean } {
    const { state, host } = this;
    const hasRunOut = state.lastOperatorMs > 0 && hasWatchdogRunOut(state, host.settings(), host.clock.nowMs());
    return { reportDb: state.contact.reportDb, hasWatchdogRunOut: hasRunOut };
  }

  handle(event: SequencerEvent): void {
    const { state, actions } = advance(this.state, event, this.host.settings(), this.host.clock.nowMs());
    this.state = state;
    for (const action of actions) this.host.onAction(action);
    // It may have stopped on a late decode, with our call already going out over someone else's QSO.
    if (actions.some(({ type }) => type === 'stopped') && this.host.guard().current?.kind === 'message')
      this.host.guard().halt();
  }

  /** Nothing is begun in the slot that the clock now shows. */
  skipSlot(): void {
    this.skippedSlotMs = slotStartAt(this.host.clock.nowMs(), this.host.settings().mode);
  }

  tick(): void {
    const { host } = this;
    const settings = host.settings();
    const { mode, txOffsetHz } = settings;
    const nowMs = host.clock.nowMs();
    const slotMs = slotStartAt(nowMs, mode);
    const audioMs = slotMs + 1000 * audioStartSeconds(PROTOCOLS[mode]);
    if (slotMs === this.skippedSlotMs || nowMs < audioMs - LEAD_MS || nowMs > slotMs + LATEST_START_MS[mode]) return;
    const due = (): NextMessage | null => {
      const message = nextMessage(this.state, settings);
      return message?.parity === parityAt(slotMs, mode) ? message : null;
    };

    const wanted = due();
    const { current } = host.guard();
    const begun = current !== null && this.begun?.slotMs === slotMs ? this.begun : null;
    if (wanted === null || (current !== null && begun === null)) return;
    // A closing message that is going out is finished before CQ takes its place again.
    if (
      begun !== null &&
      ((begun.message.text === wanted.text && begun.txOffsetHz === txOffsetHz) || begun.message.step === null)
    )
      return;
    // A keyed radio's dial stays where it is, and the new frequency may lie outside its filter there.
    if (current !== null && current.shiftHz !== 0 && begun?.txOffsetHz !== txOffsetHz) return;
    this.handle({ type: 'slot' });
    const message = due();
    if (message !== null) this.begin(message, slotMs, audioMs);
  }

  private begin(message: NextMessage, slotMs: number, audioMs: number): void {
    const { host } = this;
    const settings = host.settings();
    let packed: PackedMessage;
    try {
      packed = packMessage(message.text);
      const shiftHz = host.guard().shiftFor(message.offsetHz);
      const samples = new Waveform(PROTOCOLS[settings.mode], packed.payload, message.offsetHz - shiftHz).render(
        SAMPLE_RATE_HZ,
      );
      const band = audioBandOf({ ...settings, txOffsetHz: message.offsetHz });
      const startMs = host.clock.toMonotonicMs(audioMs);
      host.guard().send({ kind: 'message', text: packed.text, samples, shiftHz, startMs, ...band });
    } catch (error) {
      this.handle({ type: 'halt', reason: 'the transmission was refused' });
      host.onAction({ type: 'stopped', text: messageOf(error) });
      return;
    }
    this.begun = { slotMs, message, txOffsetHz: settings.txOffsetHz };
    host.onSending(packed, slotMs, message.offsetHz);
    this.handle({ type: 'sending', message });
  }
}
