// Makes a fresh clone ready: installs and builds whatever is missing or out of date. It runs before anything is
// installed, on the system's Node, and so is plain JavaScript. With --desktop it also tries to fetch Electron.
// npm itself calls it with --installed, after an install and before packing.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(join(dirname(fileURLToPath(import.meta.url)), '..'));

/** @param {string} path @returns {string[]} */
function filesUnder(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .toSorted()
    .flatMap((name) => filesUnder(join(path, name)));
}

/** Progress goes to stderr, so that stdout holds only what the command itself prints. @param {string} command */
function run(command, timeout = 0) {
  console.error(`> ${command}`);
  return spawnSync(command, { shell: true, stdio: ['ignore', 2, 2], timeout }).status === 0;
}

/** @param {string} stamp @param {string[]} inputs @param {string} command */
function refresh(stamp, inputs, command) {
  const hash = createHash('sha256');
  for (const file of inputs.flatMap(filesUnder)) hash.update(file).update(readFileSync(file));
  const digest = hash.digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;
  if (!run(command)) process.exit(1);
  writeFileSync(stamp, digest);
}

const installStamp = 'node_modules/.sparks-installed';
const npmRecord = 'node_modules/.package-lock.json';
const wasInstalledByHand =
  existsSync(npmRecord) && statSync(npmRecord).mtimeMs >= statSync('package-lock.json').mtimeMs;
const isInstalled = process.argv.includes('--installed');
if (isInstalled && !existsSync('node_modules/.bin/vite')) process.exit();
if (!isInstalled && (!wasInstalledByHand || !existsSync('node_modules/.bin/vite'))) {
  refresh(installStamp, ['package-lock.json'], 'npm ci --include=dev --no-audit --no-fund --loglevel=error');
}
refresh(
  'dist/.built',
  ['package.json', 'package-lock.json', '.ci/build.ts', 'assets', 'src-main', 'src-renderer', 'src-shared'],
  'npm run --silent build',
);

const hasDisplay = process.platform !== 'linux' || Boolean(process.env.DISPLAY ?? process.env.WAYLAND_DISPLAY);
const wantsElectron = process.argv.includes('--desktop') && hasDisplay && !process.env.ELECTRON_SKIP_BINARY_DOWNLOAD;
if (wantsElectron && !existsSync('node_modules/electron/path.txt') && !run('install-electron', 300_000)) {
  console.error('Electron could not be fetched, so Sparks will run in your browser.');
}
