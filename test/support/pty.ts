import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { start } from './programs.ts';

/** A pseudo-terminal at `path`, for `await using`. What is written to it comes out of `received()`. */
export async function openPty(path) {
  const socat = start('socat', [`pty,raw,echo=0,link=${path}`, 'stdio'], { stdio: ['pipe', 'pipe', 'ignore'] });
  const chunks = [];
  socat.stdout.on('data', (chunk) => chunks.push(chunk));
  while (!existsSync(path)) await sleep(20);
  return Object.assign(socat, { path, received: () => Buffer.concat(chunks) });
}
