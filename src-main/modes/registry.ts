// The ARQ modes. A new one is a folder and a line here.
import type { LinkMode, MonitorMode } from '../../src-shared/link.ts';
import type { Modem, ModemEvent, ModemOptions, OpenModem, Overheard } from './link/modem.ts';
import { openOfdm } from './ofdm/modem.ts';
import { monitorOfdm } from './ofdm/monitor.ts';

export interface LinkModeEntry {
  open: OpenModem;
  /** What its signal takes up, above the dial. */
  band: { lowHz: number; highHz: number };
}

/** Out to where the interpolator has brought the images of the outer carriers 25 dB down. */
const OFDM_BAND = { lowHz: 50, highHz: 3350 };

export const LINK_REGISTRY: Record<LinkMode, LinkModeEntry> = {
  ofdm: { open: (options, emit) => openOfdm('ofdm', options, emit), band: OFDM_BAND },
  'ofdm-short': { open: (options, emit) => openOfdm('ofdm-short', options, emit), band: OFDM_BAND },
};

export const openModem = (options: ModemOptions, emit: (event: ModemEvent) => void): Modem =>
  LINK_REGISTRY[options.mode].open(options, emit);

/** For `sparks decode`. */
export const MONITORS: Record<MonitorMode, (samples: Float32Array) => Overheard[]> = { ofdm: monitorOfdm };
