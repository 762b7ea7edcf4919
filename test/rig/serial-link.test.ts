import { expect, onTestFinished, test } from 'vitest';
import { SerialLink } from '../../src-main/rig/serial-link.ts';
import { lacks, scratchFolder } from '../support/programs.ts';
import { openPty } from '../support/pty.ts';

test.skipIf(lacks('socat'))('a port that is pulled out between two reads is noticed', async () => {
  using folder = scratchFolder();
  await using pty = await openPty(folder.file('port'));
  const link = new SerialLink(pty.path, { baudRate: 4800, parity: 'none' });
  onTestFinished(() => link.close());
  await link.opened;
  const problems = [];
  link.on('change', () => problems.push(link.problem));
  link.once('data', () => {
    pty.kill('SIGKILL');
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300);
  });
  pty.stdin.write('x');
  await expect.poll(() => problems[0], { timeout: 10_000 }).toMatch(/is lost/);
});
