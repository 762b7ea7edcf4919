import type { Devices } from '../../src-shared/api.ts';
import { messageOf } from '../../src-shared/errors.ts';
import { listSoundDevices } from '../audio/sound-card.ts';
import { listHamlibModels } from '../rig/hamlib/rigctld-process.ts';
import { listSerialPorts } from '../rig/serial-link.ts';

/** A list that cannot be made is empty, with the reason, and does not spoil the other. */
export async function listDevices(): Promise<Devices> {
  const problems: string[] = [];
  const orElse =
    <T>(what: string, empty: T) =>
    (error: unknown): T => {
      problems.push(`${what} cannot be listed: ${messageOf(error)}.`);
      return empty;
    };
  const [sound, serialPorts, hamlibModels] = await Promise.all([
    listSoundDevices().catch(orElse('Sound devices', { inputs: [], outputs: [] })),
    listSerialPorts().catch(orElse<string[]>('Serial ports', [])),
    listHamlibModels(),
  ]);
  return { ...sound, serialPorts, hamlibModels, problems };
}
