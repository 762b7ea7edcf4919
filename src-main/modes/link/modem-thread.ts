import { ListenerThread, type ListenerService } from '../listener-thread.ts';
import type { ModemCommand, ModemEvent, ModemOptions } from './modem.ts';

export type ModemService = ListenerService<ModemOptions, ModemCommand, ModemEvent>;

export const modemThread = (): ModemService =>
  new ListenerThread('modem-worker.js', (cause): ModemEvent => ({ type: 'down', error: `the modem's ${cause}` }));
