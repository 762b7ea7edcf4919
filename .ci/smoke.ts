// node .ci/smoke.ts PROGRAM [ARGUMENT...]: starts a packaged Sparks, and waits for its window to show a decode.
// That takes the page, the server, SQLite, the WebAssembly and a worker thread.
import { spawn } from 'node:child_process';
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { chromium } from 'playwright-core';
import { within } from '../src-shared/errors.ts';

const [program = '', ...words] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), 'sparks-'));
const flags = ['--remote-debugging-port=0', `--user-data-dir=${folder}`, `--data-dir=${folder}`, '--practice'];
const app = spawn(program, [...flags, ...words], { stdio: ['ignore', 'inherit', 'pipe'] });

async function debuggerAddress(): Promise<string> {
  for await (const line of createInterface(app.stderr)) {
    const address = /ws:\/\/\S+/.exec(line)?.[0];
    if (address !== undefined) return address;
    console.error(line);
  }
  throw new Error(`${program} ended without opening a window`);
}

async function check(): Promise<void> {
  const browser = await chromium.connectOverCDP(await debuggerAddress());
  app.stderr.resume();
  const context = browser.contexts()[0]!;
  const page = context.pages()[0] ?? (await context.waitForEvent('page'));
  const decode = page.getByText(/^CQ [A-Z0-9]{3,} [A-R]{2}\d\d$/).first();
  await decode.waitFor({ state: 'attached', timeout: 0 });
  console.log(`The window shows ${await decode.textContent()}`);
  await browser.close();
}

try {
  await within(90_000, 'The window showed no decode', check());
} finally {
  app.kill();
}
