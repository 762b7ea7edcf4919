// A ship that keeps watch, on simulated time.
import { monotonicMs } from '../../src-main/dsp/monotonic.ts';
import { NOON_MS, ON_AIR, openStation, pass, simulateTime } from './stations.ts';

export const WATCHING = {
  ...ON_AIR,
  service: 'maritime',
  mySelcal: '235012345',
  shipCall: 'MABC',
  dialHz: 8_412_800,
  keepsWatch: true,
};
/** From 235099990, sinking at 50°12'N 004°35'W at 12:00. */
export const DISTRESS = [112, 23, 50, 99, 99, 0, 105, 15, 1, 20, 4, 35, 12, 0, 109, 127];
export const SEARCH = 'ZCZC PD07\nMAN OVERBOARD NEAR 50-12N 004-35W\nNNNN';

export async function watching(settings = {}, options = {}) {
  simulateTime();
  const ship = await openStation({ ...WATCHING, ...settings }, options);
  ship.card.farLevel = 0.1;
  return Object.assign(ship, {
    watch: () => ship.station.state.watch,
    log: async () => (await ship.do('watchReadLog', { dayMs: NOON_MS })).map(({ text }) => text),
    /** With a dial, it is heard only there. */
    play(samples, dialHz) {
      const far = { sounds: [{ samples, startMs: monotonicMs(), fromMs: 0, untilMs: Infinity }] };
      const isTuned = () => dialHz === undefined || ship.station.settings.dialHz === dialHz;
      Object.defineProperty(ship.card, 'far', { get: () => (isTuned() ? far : null), configurable: true });
      return pass(samples.length / 12_000 + 4);
    },
  });
}
