import { readFile } from 'node:fs/promises';
import { InputError } from '../../src-shared/errors.ts';
import type { ImportReport } from '../../src-shared/qso.ts';
import type { Settings } from '../../src-shared/settings.ts';
import { findWsjtx, settingsFrom } from '../interop/wsjtx-install.ts';
import { listHamlibModels } from '../rig/hamlib/rigctld-process.ts';
import type { LogDesk } from './log/log-desk.ts';

export function describeWsjtx(): { myCall: string; hasLog: boolean } | null {
  const install = findWsjtx();
  return install && { myCall: settingsFrom(install, []).myCall ?? '', hasLog: install.logPath !== null };
}

/** Returns the names of the settings that were taken. */
export async function importWsjtx(
  logDesk: LogDesk,
  changeSettings: (change: Partial<Settings>) => Promise<void>,
): Promise<{ settings: string[]; report: ImportReport | null }> {
  const install = findWsjtx();
  if (install === null) throw new InputError('There is no WSJT-X on this computer');
  const settings = settingsFrom(install, await listHamlibModels());
  await changeSettings(settings);
  const { logPath } = install;
  return {
    settings: Object.keys(settings),
    report: logPath === null ? null : await logDesk.import('real', logPath, await readFile(logPath)),
  };
}
