// Link quality analysis: what is known of each station on each channel, and which channel to try first.
import type { AleLinkQuality, AleQuality } from '../../../../src-shared/ale.ts';
import { sum } from '../../../dsp/statistics.ts';
import type { AleState, Turn } from './state.ts';

/** The ionosphere changes by the hour. */
const HALF_LIFE_MS = 3_600_000;
/** Makes the worst signal that can be heard equal to none. A failed call costs as much. */
const HEARD_MERIT = 15;
const MOST_RECORDS = 4000;

/** Below 0 dB the SINAD hardly moves, and the bit errors tell channels apart. */
const meritOfSignal = ({ sinadDb, ber }: AleQuality): number => HEARD_MERIT + (sinadDb ?? 0) - (ber ?? 0) / 2;

/** 0 for a path of which nothing is known. A path is as good as its worse direction. */
export function meritOf({ heard, reported, failures, atMs }: AleLinkQuality, nowMs: number): number {
  const merits = [heard, reported].filter((quality) => quality !== null).map(meritOfSignal);
  const merit = (merits.length === 0 ? 0 : Math.min(...merits)) - HEARD_MERIT * failures;
  return merit * 0.5 ** (Math.max(0, nowMs - atMs) / HALF_LIFE_MS);
}

/** Best first, for a station or the members of a net; for a call to anyone, by all who were heard. */
export function rankChannels({ settings, qualities, nowMs }: AleState, to: string): number[] {
  const stations = settings.nets.find(({ address }) => address === to)?.members ?? [to];
  const known = qualities.filter(({ station }) => /[@?]/.test(to) || stations.includes(station));
  const meritOn = (hz: number): number =>
    sum(known.filter(({ channelHz }) => channelHz === hz).map((quality) => meritOf(quality, nowMs)));
  return settings.channelsHz.toSorted((one, other) => meritOn(other) - meritOn(one));
}

/** On the present channel. */
export function noteQuality(
  turn: Turn,
  station: string,
  change: (old: AleLinkQuality) => Partial<AleLinkQuality>,
): void {
  const { channelHz, nowMs: atMs } = turn;
  if (channelHz === null) return;
  const known = turn.qualities.find((quality) => quality.station === station && quality.channelHz === channelHz);
  const isFresh = known !== undefined && atMs - known.atMs < HALF_LIFE_MS;
  // Old figures must not come back to life with the new time.
  const old = isFresh ? known : { station, channelHz, atMs, heard: null, reported: null, failures: 0 };
  const quality = { ...old, ...change(old), atMs };
  turn.qualities = [...turn.qualities.filter((other) => other !== known), quality].slice(-MOST_RECORDS);
  turn.actions.push({ type: 'lqa', quality });
}
