// What our own station sends, and where it may.
import { homeCall } from '../../../src-shared/callsign.ts';
import { InputError } from '../../../src-shared/errors.ts';
import type { Fix } from '../../../src-shared/fix.ts';
import type { Settings } from '../../../src-shared/settings.ts';
import { EVERYONE, type Place, type SttCommand } from '../../../src-shared/stt.ts';
import type { Hardware } from '../hardware.ts';

/** Narrow FM takes this much to each side of the dial. */
export const FM_BAND = { lowHz: -6250, highHz: 6250 };
/** Amateurs use FM from here up. */
const LOWEST_FM_HZ = 29_000_000;

/** STT has no room for a prefix or a suffix. */
export const sttCall = ({ myCall }: Settings): string => homeCall(myCall);

export function sendingRefusal(settings: Settings, { source, guard }: Hardware): string | null {
  const { service, dialHz, txDialHz, rigDriver, ptt } = settings;
  if (!/^\w{1,6}$/.test(sttCall(settings))) return 'STT needs your call, of at most 6 characters';
  if (source === 'air') {
    if (service !== 'amateur' || (txDialHz ?? dialHz) < LOWEST_FM_HZ)
      return 'STT needs an amateur FM channel, at 29 MHz or above';
    if (rigDriver !== 'none')
      return 'radio control keeps the radio in USB; turn it off in Settings, and choose FM by hand';
    if (ptt === 'vox') return 'STT is too quiet for VOX; key by RTS or DTR';
  }
  return guard.refusal(FM_BAND);
}

export const callTo = (settings: Settings, to: string): SttCommand => ({
  name: 'QRZ',
  from: sttCall(settings),
  to: to || EVERYONE,
});

function placeOf({ sttPlace, myGrid }: Settings, fix: Fix | null): Place | null {
  if (sttPlace !== 'gps') return sttPlace === 'none' || myGrid === '' ? null : { locator: myGrid };
  if (fix === null) throw new InputError('There is no GPS position to send');
  return { latitudeDeg: fix.latitude, longitudeDeg: fix.longitude };
}

/** What we no longer give is cleared at the other stations. */
export function announcement(settings: Settings, to: string, fix: Fix | null): SttCommand[] {
  return [
    callTo(settings, to),
    { name: 'QTH', place: placeOf(settings, fix) },
    { name: 'INFO', text: settings.sttInfo || null },
  ];
}
