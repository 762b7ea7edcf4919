// A rigctld of our own, on loopback, started again whenever it has stopped.
import { execFile, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import type { Address } from '../../../src-shared/address.ts';
import type { Devices } from '../../../src-shared/api.ts';
import type { Rigctld } from './rigctld-client.ts';

const HOST = '127.0.0.1';
/** The models below this are dummies and bridges to other programs. */
const FIRST_RADIO_MODEL = 1000;
const START_TRIES = 100;
const TRY_MS = 50;
const NOT_INSTALLED = 'rigctld is not installed (it is part of Hamlib; on Debian, libhamlib-utils)';

/** Empty where Hamlib is not installed. */
export async function listHamlibModels(): Promise<Devices['hamlibModels']> {
  const { stdout } = await promisify(execFile)('rigctld', ['--list']).catch(() => ({ stdout: '' }));
  const rows = stdout.matchAll(/^ *(\d+) {2}(.{22}) (.{23})/gm);
  return Array.from(rows, ([, model, maker = '', name = '']) => ({
    model: Number(model),
    name: `${maker.trim()} ${name.trim()}`,
  }));
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, HOST);
  await once(server, 'listening');
  const address = server.address();
  await once(server.close(), 'close');
  return typeof address === 'object' && address !== null ? address.port : 0;
}

async function isListening(port: number): Promise<boolean> {
  const socket = connect(port, HOST);
  const isUp = await once(socket, 'connect').then(
    () => true,
    () => false,
  );
  socket.destroy();
  return isUp;
}

export interface RigctldOptions {
  model: number;
  /** The radio's serial port, if it has one. */
  path: string;
  /** 0 for the model's own. */
  baud: number;
  ptt: 'RIG' | 'RTS' | 'DTR' | 'NONE';
}

/** Told of each start, and with nulls of each end. */
type OnChange = (pid: number | null, address: Address | null) => void;

export class RigctldProcess implements Rigctld {
  private readonly flags: string[];
  private readonly path: string;
  private readonly needsPort: boolean;
  private readonly onChange: OnChange;
  private running: { child: ChildProcess; address: Address } | null = null;

  constructor({ model, path, baud, ptt }: RigctldOptions, onChange: OnChange = () => {}) {
    const port =
      path === '' ? [] : [`--rig-file=${path}`, ...(ptt === 'RTS' || ptt === 'DTR' ? [`--ptt-file=${path}`] : [])];
    this.flags = [`--model=${model}`, `--ptt-type=${ptt}`, ...port, ...(baud === 0 ? [] : [`--serial-speed=${baud}`])];
    this.path = path;
    this.needsPort = model >= FIRST_RADIO_MODEL;
    this.onChange = onChange;
  }

  async address(): Promise<Address> {
    if (this.running !== null) return this.running.address;
    // rigctld would start all the same, and then only time out.
    if (this.needsPort && this.path === '') throw new Error('no serial port has been chosen');
    if (this.needsPort && this.path.startsWith('/') && !existsSync(this.path))
      throw new Error(`${this.path} is not connected`);
    const address = { host: HOST, port: await freePort() };
    // In a group of its own: Ctrl-C must not take it away before it has been told to unkey.
    const child = spawn('rigctld', [...this.flags, `--listen-addr=${HOST}`, `--port=${address.port}`], {
      stdio: 'ignore',
      detached: true,
      windowsHide: true,
    });
    let failure: string | null = null;
    child.on('error', () => (failure = NOT_INSTALLED));
    child.on('exit', () => {
      failure = "rigctld stopped: check the model and the radio's port";
      if (this.running?.child === child) this.forget();
    });
    if (child.pid !== undefined) this.onChange(child.pid, address);
    for (let tries = 0; !(await isListening(address.port)); tries++) {
      if (failure !== null || tries === START_TRIES) {
        child.kill('SIGKILL');
        this.forget();
        throw new Error(failure ?? 'rigctld does not start: is the radio on?');
      }
      await sleep(TRY_MS);
    }
    this.running = { child, address };
    return address;
  }

  close(): void {
    this.running?.child.kill('SIGKILL');
    this.forget();
  }

  private forget(): void {
    this.running = null;
    this.onChange(null, null);
  }
}
