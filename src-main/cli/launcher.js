#!/usr/bin/env node
// The `sparks` command. This one file is plain JavaScript, because it has to run on whatever Node the system has: on
// an old one, where better-sqlite3 would crash, it starts itself again under the Node that is installed with Sparks.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { constants } from 'node:os';
import { dirname, join } from 'node:path';

const LEAST_NODE = 24;
/** Left alone, V8 doubles its nursery every few minutes, up to 128 MB a thread. Short commands are the faster for it. */
const SMALL_NURSERY = '--max-semi-space-size=4';
const isLasting = /^(serve|gateway|window|--data-dir|--practice|$)/.test(process.argv[2] ?? '');
const flags = isLasting ? [SMALL_NURSERY] : [];
const cli = new URL('../../dist/cli.js', import.meta.url);

/** @param {string} problem */
function fail(problem) {
  console.error(`sparks: ${problem}`);
  process.exit(1);
}

function bundledNode() {
  try {
    const folder = dirname(createRequire(import.meta.url).resolve('node/package.json'));
    return ['node.exe', 'node'].map((name) => join(folder, 'bin', name)).find((path) => existsSync(path));
  } catch {
    return undefined;
  }
}

/** @param {string} node */
function relaunch(node) {
  const child = spawn(node, [...flags, ...process.argv.slice(1)], { stdio: ['inherit', 'inherit', 'inherit', 'ipc'] });
  for (const signal of /** @type {const} */ (['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT']))
    process.on(signal, () => child.kill(signal));
  child.on('error', (error) => fail(error.message));
  child.on('exit', (code, signal) => process.exit(signal === null ? code : 128 + constants.signals[signal]));
}

if (!existsSync(cli)) fail('it has not been built; run "npm run build"');
if (Number.parseInt(process.versions.node, 10) >= LEAST_NODE) {
  // It can be set only at the start. Windows cannot replace a process, and a channel to a parent would be lost.
  if (isLasting && !process.execArgv.includes(SMALL_NURSERY) && process.platform !== 'win32' && !process.channel)
    process.execve?.(
      process.execPath,
      [process.execPath, ...process.execArgv, ...flags, ...process.argv.slice(1)],
      process.env,
    );
  // If the launcher that started us is killed, the station must not stay on the air without it.
  process.once('disconnect', () => process.kill(process.pid, 'SIGTERM'));
  process.channel?.unref();
  await import(cli.href);
} else {
  const node = bundledNode();
  if (node === undefined) fail(`it needs Node ${LEAST_NODE}; install it again without --ignore-scripts`);
  else relaunch(node);
}
