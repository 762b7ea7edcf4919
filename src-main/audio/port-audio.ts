// naudiodon, as the sound card's child process uses it.
import { createRequire, Module } from 'node:module';
import type * as Naudiodon from 'naudiodon';

export type PortAudio = typeof Naudiodon;

export function loadPortAudio(): PortAudio {
  const require = createRequire(import.meta.url);
  let path: string;
  try {
    path = require.resolve('naudiodon');
  } catch (error) {
    throw new Error('the sound library, naudiodon, is not installed; it needs a C++ compiler', { cause: error });
  }
  // naudiodon installs a crash handler that is built for one version of Node and brings any other down.
  const handlerPath = createRequire(path).resolve('segfault-handler');
  const handler = new Module(handlerPath);
  handler.exports = { registerHandler: (): void => {} };
  handler.loaded = true;
  require.cache[handlerPath] = handler;
  const portAudio: PortAudio = require(path);
  return portAudio;
}

/** Windows lists each device once for each of its sound systems, so there the name says which. */
export function deviceName({ name, hostAPIName }: Naudiodon.DeviceInfo): string {
  // ALSA's card number changes when devices are plugged in in another order.
  return process.platform === 'win32' ? `${name} (${hostAPIName})` : name.replace(/ \(hw:\d+,(\d+)\)$/, ' ($1)');
}
