// The radios that answer, by the settings that name them.
import { parseAddress } from '../../src-shared/address.ts';
import { RigctldClient } from './hamlib/rigctld-client.ts';
import { RigctldProcess } from './hamlib/rigctld-process.ts';
import { ICOM_LINE, IcomMarine } from './icom-marine/icom-marine.ts';
import type { LastUnkey } from './last-unkey.ts';
import type { Dialect } from './polled-rig.ts';
import type { RadioSettings } from './radio-settings.ts';
import type { LineFormat, SerialLink } from './serial-link.ts';

export type LinkTo = (path: string, format: LineFormat) => SerialLink;

export function startsRigctld({ rigDriver, hamlibModel }: RadioSettings): boolean {
  return rigDriver === 'hamlib' && hamlibModel !== 0;
}

/** Our own rigctld holds the radio's port, and so has to work a key line that is on it. */
export function keysByCommand(settings: RadioSettings): boolean {
  const { ptt, pttPort, rigPort } = settings;
  return ptt === 'command' || (ptt !== 'vox' && startsRigctld(settings) && [rigPort, ''].includes(pttPort));
}

/** Null for a driver that gets no answers. */
export function openDialect(settings: RadioSettings, linkTo: LinkTo, lastUnkey?: LastUnkey): Dialect | null {
  const { rigDriver, rigPort, hamlibModel, hamlibBaud, hamlibMode, hamlibAddress, ptt } = settings;
  if (rigDriver === 'icom-marine') return new IcomMarine(linkTo(rigPort, ICOM_LINE), settings.icomModel);
  if (rigDriver !== 'hamlib') return null;
  if (!startsRigctld(settings))
    return new RigctldClient({ address: async () => parseAddress(hamlibAddress)!, close() {} }, hamlibMode);
  const pttType = keysByCommand(settings)
    ? ({ command: 'RIG', rts: 'RTS', dtr: 'DTR', vox: 'NONE' } as const)[ptt]
    : 'NONE';
  const rigctld = new RigctldProcess(
    { model: hamlibModel, path: rigPort, baud: hamlibBaud, ptt: pttType },
    (rigctldPid, address) =>
      lastUnkey?.update({
        rigctldPid,
        ...(address && { settings: { ...settings, hamlibModel: 0, hamlibAddress: `${address.host}:${address.port}` } }),
      }),
  );
  return new RigctldClient(rigctld, hamlibMode);
}
