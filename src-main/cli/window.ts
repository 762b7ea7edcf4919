import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../src-shared/errors.ts';
import { builtFile } from '../dsp/built-file.ts';
import { serve, withStationOptions, type ServeOptions } from './serve.ts';

/** Found by hand, since loading the `electron` package would start a download. */
function electronBinary(): string | null {
  try {
    const folder = dirname(createRequire(import.meta.url).resolve('electron/package.json'));
    const binary = join(folder, 'dist', readFileSync(join(folder, 'path.txt'), 'utf8').trim());
    return existsSync(binary) ? binary : null;
  } catch {
    return null;
  }
}

async function openWindow(options: ServeOptions, { args: [stray] }: Command): Promise<void> {
  if (stray !== undefined) throw new InputError(`unknown command '${stray}'; see sparks --help`);
  const binary = electronBinary();
  const hasDisplay = process.platform !== 'linux' || Boolean(process.env.DISPLAY ?? process.env.WAYLAND_DISPLAY);
  let obstacle = binary === null ? "Electron's binary is not installed" : 'There is no display';
  if (binary !== null && hasDisplay) {
    const flags = [`--data-dir=${resolve(options.dataDir)}`, ...(options.practice ? ['--practice'] : [])];
    const child = spawn(binary, [dirname(dirname(builtFile('electron.js'))), ...flags], { stdio: 'inherit' });
    const stop = (): boolean => child.kill('SIGTERM');
    process.on('SIGTERM', stop);
    await once(child, 'exit');
    process.off('SIGTERM', stop);
    // Electron aborts where it cannot set up its sandbox, as when it is run by root.
    if (child.signalCode !== 'SIGTRAP') process.exit(child.exitCode ?? 1);
    obstacle = 'Electron could not start';
  }
  console.error(`${obstacle}, so there is no window. Open this address in a browser:`);
  await serve(options);
}

export function register(program: Command): void {
  withStationOptions(program.command('window', { isDefault: true }))
    .description('open the desktop window (the default)')
    .allowExcessArguments()
    .action(openWindow);
}
