// Outside programs, and our own command as a user runs it.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { openDatabase } from '../../src-main/store/database.ts';
import { saveSettings } from '../../src-main/store/settings-store.ts';

export const ROOT = resolve(import.meta.dirname, '../..');
export const LAUNCHER = join(ROOT, 'src-main/cli/launcher.js');
/** Recordings and other people's results, which are not ours to commit. */
export const SHARED = process.env.SPARKS_SHARED ?? resolve(ROOT, '../shared');

/** How many processes a test of the record kills. The figures in docs/reliability.md are for 200. */
export const KILLS = Number(process.env.SPARKS_KILLS ?? 15);

const PACKAGES = {
  cc: 'gcc',
  jt9: 'wsjtx',
  ft8code: 'wsjtx',
  ft4code: 'wsjtx',
  ft8sim: 'wsjtx',
  pactl: 'pulseaudio-utils',
  parec: 'pulseaudio-utils',
  paplay: 'pulseaudio-utils',
  Xvfb: 'xvfb',
  text2pcap: 'wireshark-common',
  rigctl: 'libhamlib-utils',
  rigctld: 'libhamlib-utils',
  'pat-winlink': 'pat',
  smtpd: 'opensmtpd',
  grib_get_data: 'libeccodes-tools',
  gpsfake: 'gpsd-clients',
};

export function findProgram(name) {
  return process.env.PATH.split(delimiter)
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path));
}

function excuse(reason) {
  if (process.env.CI) throw new Error(reason);
  process.stderr.write(`Skipped: ${reason}\n`);
  return true;
}

/** For `skipIf`. Under CI a missing program is an error. */
export function lacks(...names) {
  const missing = names.filter((name) => findProgram(name) === undefined);
  const packages = new Set(missing.map((name) => PACKAGES[name] ?? name));
  return missing.length > 0 && excuse(`${missing.join(', ')} not found; install Debian's ${[...packages].join(', ')}`);
}

export function lacksShared() {
  return !existsSync(join(SHARED, 'recordings')) && excuse(`no recordings in ${SHARED}; set SPARKS_SHARED`);
}

/** For `using`. */
export function scratchFolder() {
  const path = mkdtempSync(join(tmpdir(), 'sparks-'));
  return {
    path,
    file: (name) => join(path, name),
    // A program's own children may still be writing there for a moment after it has gone.
    [Symbol.dispose]: () => rmSync(path, { recursive: true, force: true, maxRetries: 10 }),
  };
}

/** A folder whose station does not feed whatever logger is listening on this computer's usual port. */
export function dataFolder(settings = {}) {
  const folder = scratchFolder();
  const database = openDatabase(folder.path);
  saveSettings(database, { sendsUdp: false, ...settings });
  database.close();
  return folder;
}

export function run(program, args, options = {}) {
  return execFileSync(program, args.map(String), { encoding: 'utf8', stdio: 'pipe', maxBuffer: 1 << 28, ...options });
}

export function sparks(args, options = {}) {
  return spawnSync(process.execPath, [LAUNCHER, ...args.map(String)], {
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    ...options,
  });
}

export function jsonLines(text) {
  return text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

/** A child process for `await using`. */
export function start(program, args, options = {}) {
  const child = spawn(program, args.map(String), { stdio: 'ignore', ...options });
  const exited = once(child, 'exit');
  return Object.assign(child, {
    exited,
    async [Symbol.asyncDispose]() {
      child.kill();
      const force = setTimeout(() => child.kill('SIGKILL'), 5000);
      await exited;
      clearTimeout(force);
    },
  });
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Linux only. */
export function descendantsOf(pid) {
  return readdirSync(`/proc/${pid}/task`)
    .flatMap((task) => readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').split(' '))
    .filter(Boolean)
    .flatMap((child) => [Number(child), ...descendantsOf(child)]);
}

export async function serve(args, options = {}) {
  // It must not find the WSJT-X of whoever runs the tests.
  const env = { ...process.env, XDG_CONFIG_HOME: args[1], XDG_DATA_HOME: args[1] };
  const child = start(process.execPath, [LAUNCHER, 'serve', ...args], {
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
    ...options,
  });
  const [line] = await Promise.race([once(child.stdout, 'data'), child.exited]);
  return Object.assign(child, { url: /http:\S+/.exec(String(line))[0] });
}

export function parseJt9(output) {
  return [...output.matchAll(/^\d{6} +(-?\d+) +(-?[\d.]+) +(\d+) [~+] +(.+?)(?: +\?)?(?: +a\d)? *$/gm)].map(
    ([, snr, dt, hz, text]) => ({
      snr: Number(snr),
      dt: Number(dt),
      hz: Number(hz),
      text,
    }),
  );
}

export function jt9Arguments(mode, file, extra = []) {
  return [mode === 'ft4' ? '-5' : '-8', '-d', '3', ...extra, file];
}

/** One file a run, in a folder of its own, since jt9 remembers earlier files and leaves scratch files. */
export function jt9(mode, file) {
  using folder = scratchFolder();
  return parseJt9(run('jt9', jt9Arguments(mode, file), { cwd: folder.path }));
}
