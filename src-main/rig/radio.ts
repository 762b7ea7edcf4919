// Opens the rig driver and the key line that the settings name.
import { InputError } from '../../src-shared/errors.ts';
import { keysByCommand, openDialect, startsRigctld, type LinkTo } from './dialects.ts';
import { LastUnkey } from './last-unkey.ts';
import { LinePtt } from './line-ptt.ts';
import { PolledRig } from './polled-rig.ts';
import type { RadioSettings } from './radio-settings.ts';
import { ManualRig, Vox, type Ptt, type Rig, type Tuning } from './rig.ts';
import { SerialLink, type LineFormat, type PortFactory } from './serial-link.ts';
import { TbusRig, tuningMessages } from './tbus/tbus-rig.ts';
import { TBUS_LINE } from './tbus/words.ts';

export interface Radio {
  rig: Rig;
  ptt: Ptt;
  /** Whether `ptt.set` can shift the dial. */
  isSplit: boolean;
  /** Where something outside this process can unkey: it does so at that time, unless given a later one. */
  permitUntil?: (atMs: number) => void;
  close(): Promise<void>;
}

/** No data is sent on a port that only keys. */
const PTT_LINE: LineFormat = { baudRate: 9600, parity: 'none' };

export function noRadio(): Radio {
  return { rig: new ManualRig(), ptt: new Vox(), isSplit: false, close: async () => {} };
}

/** Throws an `InputError` for what this radio could not be told, before anything is opened or stored. */
export function checkRadio(settings: RadioSettings, tuning: Tuning): void {
  const { rigDriver, ptt } = settings;
  if (rigDriver === 'tbus') tuningMessages(tuning, settings);
  if (ptt === 'command' && (rigDriver === 'none' || rigDriver === 'tbus')) {
    throw new InputError('PTT by command needs Hamlib or an Icom marine radio; choose another PTT first');
  }
}

function openLine({ rigDriver, rigPort, ptt, pttPort }: RadioSettings, linkTo: LinkTo): LinePtt | null {
  if (ptt !== 'rts' && ptt !== 'dtr') return null;
  const ownPort = rigDriver === 'tbus' || rigDriver === 'icom-marine' ? rigPort : '';
  return new LinePtt(linkTo(pttPort || ownPort, PTT_LINE), ptt);
}

export function openRadio(settings: RadioSettings, factory?: PortFactory): Radio {
  const links = new Map<string, SerialLink>();
  const linkTo: LinkTo = (path, format) => {
    if (!links.has(path)) links.set(path, new SerialLink(path, format, factory));
    return links.get(path)!;
  };
  const isByCommand = keysByCommand(settings);
  // Another process cannot reach a port that `factory` makes.
  const isWatched = isByCommand || (settings.ptt !== 'vox' && factory === undefined);
  const lastUnkey = isWatched || startsRigctld(settings) ? new LastUnkey(settings) : undefined;
  const dialect = openDialect(settings, linkTo, lastUnkey);
  const polled = dialect && new PolledRig(dialect, settings.split === 'dial');
  const rig =
    polled ??
    (settings.rigDriver === 'tbus' ? new TbusRig(linkTo(settings.rigPort, TBUS_LINE), settings) : new ManualRig());
  const line = isByCommand ? null : openLine(settings, linkTo);
  const lineOrVox = line ?? new Vox();
  const ptt = polled?.ptt(isByCommand ? null : lineOrVox) ?? lineOrVox;
  polled?.on('keyed', (isKeyed) => lastUnkey?.update({ isKeyed }));
  if (isWatched && line !== null) {
    const { path, format } = line.link;
    line.on('keyed', (isKeyed) => lastUnkey?.update({ isKeyed, keyPort: { path, format } }));
  }
  const permitUntil = isWatched ? (atMs: number) => lastUnkey?.permitUntil(atMs) : undefined;

  async function close(): Promise<void> {
    await polled?.close();
    await Promise.all(links.values().map((link) => link.close()));
    lastUnkey?.close();
  }
  return { rig, ptt, isSplit: polled !== null && settings.split !== 'none', permitUntil, close };
}
