// A serial port that stays open, comes back when it is plugged in again, and never raises a key line unasked.
import { EventEmitter } from 'node:events';
import { SerialPort } from 'serialport';
import { messageOf, within } from '../../src-shared/errors.ts';

export interface LineFormat {
  baudRate: number;
  parity: 'none' | 'odd';
}

export type ControlLine = 'rts' | 'dtr';

/** The part of serialport's stream that is used, so that a test can give it another binding. */
export type Port = Pick<SerialPort, 'open' | 'close' | 'write' | 'drain' | 'set' | 'isOpen'> & EventEmitter;
export type PortFactory = (options: LineFormat & { path: string; autoOpen: false; hupcl: true; rtscts: false }) => Port;

const systemPort: PortFactory = (options) => new SerialPort(options);
/** Opens a port that a stalled station still holds. Windows does not allow it. */
export const sharedPort: PortFactory = (options) => new SerialPort({ ...options, lock: process.platform === 'win32' });

const REOPEN_MS = 1000;
const PROBE_MS = 500;
const WRITE_TIMEOUT_MS = 2000;

export async function listSerialPorts(): Promise<string[]> {
  return (await SerialPort.list()).map(({ path }) => path);
}

export class SerialLink extends EventEmitter<{ change: []; data: [Buffer] }> {
  readonly path: string;
  readonly format: LineFormat;
  /** Null while the port is open. */
  problem: string | null;
  /** Why RTS and DTR cannot be set, as on a pseudo-terminal. */
  lineProblem: string | null = null;
  /** Settles when the first attempt to open has, either way. */
  readonly opened: Promise<void>;
  private readonly create: () => Port;
  private port: Port | null = null;
  private attempt: Promise<void>;
  private timer: NodeJS.Timeout | undefined;
  private isClosed = false;

  constructor(path: string, format: LineFormat, factory: PortFactory = systemPort) {
    super();
    this.path = path;
    this.format = format;
    this.problem = path === '' ? 'no serial port has been chosen' : `${path} is still opening`;
    // `hupcl` has the system lower both lines when the port closes, even if this process is killed.
    this.create = () => factory({ ...format, path, autoOpen: false, hupcl: true, rtscts: false });
    this.opened = this.attempt = path === '' ? Promise.resolve() : this.open();
  }

  /** Resolves when the bytes have left the port. */
  async write(bytes: Uint8Array): Promise<void> {
    const port = this.openPort();
    const sent = outcome((done) => port.write(bytes, done)).then(() => outcome((done) => port.drain(done)));
    try {
      await within(WRITE_TIMEOUT_MS, 'it takes no data', sent);
    } catch (error) {
      this.lose(port, messageOf(error));
      throw error;
    }
  }

  /** Raises that line alone, or with null lowers both. */
  async raise(line: ControlLine | null): Promise<void> {
    await setLines(this.openPort(), line);
  }

  /** Closing the port lowers its lines when nothing else will. It is opened again afterwards. */
  reset(reason: string): void {
    if (this.port !== null) this.lose(this.port, reason);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.timer);
    await this.attempt;
    const { port } = this;
    this.port = null;
    if (port !== null) await closeQuietly(port);
  }

  private openPort(): Port {
    if (this.port === null) throw new Error(this.problem ?? `${this.path} is closed`);
    return this.port;
  }

  private async open(): Promise<void> {
    try {
      const port = this.create();
      port.on('error', (error) => this.lose(port, messageOf(error)));
      port.on('close', () => this.lose(port, 'it was disconnected'));
      await outcome((done) => port.open(done));
      // Opening raises both lines, which an interface takes as PTT.
      this.lineProblem = await setLines(port, null).then(
        () => null,
        () => `${this.path} has no RTS or DTR that can be set`,
      );
      // Only a port that is being read notices that it has been pulled out.
      port.on('data', (bytes: Buffer) => this.emit('data', bytes));
      this.port = port;
      this.problem = null;
      this.probe(port);
      this.emit('change');
    } catch (error) {
      this.retry(`${this.path} cannot be opened: ${messageOf(error).replace(/^Error:? |, cannot open .*$/g, '')}`);
    }
  }

  /** A port that is pulled out in the middle of a read gives no error, only empty reads for ever. Draining it fails. */
  private probe(port: Port): void {
    if (port !== this.port || this.isClosed) return;
    this.timer = setTimeout(() => {
      port.drain((error) => (error ? this.lose(port, 'it was disconnected') : this.probe(port)));
    }, PROBE_MS);
  }

  private lose(port: Port, reason: string): void {
    if (port !== this.port) return;
    this.port = null;
    void closeQuietly(port);
    this.retry(`${this.path} is lost: ${reason}`);
  }

  private retry(problem: string): void {
    this.problem = problem;
    clearTimeout(this.timer);
    if (!this.isClosed) this.timer = setTimeout(() => void (this.attempt = this.open()), REOPEN_MS);
    this.emit('change');
  }
}

function outcome(call: (done: (error?: Error | null) => void) => void): Promise<void> {
  return new Promise((resolve, reject) => call((error) => (error ? reject(error) : resolve())));
}

/** serialport raises any line that the call leaves out, so both are always given. */
function setLines(port: Port, raised: ControlLine | null): Promise<void> {
  return outcome((done) => port.set({ rts: raised === 'rts', dtr: raised === 'dtr' }, done));
}

function closeQuietly(port: Port): Promise<void> {
  return new Promise((resolve) => (port.isOpen ? port.close(() => resolve()) : resolve()));
}
