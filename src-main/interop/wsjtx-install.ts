// A WSJT-X on this computer, whose settings and log can be brought along. Its files are only read.
import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'ini';
import type { Devices } from '../../src-shared/api.ts';
import type { Settings } from '../../src-shared/settings.ts';
import { readSetting } from '../store/settings-store.ts';
import { decodeText } from '../store/text-file.ts';

type Section = Record<string, string | boolean | undefined>;

export interface WsjtxInstall {
  configuration: Section;
  common: Section;
  logPath: string | null;
}

function folders(): { config: string; data: string } {
  const { XDG_CONFIG_HOME, XDG_DATA_HOME, LOCALAPPDATA } = process.env;
  const home = (path: string): string => join(homedir(), path);
  if (process.platform === 'darwin')
    return { config: home('Library/Preferences'), data: home('Library/Application Support/WSJT-X') };
  const windows = join(LOCALAPPDATA ?? home('AppData/Local'), 'WSJT-X');
  if (process.platform === 'win32') return { config: windows, data: windows };
  return { config: XDG_CONFIG_HOME ?? home('.config'), data: join(XDG_DATA_HOME ?? home('.local/share'), 'WSJT-X') };
}

export function findWsjtx(): WsjtxInstall | null {
  const [iniPath, logPath] = [join(folders().config, 'WSJT-X.ini'), join(folders().data, 'wsjtx_log.adi')];
  if (!existsSync(iniPath) && !existsSync(logPath)) return null;
  const { Configuration = {}, Common = {} }: Record<string, Section> = existsSync(iniPath)
    ? parse(decodeText(readFileSync(iniPath)).text)
    : {};
  return { configuration: Configuration, common: Common, logPath: existsSync(logPath) ? logPath : null };
}

/** Qt stores an enumeration as bytes with its name among them. */
function choiceIn<T>(value: unknown, choices: Record<string, T>): T | undefined {
  return Object.entries(choices).find(([name]) => String(value).includes(name))?.[1];
}

/**
 * Those that Sparks has too, and that are valid. Sound devices have other names here; and whether to publish spots or
 * take orders from other programs is left to be decided afresh.
 */
export function settingsFrom(
  { configuration: own, common }: WsjtxInstall,
  models: Devices['hamlibModels'],
): Partial<Settings> {
  const isNetwork = own.Rig === 'Hamlib NET rigctl';
  const model = isNetwork ? 0 : models.find(({ name }) => name === own.Rig)?.model;
  const ptt = choiceIn(own.PTTMethod, {
    PTT_method_VOX: 'vox',
    PTT_method_RTS: 'rts',
    PTT_method_DTR: 'dtr',
    ...(model !== undefined && { PTT_method_CAT: 'command' }),
  });
  const radio = {
    rigDriver: 'hamlib',
    hamlibModel: model,
    hamlibAddress: own.CATNetworkPort,
    rigPort: own.CATSerialPort,
    hamlibBaud: Number(own.CATSerialRate),
    hamlibMode: choiceIn(own.DataMode, { data_mode_data: 'PKTUSB' }),
    split: choiceIn(own.SplitMode, { split_mode_rig: 'rig', split_mode_emulate: 'dial' }),
  };
  const wanted: Partial<Record<keyof Settings, unknown>> = {
    myCall: own.MyCall || undefined,
    myGrid: own.MyGrid || undefined,
    promptToLog: own.PromptToLog,
    watchdogMinutes: Number(own.TxWatchdog),
    udpAddress: own.UDPServer && `${own.UDPServer}:${own.UDPServerPort}`,
    rxOffsetHz: Number(common.RxFreq),
    txOffsetHz: Number(common.TxFreq),
    holdTxOffset: common.HoldTxFreq,
    ptt,
    pttPort: ptt === 'rts' || ptt === 'dtr' ? own.PTTport : undefined,
    ...(model !== undefined && radio),
  };
  return Object.assign(
    {},
    ...Object.entries(wanted).map(([name, value]) => readSetting(name, JSON.stringify(value ?? null))),
  );
}
