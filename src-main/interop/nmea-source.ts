// The ship's position from a serial port, a multiplexer on the network, or gpsd. It comes back after any break.
import { connect } from 'node:net';
import { parseAddress, type Address } from '../../src-shared/address.ts';
import type { Fix } from '../../src-shared/fix.ts';
import { SerialLink } from '../rig/serial-link.ts';
import { NmeaReader } from './nmea-reader.ts';

export interface NmeaOptions {
  /** A serial port's path, or `host:port`. */
  address: string;
  baud: number;
  onFix: (fix: Fix) => void;
  /** Told of each change. Undefined when fixes come again. */
  onProblem: (text: string | undefined) => void;
  /** How long without a fix is a problem. */
  patienceMs?: number;
}

const PATIENCE_MS = 15_000;
const RECONNECT_MS = 1000;
const LONGEST_LINE = 1000;
const GPSD_GREETING = '{"class":"VERSION"';
const GPSD_WATCH = '?WATCH={"enable":true,"nmea":true};\n';

export class NmeaSource {
  private readonly options: NmeaOptions;
  private readonly reader = new NmeaReader();
  private readonly watchdog: NodeJS.Timeout;
  private hangUp: () => unknown = () => {};
  private unfinished = '';
  private hasHeardBytes = false;
  private sentencesBefore = 0;
  private isConnected = false;
  private problem: string | undefined;
  private isClosed = false;

  constructor(options: NmeaOptions) {
    this.options = options;
    this.watchdog = setInterval(() => this.explainSilence(), options.patienceMs ?? PATIENCE_MS).unref();
    const address = parseAddress(options.address);
    if (address === null) this.openSerial();
    else this.dial(address);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearInterval(this.watchdog);
    await this.hangUp();
  }

  private openSerial(): void {
    const link = new SerialLink(this.options.address, { baudRate: this.options.baud, parity: 'none' });
    link.on('data', (bytes) => this.take(bytes));
    link.on('change', () => this.setLink(link.problem));
    this.hangUp = () => link.close();
  }

  private dial(address: Address): void {
    const socket = connect({ ...address, timeout: 2 * (this.options.patienceMs ?? PATIENCE_MS) });
    let reason = 'it hung up';
    this.hangUp = () => socket.destroy();
    socket.on('connect', () => this.setLink(null));
    socket.on('data', (bytes: Buffer) => {
      // Only gpsd is spoken to: a multiplexer would pass our words on to the ship's instruments.
      if (this.take(bytes).some((line) => line.startsWith(GPSD_GREETING))) socket.write(GPSD_WATCH);
    });
    // A multiplexer that loses its power never says goodbye.
    socket.on('timeout', () => socket.destroy(new Error('it is silent')));
    socket.on('error', (error: NodeJS.ErrnoException) => (reason = error.code ?? error.message));
    socket.on('close', () => {
      if (this.isClosed) return;
      const timer = setTimeout(() => this.dial(address), RECONNECT_MS);
      this.hangUp = () => clearTimeout(timer);
      this.setLink(`No connection to ${this.options.address}: ${reason}`);
    });
  }

  private setLink(problem: string | null): void {
    this.isConnected = problem === null;
    this.unfinished = '';
    this.waitAfresh();
    if (problem !== null) this.report(problem);
  }

  /** Returns the lines that the bytes completed. */
  private take(bytes: Buffer): string[] {
    const lines = (this.unfinished + bytes.toString('latin1')).split(/[\r\n]+/);
    this.unfinished = lines.pop()!.slice(-LONGEST_LINE);
    this.hasHeardBytes ||= lines.length === 0 || lines.some((line) => !line.startsWith('{"class"'));
    for (const line of lines) {
      const fix = this.reader.read(line, Date.now());
      if (fix === undefined || this.isClosed) continue;
      this.waitAfresh();
      this.report(undefined);
      this.options.onFix(fix);
    }
    return lines;
  }

  private waitAfresh(): void {
    this.hasHeardBytes = false;
    this.sentencesBefore = this.reader.sentenceCount;
    if (!this.isClosed) this.watchdog.refresh();
  }

  private explainSilence(): void {
    if (!this.isConnected) return;
    const { address } = this.options;
    if (this.reader.sentenceCount > this.sentencesBefore) this.report(`${address} has no position fix`);
    else if (this.hasHeardBytes) this.report(`${address} sends no NMEA 0183 position: check its baud rate`);
    else this.report(`Nothing comes from ${address}`);
    this.waitAfresh();
  }

  private report(problem: string | undefined): void {
    if (problem === this.problem || this.isClosed) return;
    this.problem = problem;
    this.options.onProblem(problem);
  }
}
