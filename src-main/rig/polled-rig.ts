// A radio that answers. It is sent one command at a time, whatever is set is read back, and it is asked every second
// where it is, which also follows its own dial knob and notices when it is lost or back.
import { EventEmitter } from 'node:events';
import { isDeepStrictEqual } from 'node:util';
import { formatKhz } from '../../src-shared/bands.ts';
import { messageOf } from '../../src-shared/errors.ts';
import type { Confirmation } from '../../src-shared/station-state.ts';
import type { Ptt, RadioMode, Rig, Tuning } from './rig.ts';

/** One radio's language. Each call rejects, within its own time-out, if the radio refuses or does not answer. */
export interface Dialect {
  /** The radio's own word for a mode. */
  modeName(mode: RadioMode): string;
  setDials(rxHz: number, txHz: number): Promise<void>;
  readDials(): Promise<{ rxHz: number; txHz: number }>;
  setMode(name: string): Promise<void>;
  readMode(): Promise<string>;
  setPtt(isKeyed: boolean): Promise<void>;
  readPtt(): Promise<boolean>;
  /** Calls back when the connection breaks between commands. */
  onLost(listener: () => void): void;
  close(): Promise<void>;
}

const POLL_MS = 1000;
/** Some radios tune in steps of 100 Hz. */
const ROUNDING_HZ = 100;
const UNKEY_READS = 3;

/** `keyed` comes before a key command is sent, and after an unkey has been read back. */
export class PolledRig extends EventEmitter<{ change: []; keyed: [boolean] }> implements Rig {
  tuning: Tuning | null = null;
  problem: string | null = null;
  private readonly dialect: Dialect;
  /** Whether a shift moves the one dial, for the length of a transmission, and not the transmitter's alone. */
  private readonly shiftsBothDials: boolean;
  private readonly timer = setInterval(() => this.poll(), POLL_MS);
  private wanted: Tuning | null = null;
  private isTold = false;
  private transmission: { shiftHz: number } | null = null;
  private queue: Promise<unknown> = Promise.resolve();
  private queued = 0;

  constructor(dialect: Dialect, shiftsBothDials = false) {
    super();
    this.dialect = dialect;
    this.shiftsBothDials = shiftsBothDials;
    // A radio that is keyed cannot wait for the next poll.
    dialect.onLost(() => this.transmission !== null && this.report(null, 'the connection to the radio is lost'));
  }

  get confirmation(): Confirmation {
    return this.tuning === null ? 'none' : 'read-back';
  }

  tune(tuning: Tuning): void {
    this.wanted = tuning;
    this.isTold = false;
    this.report(null, this.problem);
    this.enqueue(() => this.follow()).catch(() => {});
  }

  /** Resolves when everything asked so far has been done or has failed. */
  async settled(): Promise<void> {
    await this.queue;
  }

  /** Keys by `line`, or with null by command, and around that shifts the dial for split operation. */
  ptt(line: Ptt | null): Ptt {
    const set = async (isKeyed: boolean, shiftHz = 0): Promise<void> => {
      if (isKeyed && !(await this.enqueue(() => this.begin(shiftHz))))
        throw new Error("the radio's dial has been moved");
      await (line?.set(isKeyed) ?? this.enqueue(() => (isKeyed ? this.key() : this.unkey())));
      // The radio is unkeyed whatever comes of this.
      if (!isKeyed) this.enqueue(() => this.end()).catch(() => {});
    };
    return new RigPtt(line, set);
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    await this.queue;
    await this.dialect.close();
  }

  /** After a failure the radio is told everything again. */
  private enqueue<Result>(work: () => Promise<Result>): Promise<Result> {
    this.queued++;
    const done = this.queue.then(work).catch((error: unknown) => {
      this.isTold = false;
      this.report(null, messageOf(error));
      throw error;
    });
    this.queue = done.catch(() => {}).then(() => this.queued--);
    return done;
  }

  private poll(): void {
    if (this.queued === 0) this.enqueue(() => this.follow()).catch(() => {});
  }

  private async follow(): Promise<void> {
    const { dialect, wanted } = this;
    if (this.transmission !== null) {
      // Only for a sign of life: a transmitting radio may show either dial.
      await dialect.readMode();
      return;
    }
    if (wanted === null) return;
    const modeName = dialect.modeName(wanted.mode);
    const isTelling = !this.isTold;
    this.isTold = true;
    if (isTelling) {
      // The mode first, since some radios move the dial when it changes.
      await dialect.setMode(modeName);
      await dialect.setDials(wanted.rxHz, wanted.txHz);
    }
    const [dials, mode] = [await dialect.readDials(), await dialect.readMode()];
    if (wanted !== this.wanted) return;
    if (isTelling) expectDials(dials, wanted);
    this.wanted = { ...wanted, ...dials };
    this.report(this.wanted, mode === modeName ? null : `the radio is in ${mode}, not ${modeName}`);
  }

  /** False if the knob has been turned since the last poll: the guard has judged another frequency. */
  private async begin(shiftHz: number): Promise<boolean> {
    const { tuning, dialect } = this;
    if (tuning === null) throw new Error(this.problem ?? "the radio's frequency is not confirmed");
    const dials = await dialect.readDials();
    if (dials.rxHz !== tuning.rxHz || dials.txHz !== tuning.txHz) {
      // Whoever turned it may be making a distress call, so it is followed and not turned back.
      if (this.wanted === tuning) this.report((this.wanted = { ...tuning, ...dials }), this.problem);
      return false;
    }
    this.transmission = { shiftHz };
    if (shiftHz === 0) return true;
    const txHz = tuning.txHz + shiftHz;
    const shifted = { rxHz: this.shiftsBothDials ? txHz : tuning.rxHz, txHz };
    await dialect.setDials(shifted.rxHz, shifted.txHz);
    expectDials(await dialect.readDials(), shifted, 0);
    return true;
  }

  private async end(): Promise<void> {
    const { transmission, wanted } = this;
    this.transmission = null;
    if (transmission !== null && transmission.shiftHz !== 0 && wanted !== null)
      await this.dialect.setDials(wanted.rxHz, wanted.txHz);
  }

  private key(): Promise<void> {
    this.emit('keyed', true);
    return this.dialect.setPtt(true);
  }

  private async unkey(): Promise<void> {
    for (let read = 0; read < UNKEY_READS; read++) {
      await this.dialect.setPtt(false);
      if (await this.dialect.readPtt()) continue;
      this.emit('keyed', false);
      return;
    }
    throw new Error('the radio says that it is still transmitting');
  }

  private report(tuning: Tuning | null, problem: string | null): void {
    const isNews = !isDeepStrictEqual([tuning, problem], [this.tuning, this.problem]);
    [this.tuning, this.problem] = [tuning, problem];
    if (isNews) this.emit('change');
  }
}

function expectDials(found: Omit<Tuning, 'mode'>, wanted: Omit<Tuning, 'mode'>, toleranceHz = ROUNDING_HZ): void {
  const wrong = (['rxHz', 'txHz'] as const).find((dial) => Math.abs(found[dial] - wanted[dial]) > toleranceHz);
  if (wrong !== undefined)
    throw new Error(`the radio is on ${formatKhz(found[wrong])}, not ${formatKhz(wanted[wrong])}`);
}

class RigPtt extends EventEmitter<{ change: [] }> implements Ptt {
  /** Several commands, each with its answer, over a slow line. */
  readonly timeoutMs = 3000;
  readonly set: Ptt['set'];
  private readonly line: Ptt | null;

  constructor(line: Ptt | null, set: Ptt['set']) {
    super();
    this.line = line;
    this.set = set;
    line?.on('change', () => this.emit('change'));
  }

  get problem(): string | null {
    return this.line?.problem ?? null;
  }
}
