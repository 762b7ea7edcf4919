// The chance that a call on a channel gets through now.
import { DAY_MS } from '../../../src-shared/time.ts';
import type { ChannelReport } from '../../store/mail/coasts.ts';

const HOUR_MS = 3_600_000;
/** A report says much about the next few minutes, and a little about the same hour on later days. */
const RECENT = { weight: 8, halfLifeMs: 0.25 * HOUR_MS };
const SAME_HOUR = { weight: 1, halfLifeMs: 10 * DAY_MS, spreadHours: 1.5 };
/** A rule of thumb for a path of one hop: what is best at local midnight, and at noon. */
const BEST_HZ = { night: 5e6, day: 14e6 };
/** The beacon's SNR at which a link is as likely as not, and the step that makes it e times likelier. */
const BEACON = { evenDb: 6, stepDb: 4 };

function byTimeOfDay(dialHz: number, utcMs: number, longitude: number): number {
  const daylight = 0.5 - 0.5 * Math.cos(2 * Math.PI * (utcMs / DAY_MS + longitude / 360));
  const octavesOff = Math.log2(dialHz / (BEST_HZ.night * (BEST_HZ.day / BEST_HZ.night) ** daylight));
  return 0.1 + 0.5 * Math.exp(-(octavesOff ** 2));
}

function outcomeOf({ kind, snrDb }: ChannelReport): number {
  return kind === 'beacon' ? 1 / (1 + Math.exp((BEACON.evenDb - snrDb!) / BEACON.stepDb)) : Number(kind === 'linked');
}

function weightOf({ kind, utcMs }: ChannelReport, nowMs: number): number {
  const ageMs = Math.abs(nowMs - utcMs);
  const hoursOff = Math.min(ageMs % DAY_MS, DAY_MS - (ageMs % DAY_MS)) / HOUR_MS;
  const sameHour =
    SAME_HOUR.weight * 0.5 ** (ageMs / SAME_HOUR.halfLifeMs) * Math.exp(-((hoursOff / SAME_HOUR.spreadHours) ** 2));
  // Another ship's link says nothing of tomorrow.
  return RECENT.weight * 0.5 ** (ageMs / RECENT.halfLifeMs) + (kind === 'busy' ? 0 : sameHour);
}

/** From 0 to 1: a weighted mean of the channel's reports and the rule of thumb. */
export function chanceOf(
  channel: { call: string; dialHz: number },
  reports: ChannelReport[],
  nowMs: number,
  longitude: number,
): number {
  let [sum, weights] = [byTimeOfDay(channel.dialHz, nowMs, longitude), 1];
  for (const report of reports) {
    if (report.call !== channel.call || report.dialHz !== channel.dialHz) continue;
    const weight = weightOf(report, nowMs);
    sum += weight * outcomeOf(report);
    weights += weight;
  }
  return sum / weights;
}
