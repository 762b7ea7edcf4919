// The ARQ modes. A new one is a folder and a line here.
import type { LinkMode, MonitorMode } from '../../src-shared/link.ts';
import { answerAny } from './link/answer-any.ts';
import type { Modem, ModemEvent, ModemOptions, OpenModem, Overheard } from './link/modem.ts';
import { openOfdm } from './ofdm/modem.ts';
import { monitorOfdm } from './ofdm/monitor.ts';
import { openPactor } from './pactor/modem.ts';
import { monitorPactor, watchPactor } from './pactor/monitor/monitor.ts';
import { openSitor } from './sitor/arq/modem.ts';
import { monitorSitor, watchSitor } from './sitor/arq/monitor.ts';

export interface LinkModeEntry {
  open: OpenModem;
  /** For listening live to other stations. */
  watch?: (emit: (event: ModemEvent) => void) => Modem;
  /** What its signal takes up above the dial, with room for a called station that follows the caller's frequency. */
  band: { lowHz: number; highHz: number };
}

/** Out to where the interpolator has brought the images of the outer carriers 25 dB down. */
const OFDM_BAND = { lowHz: 50, highHz: 3350 };

export const LINK_REGISTRY: Record<LinkMode, LinkModeEntry> = {
  ofdm: { open: (options, emit) => openOfdm('ofdm', options, emit), band: OFDM_BAND },
  'ofdm-short': { open: (options, emit) => openOfdm('ofdm-short', options, emit), band: OFDM_BAND },
  pactor3: {
    open: (options, emit) => openPactor(3, options, emit),
    watch: watchPactor,
    band: { lowHz: 300, highHz: 2700 },
  },
  pactor1: {
    open: (options, emit) => openPactor(1, options, emit),
    watch: watchPactor,
    band: { lowHz: 1100, highHz: 1900 },
  },
  // The band is the 500 Hz channel: lawful telex channels lie right beside the distress ones.
  'sitor-a': { open: openSitor, watch: watchSitor, band: { lowHz: 1450, highHz: 1950 } },
};

export function openModem(options: ModemOptions, emit: (event: ModemEvent) => void): Modem {
  const { open, watch } = LINK_REGISTRY[options.mode];
  if (options.watch !== undefined)
    return answerAny(options, (each, tell) => LINK_REGISTRY[each.mode].open(each, tell), emit);
  return options.isMonitor === true ? watch!(emit) : open(options, emit);
}

/** For `sparks decode`. */
export const MONITORS: Record<MonitorMode, (samples: Float32Array) => Overheard[]> = {
  ofdm: monitorOfdm,
  pactor: monitorPactor,
  'sitor-a': monitorSitor,
};
