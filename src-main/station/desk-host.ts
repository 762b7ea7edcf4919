import type { StationEvent } from '../../src-shared/api.ts';
import type { Settings } from '../../src-shared/settings.ts';
import type { Database } from '../store/database.ts';
import type { AleDesk } from './ale/ale-desk.ts';
import type { Clock } from './clock.ts';
import type { Hardware } from './hardware.ts';
import type { LinkDesk } from './link/link-desk.ts';

/** The station, as the parts that share its radio through the link desk see it. */
export interface DeskHost {
  clock: Clock;
  database: Database;
  links: LinkDesk;
  ale(): AleDesk;
  settings(): Settings;
  hardware(): Hardware;
  changeSettings(change: Partial<Settings>, keeping?: 'until-exit'): Promise<void>;
  /** The operator has asked for the practice band, and is not there merely for want of a sound card. */
  choosesPractice(): boolean;
  /** An FT8 or FT4 contact is under way. */
  isWorking(): boolean;
  emit(event: StationEvent): void;
  notify(text: string): void;
}
