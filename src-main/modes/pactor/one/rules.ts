// PACTOR-I's acknowledgements and changes of speed. CS1 and CS2 alternate, and the same word again asks for a repeat.
import { mean, toDb } from '../../../dsp/statistics.ts';
import type { Hearing, ReceiverRules, SenderRules, Verdict } from '../arq/rules.ts';
import { FAST_TRIES, SPEED_UP_DB, SPEED_UP_PAUSE, TRIAL_TRIES } from '../choices.ts';
import { formatOf, type Format, type Packet, type Word } from '../packet.ts';
import { HEADER } from './frames.ts';

type Ack = 'cs1' | 'cs2';
/** After a CS4, and until the first packet at the new speed is acknowledged, CS4 means "repeat". */
type Phase = 'steady' | 'slowing' | 'trying';

const [SLOW, FAST] = [1, 2];
const otherAck = (ack: Ack): Ack => (ack === 'cs1' ? 'cs2' : 'cs1');

export class SenderOne implements SenderRules {
  format: Format;
  private phase: Phase;
  private lastAck: Ack;

  /** A link begins as if `speed` had just been asked for; a break-in waits for CS1. */
  constructor(speed: number, isBreakIn: boolean) {
    this.format = { ...formatOf(1, speed), isBreakIn, header: HEADER ^ 0xff };
    this.phase = speed === SLOW && !isBreakIn ? 'slowing' : 'steady';
    this.lastAck = isBreakIn ? 'cs2' : 'cs1';
  }

  hear(word: Word): Verdict {
    const { phase } = this;
    if (word === 'cs4' && phase === 'steady')
      return this.format.speed === FAST ? this.slowDown('slowing') : this.advance(otherAck(this.lastAck), FAST);
    if (word !== 'cs1' && word !== 'cs2') return 'repeat';
    if (word !== this.lastAck || phase === 'slowing') return this.advance(word, this.format.speed);
    return phase === 'trying' ? this.slowDown('steady') : 'repeat';
  }

  /** A grant stands for the acknowledgement that was due. */
  skip(): void {
    this.advance(this.phase === 'slowing' ? 'cs1' : otherAck(this.lastAck), this.format.speed);
  }

  reversed(): ReceiverRules {
    return new ReceiverOne(this.format.speed, true);
  }

  private advance(ack: Ack, speed: number): Verdict {
    this.phase = speed > this.format.speed ? 'trying' : 'steady';
    this.lastAck = ack;
    this.format = { ...formatOf(1, speed), header: this.format.isBreakIn ? HEADER : this.format.header! ^ 0xff };
    return 'acknowledged';
  }

  private slowDown(phase: Phase): Verdict {
    this.phase = phase;
    this.format = { ...this.format, speed: SLOW, header: HEADER };
    return 'repack';
  }
}

export class ReceiverOne implements ReceiverRules {
  private speed: number;
  private phase: Phase;
  private lastAck: Ack;
  private misses = 0;
  private pause = 0;

  constructor(speed: number, isBreakIn: boolean) {
    this.speed = speed;
    this.phase = speed === SLOW && !isBreakIn ? 'slowing' : 'steady';
    this.lastAck = isBreakIn ? 'cs2' : 'cs1';
  }

  get expected(): Format[] {
    return [formatOf(1, this.speed), formatOf(1, SLOW + FAST - this.speed)];
  }

  accept({ format, isEnd }: Packet, { snrs, copies }: Hearing, standing: string): Word {
    const isNew = standing === 'new';
    // The order to speed up has not been heard.
    if (this.phase === 'trying' && !isNew) return this.miss();
    if (this.phase === 'slowing' && format.speed === SLOW) this.lastAck = 'cs1';
    else if (isNew) this.lastAck = otherAck(this.lastAck);
    this.change('steady', format.speed);
    const isClear = isNew && !isEnd && --this.pause < 0 && copies === 1 && toDb(mean(snrs)) > SPEED_UP_DB;
    if (isClear && format.speed === SLOW) this.change('trying', FAST);
    return this.refuse();
  }

  refuse(): Word {
    return this.phase === 'steady' ? this.lastAck : 'cs4';
  }

  miss(): Word {
    const isTrying = this.phase === 'trying';
    if (this.speed === FAST && ++this.misses >= (isTrying ? TRIAL_TRIES : FAST_TRIES)) {
      this.change(isTrying ? 'steady' : 'slowing', SLOW);
      this.pause = SPEED_UP_PAUSE;
    }
    return this.refuse();
  }

  /** The packet in hand is acknowledged with a grant, so the speed stays as it is. */
  skip(): void {
    if (this.phase === 'trying') this.change('steady', SLOW);
  }

  reversed({ format }: Packet): SenderRules {
    return new SenderOne(format.speed, true);
  }

  private change(phase: Phase, speed: number): void {
    this.phase = phase;
    this.speed = speed;
    this.misses = 0;
  }
}
