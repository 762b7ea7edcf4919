// The entry of the modem's thread. It runs one modem at a time, and tags its events with that modem's number.
import { parentPort } from 'node:worker_threads';
import { openModem } from '../registry.ts';
import type { ToModem } from './modem-thread.ts';
import type { Modem } from './modem.ts';

let modem: Modem | undefined;

parentPort?.on('message', (message: ToModem) => {
  if (message.type === 'hear') modem?.hear(message.samples);
  else if (message.type !== 'open') modem?.command(message);
  else modem = openModem(message.options, (event) => parentPort?.postMessage({ id: message.id, event }, []));
});
