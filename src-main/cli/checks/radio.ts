// Looks at the radio's ports without opening them: opening one raises RTS and DTR for a moment, which can key a radio.
import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { formatKhz } from '../../../src-shared/bands.ts';
import { messageOf } from '../../../src-shared/errors.ts';
import { parseAddress } from '../../../src-shared/address.ts';
import type { Settings } from '../../../src-shared/settings.ts';
import { startsRigctld } from '../../rig/dialects.ts';
import { RigctldClient } from '../../rig/hamlib/rigctld-client.ts';
import { listHamlibModels } from '../../rig/hamlib/rigctld-process.ts';
import { listSerialPorts } from '../../rig/serial-link.ts';
import { fault, note, ok, type Finding } from './finding.ts';

async function checkPort(use: string, path: string): Promise<Finding> {
  const listed = await listSerialPorts().catch((): string[] => []);
  const choices = listed.length === 0 ? 'none is plugged in' : `there is ${listed.join(', ')}`;
  if (path === '') return fault(`No port has been chosen for ${use}.`, `Choose one in Settings: ${choices}.`);
  // On Windows a port is no file.
  const isFile = process.platform !== 'win32';
  if (!(isFile ? existsSync(path) && statSync(path).isCharacterDevice() : listed.includes(path)))
    return fault(
      `There is no serial port ${path} for ${use}.`,
      `Plug it in, or choose another in Settings: ${choices}.`,
    );
  try {
    if (isFile) accessSync(path, constants.R_OK | constants.W_OK);
  } catch {
    return fault(`Sparks may not use ${path}.`, 'Join the group that owns it (often dialout), and log in again.');
  }
  return ok(`${path} is there for ${use}. It was not opened, as that can key a radio.`);
}

async function askRigctld({ hamlibAddress, hamlibMode }: Settings): Promise<Finding> {
  const client = new RigctldClient({ address: async () => parseAddress(hamlibAddress)!, close() {} }, hamlibMode);
  try {
    return ok(`rigctld at ${hamlibAddress} says that the radio is on ${formatKhz((await client.readDials()).rxHz)}.`);
  } catch (error) {
    return fault(`${messageOf(error)}.`, 'Switch the radio on and start rigctld, or correct its address in Settings.');
  } finally {
    await client.close();
  }
}

async function checkModel({ hamlibModel }: Settings): Promise<Finding> {
  const models = await listHamlibModels();
  if (models.length === 0) return fault('rigctld is not installed.', 'Install Hamlib (libhamlib-utils on Debian).');
  const name = models.find(({ model }) => model === hamlibModel)?.name;
  if (name === undefined) return fault(`Hamlib has no model ${hamlibModel}.`, 'Choose the radio in Settings.');
  return ok(`Hamlib knows the radio as ${name}.`);
}

export async function checkRadio(settings: Settings): Promise<Finding[]> {
  const { rigDriver, rigPort, ptt, pttPort } = settings;
  const hasPort = rigDriver === 'hamlib' ? startsRigctld(settings) : rigDriver !== 'none';
  // Some of Hamlib's models are reached by network, or need no port.
  const isSerial = hasPort && (rigDriver !== 'hamlib' || /^(?:\/|COM)/.test(rigPort));
  const findings: Finding[] = [];
  if (rigDriver === 'none') findings.push(note('No radio is controlled, so the dial must be typed in.'));
  if (rigDriver === 'hamlib') findings.push(await (hasPort ? checkModel(settings) : askRigctld(settings)));
  if (isSerial) findings.push(await checkPort('the radio', rigPort));
  if (ptt === 'vox' || ptt === 'command')
    findings.push(
      note(`PTT by ${ptt === 'vox' ? 'VOX' : ptt} may be too slow for links.`, 'For those, key by RTS or DTR.'),
    );
  else if (!isSerial || ![rigPort, ''].includes(pttPort)) findings.push(await checkPort('PTT', pttPort));
  return findings;
}
