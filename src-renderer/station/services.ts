// What is offered to an amateur, and what to a mariner.
import type { Snapshot } from '../../src-shared/api.ts';
import type { Service } from '../../src-shared/bands.ts';
import type { Settings } from '../../src-shared/settings.ts';
import type { StationState } from '../../src-shared/station-state.ts';
import { useStation } from './store.ts';

interface Audience {
  service: Service;
  /** It has the radio or an alarm, and so is offered to everyone. */
  isInUse?: (state: StationState) => boolean;
}

/** By the screen's id. The others are for both services. */
const AUDIENCES: Record<string, Audience> = {
  operate: { service: 'amateur', isInUse: ({ qso }) => qso.isEnabled },
  stt: { service: 'amateur', isInUse: ({ stt, sending }) => stt.isOn || sending?.kind === 'stt' },
  map: { service: 'amateur' },
  history: { service: 'amateur' },
  watch: { service: 'maritime', isInUse: ({ watch }) => watch.isOn || watch.alarms.length > 0 },
};

export const serves = (settings: Settings, service: Service): boolean =>
  settings.showsAllScreens || settings.service === service;

export const useServes = (service: Service): boolean => useStation(({ settings }) => serves(settings, service));

/** The screen that is shown is always offered, whoever it is for. */
export function offersScreen(
  { settings, state }: Pick<Snapshot, 'settings' | 'state'>,
  id: string,
  shownId: string,
): boolean {
  const audience = AUDIENCES[id];
  if (id === shownId || audience === undefined) return true;
  return serves(settings, audience.service) || audience.isInUse?.(state) === true;
}

/** Where the page opens. */
export const HOME_SCREENS: Record<Service, string> = { amateur: 'operate', maritime: 'mail' };

/** Also to an amateur who has set it up. */
export const offersAlert = ({ settings, state }: Snapshot): boolean =>
  serves(settings, 'maritime') || settings.alertRecipients !== '' || state.mail.isAlerting;
