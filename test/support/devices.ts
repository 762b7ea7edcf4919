// Stand-ins for the sound card and serial ports, which record what is done to them.
import { MockBinding } from '@serialport/binding-mock';
import { SerialPortMock } from 'serialport';
import { GeneratedPort } from '../../src-main/audio/generated-port.ts';
import { monotonicMs } from '../../src-main/dsp/monotonic.ts';
import { Random } from '../../src-main/dsp/random.ts';

/** Hears noise, and whatever the card in `far` plays, at about −5 dB. */
export class FakeCard extends GeneratedPort {
  inputProblem = null;
  outputProblem = null;
  far = null;
  sounds = [];
  gain = null;
  farLevel = 0.01;
  random = new Random(7);

  get isPlaying() {
    return this.sounds.at(-1)?.untilMs === Infinity;
  }

  play(samples, startMs) {
    this.silence();
    this.sounds.push({ samples, startMs, fromMs: monotonicMs(), untilMs: Infinity });
  }

  silence() {
    if (this.isPlaying) this.sounds.at(-1).untilMs = monotonicMs();
  }

  setGain(gain) {
    this.gain = gain;
  }

  lose(side) {
    this[side] = 'the card is lost';
    this.emit('change');
  }

  generate(block, blockMs) {
    const sound = this.far?.sounds.findLast(({ fromMs, untilMs }) => fromMs <= blockMs && blockMs < untilMs);
    const first = Math.round(12 * (blockMs - (sound?.startMs ?? 0)));
    for (let index = 0; index < block.length; index++)
      block[index] = 0.02 * this.random.gaussian() + this.farLevel * (sound?.samples[first + index] ?? 0);
  }
}

/** serialport's own stream on a binding that has control lines: opening raises them, and closing lowers them. */
export class FakeSerial {
  lines = { rts: false, dtr: false };
  history = [];
  written = [];
  options = null;
  isPlugged = true;
  /** 'fails' or 'hangs' */
  setFault = null;
  port = null;

  get isKeyed() {
    return this.lines.rts || this.lines.dtr;
  }

  open = (options) => {
    this.options = options;
    const binding = { list: MockBinding.list, open: async () => this.bind() };
    this.port = new SerialPortMock({ ...options, binding });
    return this.port;
  };

  unplug() {
    this.isPlugged = false;
    this.failRead(new Error('gone'));
  }

  bind() {
    if (!this.isPlugged) throw new Error('No such file or directory');
    const setLines = ({ rts, dtr }) => this.history.push((this.lines = { rts, dtr }));
    setLines({ rts: true, dtr: true });
    const port = {
      isOpen: true,
      read: () => new Promise((_resolve, reject) => (this.failRead = reject)),
      write: async (bytes) => void this.written.push(bytes.toString('hex')),
      drain: () => new Promise((resolve) => setTimeout(resolve, 55)),
      set: async (flags) => {
        if (this.setFault === 'fails') throw new Error('I/O error');
        if (this.setFault === 'hangs') await new Promise(() => {});
        setLines(flags);
      },
      close: async () => {
        port.isOpen = false;
        setLines({ rts: false, dtr: false });
      },
    };
    return port;
  }
}
