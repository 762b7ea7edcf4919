// Keeps one child process at its job: kills it when it falls silent, and starts another until the device is back.
import { fork, type ChildProcess } from 'node:child_process';
import { builtFile } from '../dsp/built-file.ts';
import type { CardJob, FromCard, ToCard } from './card-messages.ts';

const CHECK_MS = 250;
// Counted in checks and not in time, so that a stall of this process is not blamed on the card.
const SILENT_CHECKS = 6;
const OPENING_CHECKS = 32;
const RETRY_CHECKS = 6;

export function startCardChild(job: CardJob): ChildProcess {
  const child = fork(builtFile('sound-card-child.js'), {
    serialization: 'advanced',
    // PortAudio and ALSA print a good deal that means nothing.
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    execArgv: ['--max-semi-space-size=1'],
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
  });
  // A child that cannot be reached is noticed by its silence.
  child.on('error', () => {});
  // One that is busy inside PortAudio would not notice for a while that the station has gone.
  const end = (): void => void child.kill('SIGKILL');
  process.once('exit', end);
  child.once('exit', () => process.off('exit', end));
  child.send(job);
  return child;
}

export class CardProcess {
  /** Null while it opens for the first time, and while it runs. */
  problem: string | null = null;
  isRunning = false;
  private readonly job: CardJob;
  private readonly onMessage: (message: FromCard) => void;
  private readonly onChange: () => void;
  private readonly timer = setInterval(() => this.check(), CHECK_MS);
  private child: ChildProcess | null = null;
  private checksLeft = 0;

  constructor(job: CardJob, onMessage: (message: FromCard) => void, onChange: () => void) {
    this.job = job;
    this.onMessage = onMessage;
    this.onChange = onChange;
    this.start();
  }

  send(message: ToCard): void {
    this.child?.send(message);
  }

  close(): void {
    clearInterval(this.timer);
    this.kill();
  }

  private start(): void {
    const child = startCardChild(this.job);
    this.child = child;
    this.checksLeft = OPENING_CHECKS;
    child.on('message', (message: FromCard) => child === this.child && this.receive(message));
    child.on('exit', () => child === this.child && this.fail('its process stopped'));
  }

  private receive(message: FromCard): void {
    if (message.type === 'failed') {
      this.fail(message.reason);
      return;
    }
    this.checksLeft = SILENT_CHECKS;
    if (!this.isRunning) {
      this.isRunning = true;
      this.problem = null;
      this.onChange();
    }
    this.onMessage(message);
  }

  private check(): void {
    if (--this.checksLeft > 0) return;
    if (this.child === null) this.start();
    else this.fail(this.isRunning ? 'it has stopped' : 'it does not start');
  }

  private fail(reason: string): void {
    this.kill();
    this.checksLeft = RETRY_CHECKS;
    this.problem = reason;
    this.onChange();
  }

  private kill(): void {
    this.child?.kill('SIGKILL');
    this.child = null;
    this.isRunning = false;
  }
}
