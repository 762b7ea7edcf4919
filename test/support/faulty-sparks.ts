// The `sparks` command, with the faults that cannot be caused from outside. They are named on standard input.
import { LAUNCHER } from './programs.ts';

const workers = new Set();
process.on('worker', (worker) => workers.add(worker));
const now = Date.now;
const FAULTS = {
  workers: () => workers.forEach((worker) => worker.terminate()),
  clock: () => (Date.now = () => now() + 7000),
  stall: () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2500),
};
process.stdin.on('data', (name) => FAULTS[String(name)]());
await import(LAUNCHER);
