// Opens the rig driver and the key line that the settings name.
import type { Settings } from '../../src-shared/settings.ts';
import { LinePtt } from './line-ptt.ts';
import { ManualRig, Vox, type Ptt, type Rig, type Tuning } from './rig.ts';
import { SerialLink, type LineFormat, type PortFactory } from './serial-link.ts';
import { TbusRig, tuningMessages } from './tbus/tbus-rig.ts';
import { TBUS_LINE } from './tbus/words.ts';

export const RADIO_KEYS = ['rigDriver', 'rigPort', 'tbusCoding', 'tbusUnitHz', 'tbusOrder', 'ptt', 'pttPort'] as const;
export type RadioSettings = Pick<Settings, (typeof RADIO_KEYS)[number]>;

export interface Radio {
  rig: Rig;
  ptt: Ptt;
  close(): Promise<void>;
}

/** No data is sent on a port that only keys. */
const PTT_LINE: LineFormat = { baudRate: 9600, parity: 'none' };

export function noRadio(): Radio {
  return { rig: new ManualRig(), ptt: new Vox(), close: async () => {} };
}

/** Throws an `InputError` for a dial that the radio could not be told, before anything is opened or stored. */
export function checkRadio(settings: RadioSettings, tuning: Tuning): void {
  if (settings.rigDriver === 'tbus') tuningMessages(tuning, settings);
}

export function openRadio(settings: RadioSettings, factory?: PortFactory): Radio {
  const links = new Map<string, SerialLink>();
  const linkTo = (path: string, format: LineFormat): SerialLink => {
    if (!links.has(path)) links.set(path, new SerialLink(path, format, factory));
    return links.get(path)!;
  };
  const { rigDriver, rigPort, ptt, pttPort } = settings;
  return {
    rig: rigDriver === 'tbus' ? new TbusRig(linkTo(rigPort, TBUS_LINE), settings) : new ManualRig(),
    ptt:
      ptt === 'vox' ? new Vox() : new LinePtt(linkTo(pttPort || (rigDriver === 'none' ? '' : rigPort), PTT_LINE), ptt),
    async close() {
      await Promise.all(links.values().map((link) => link.close()));
    },
  };
}
