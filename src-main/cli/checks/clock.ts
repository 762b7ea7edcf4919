// Judges the computer's clock by the stations last heard, as there may be no network to ask.
import { DAY_MS, formatUtc } from '../../../src-shared/time.ts';
import { ClockWatch } from '../../station/clock-watch.ts';
import type { Heard } from './database.ts';
import { fault, note, ok, type Finding } from './finding.ts';

const MINUTE_MS = 60_000;
const FIX = 'Set the computer\'s clock, or press "Correct from the band" in Settings.';

export function checkClock(heard: Heard[], nowMs: number): Finding {
  const now = `${formatUtc(nowMs)} UTC`;
  const lastMs = heard.at(-1)?.slotMs ?? -Infinity;
  if (lastMs > nowMs + MINUTE_MS)
    return fault(`It says ${now}, but a message was heard at ${formatUtc(lastMs)}.`, "Check the computer's date.");
  const watch = new ClockWatch();
  for (const { slotMs, dtSeconds } of heard) if (slotMs > nowMs - DAY_MS) watch.noteDecode(dtSeconds);
  const { medianDtSeconds, warning } = watch;
  if (medianDtSeconds === null)
    return note(
      `It says ${now}. Too little has been heard in the last day to check that.`,
      'Compare it with a time signal: FT8 and FT4 need it right to a second.',
    );
  if (warning !== null) return fault(warning, FIX);
  return ok(`The stations heard up to ${formatUtc(lastMs)} had a median DT of ${medianDtSeconds.toFixed(1)} s.`);
}
