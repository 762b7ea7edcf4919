// What the station and the desk of each mode ask of one another.
import type { StationEvent } from '../../src-shared/api.ts';
import type { Fix } from '../../src-shared/fix.ts';
import type { Settings } from '../../src-shared/settings.ts';
import type { Problem } from '../../src-shared/station-state.ts';
import type { Database } from '../store/database.ts';
import type { AleDesk } from './ale/ale-desk.ts';
import type { Clock } from './clock.ts';
import type { Hardware } from './hardware.ts';
import type { LinkDesk } from './link/link-desk.ts';

export interface Desk {
  /** What is wrong now; a null stands for nothing. */
  readonly problems: (Problem | null)[];
  hear(samples: Float32Array, startMs: number): void;
  tick(): void;
  /** Once a second, to bring the database and the desk into step. */
  flush(): void;
  close(): Promise<void>;
}

/** The station, as the desks that share its radio see it. */
export interface DeskHost {
  clock: Clock;
  database: Database;
  links: LinkDesk;
  ale(): AleDesk;
  settings(): Settings;
  hardware(): Hardware;
  changeSettings(change: Partial<Settings>, keeping?: 'until-exit'): Promise<void>;
  fix(): Fix | null;
  /** The screen that has the radio in place of FT8 and FT4. */
  radioUser(): string | null;
  /** The radio is being taken for this use, or given back. */
  onSwitch(use: string): void;
  /** The operator has asked for the practice band, and is not there merely for want of a sound card. */
  choosesPractice(): boolean;
  /** An FT8 or FT4 contact is under way. */
  isWorking(): boolean;
  emit(event: StationEvent): void;
  notify(text: string): void;
}
