import type { Settings } from '../../src-shared/settings.ts';
import type { StationState } from '../../src-shared/station-state.ts';
import type { Database } from '../store/database.ts';
import type { Activity } from './activity.ts';
import type { AleDesk } from './ale/ale-desk.ts';
import type { Clock } from './clock.ts';
import type { FtxDesk } from './ftx-desk.ts';
import type { Hardware } from './hardware.ts';
import type { LinkDesk } from './link/link-desk.ts';
import type { LogDesk } from './log/log-desk.ts';
import type { MailDesk } from './mail/mail-desk.ts';
import type { SettingsKeeper } from './settings-keeper.ts';
import type { SttDesk } from './stt/stt-desk.ts';
import type { WatchDesk } from './watch/watch-desk.ts';

/** The station, as those who carry out commands and requests for it see it. */
export interface StationParts {
  readonly settings: Settings;
  readonly state: StationState;
  readonly activity: Activity;
  readonly aleDesk: AleDesk;
  readonly clock: Clock;
  readonly database: Database;
  readonly desk: FtxDesk;
  readonly hardware: Hardware;
  readonly linkDesk: LinkDesk;
  readonly logDesk: LogDesk;
  readonly mailDesk: MailDesk;
  readonly sttDesk: SttDesk;
  readonly watchDesk: WatchDesk;
  readonly settingsKeeper: SettingsKeeper;
  changeSettings(change: Partial<Settings>, keeping?: 'until-exit'): Promise<void>;
  useProfile(name: string): Promise<void>;
  halt(reason: string): void;
  monitor(isOn: boolean): void;
  notify(text: string): void;
}
