// Hamlib's rigctld over TCP, in the extended form of its protocol, where every answer ends in `RPRT n`.
import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import type { Address } from '../../../src-shared/address.ts';
import { messageOf, within } from '../../../src-shared/errors.ts';
import { LineReader } from '../line-reader.ts';
import type { Dialect } from '../polled-rig.ts';
import type { RadioMode } from '../rig.ts';

/** Where rigctld is; asked again for each new connection. */
export interface Rigctld {
  address(): Promise<Address>;
  close(): void;
}

const TIMEOUT_MS = 2000;
const NOT_AVAILABLE = [4, 11];
const ERRORS: Record<number, string> = {
  1: 'it cannot do that',
  5: 'the radio does not answer',
  6: "the radio's port has failed",
  8: "the radio's answer made no sense",
  9: 'the radio refused',
  11: 'this radio cannot do that',
  20: 'the radio is off',
};

export class RigctldClient implements Dialect {
  private readonly rigctld: Rigctld;
  private readonly dataMode: string;
  private readonly reader = new LineReader();
  private socket: Socket | null = null;
  /** A server started with --vfo wants one named in every command. */
  private vfo: string[] = [];
  private tellLoss: (() => void) | undefined;

  constructor(rigctld: Rigctld, dataMode: string) {
    this.rigctld = rigctld;
    this.dataMode = dataMode;
  }

  modeName(mode: RadioMode): string {
    return { usb: this.dataMode, telex: 'RTTY', am: 'AM', cw: 'CW' }[mode];
  }

  async setDials(rxHz: number, txHz: number): Promise<void> {
    await this.require('F', rxHz);
    if (txHz === rxHz) {
      if (await this.isSplit()) await this.require('S', 0, 'VFOA');
      return;
    }
    const mode = await this.readMode();
    await this.require('S', 1, 'VFOB');
    await this.require('I', txHz);
    // Radios with one mode for both dials do not have this.
    await this.ask('X', mode, -1);
  }

  async readDials(): Promise<{ rxHz: number; txHz: number }> {
    const rxHz = await this.readHz('f', 'Frequency');
    return { rxHz, txHz: (await this.isSplit()) ? await this.readHz('i', 'TX Frequency') : rxHz };
  }

  async setMode(name: string): Promise<void> {
    // −1 keeps the filter as the operator has set it.
    await this.require('M', name, -1);
  }

  async readMode(): Promise<string> {
    return (await this.require('m')).get('Mode') ?? 'no mode';
  }

  async setPtt(isKeyed: boolean): Promise<void> {
    await this.require('T', Number(isKeyed));
  }

  async readPtt(): Promise<boolean> {
    return ((await this.ask('t'))?.get('PTT') ?? '0') !== '0';
  }

  onLost(listener: () => void): void {
    this.tellLoss = listener;
  }

  async close(): Promise<void> {
    this.drop();
    this.rigctld.close();
  }

  private async isSplit(): Promise<boolean> {
    return (await this.ask('s'))?.get('Split') === '1';
  }

  private async readHz(command: string, label: string): Promise<number> {
    const hz = Math.round(Number((await this.require(command)).get(label)));
    if (!(hz > 0 && Number.isSafeInteger(hz))) throw new Error('rigctld gave no frequency');
    return hz;
  }

  private async require(command: string, ...values: (string | number)[]): Promise<Map<string, string>> {
    const answer = await this.ask(command, ...values);
    if (answer === null) throw new Error(`rigctld refused "${[command, ...values].join(' ')}": ${ERRORS[11]}`);
    return answer;
  }

  /** The answer's labelled values, or null if the radio has no such function. */
  private async ask(command: string, ...values: (string | number)[]): Promise<Map<string, string> | null> {
    if (this.socket === null) await this.open();
    const lines = await this.exchange(`+${[command, ...this.vfo, ...values].join(' ')}`, (line) =>
      line.startsWith('RPRT '),
    );
    const code = -Number(lines.at(-1)?.slice('RPRT '.length));
    if (NOT_AVAILABLE.includes(code)) return null;
    if (code !== 0)
      throw new Error(`rigctld refused "${[command, ...values].join(' ')}": ${ERRORS[code] ?? `error ${code}`}`);
    return new Map(lines.map((line) => [line.slice(0, line.indexOf(':')), line.slice(line.indexOf(':') + 1).trim()]));
  }

  private async exchange(question: string, isLast: (line: string) => boolean): Promise<string[]> {
    const { socket } = this;
    if (socket === null) throw new Error('rigctld has closed the connection');
    this.reader.clear();
    socket.write(`${question}\n`);
    const ended = new AbortController();
    const closed = once(socket, 'close', ended).then(() =>
      Promise.reject(new Error('rigctld has closed the connection')),
    );
    try {
      return await Promise.race([
        this.reader.until(isLast, TIMEOUT_MS, 'rigctld does not answer; check the radio and its port'),
        closed,
      ]);
    } catch (error) {
      // After a time-out, questions and answers may be out of step.
      this.drop();
      throw error;
    } finally {
      ended.abort();
    }
  }

  private async open(): Promise<void> {
    const { host, port } = await this.rigctld.address();
    const socket = connect({ host, port, noDelay: true });
    socket.on('error', () => socket.destroy());
    socket.on('close', () => {
      if (socket !== this.socket) return;
      this.drop();
      this.tellLoss?.();
    });
    socket.on('data', (bytes: Buffer) => this.reader.push(bytes));
    try {
      await within(TIMEOUT_MS, 'it timed out', once(socket, 'connect'));
    } catch (error) {
      socket.destroy();
      throw new Error(`rigctld at ${host}:${port} cannot be reached: ${messageOf(error)}`, { cause: error });
    }
    this.socket = socket;
    // This one has no RPRT in the extended form.
    const [answer = ''] = await this.exchange('\\chk_vfo', () => true);
    this.vfo = /^(?:CHKVFO )?1$/.test(answer) ? ['currVFO'] : [];
  }

  private drop(): void {
    this.socket?.destroy();
    this.socket = null;
  }
}
