// What the practice band has on the NAVTEX and DSC channels. It is all made up, says so, and holds no distress call.
import { IDENTITIES } from '../../../src-shared/link.ts';
import { formatNavtex } from '../../../src-shared/navtex.ts';
import { CENTRES_KHZ, dialForCentre } from '../../../src-shared/watch.ts';
import type { Random } from '../../dsp/random.ts';
import { SAMPLE_RATE_HZ } from '../../dsp/sample-rate.ts';
import { bitsOfSlots, routineCall, slotsOfCall } from '../../modes/dsc/practice.ts';
import { keyBits } from '../../modes/fsk/signal.ts';
import { navtexBits } from '../../modes/sitor/fec/sender.ts';

const LEVELS = { noise: 0.05, signal: 0.08 };
const MESSAGES = {
  PA11: 'LONG SOUND. LIGHT BUOY 50-12.4N 004-35.0W UNLIT.',
  PB12: 'GALE WARNING. OUTER BANK. SOUTHWEST 8 EXPECTED SOON.',
  QE13: 'NORTH REACH. WEST 4 OR 5, SHOWERS, GOOD.',
  QA14: 'CAPE APPROACHES. CONTAINER ADRIFT NEAR 48-41N 005-52W.',
};
const COAST = IDENTITIES.selcal.practiceCoast;
const CALLS = ['999000011', '999000027'].flatMap((ship) => [
  routineCall(ship, COAST, 8_294_000),
  routineCall(COAST, ship, 8_294_000, true),
]);

interface Programme {
  dialsHz: number[];
  pauseSeconds: number;
  items: (() => number[])[];
}

const PROGRAMMES: Programme[] = [
  {
    dialsHz: CENTRES_KHZ.NAVTEX.map(dialForCentre),
    pauseSeconds: 25,
    items: Object.entries(MESSAGES).map(
      ([id, text]) =>
        () =>
          navtexBits(formatNavtex(`PRACTICE, NOT FOR NAVIGATION\n${text}`, id)),
    ),
  },
  {
    dialsHz: [...CENTRES_KHZ['DSC distress'], ...CENTRES_KHZ['DSC routine']].map(dialForCentre),
    pauseSeconds: 14,
    items: CALLS.map((symbols) => () => bitsOfSlots(slotsOfCall(symbols))),
  },
];

export class SafetyChannels {
  private readonly random: Random;
  /** Each programme runs on from when it was first tuned to. */
  private readonly playing = new Map<Programme, { item: number; startMs: number; samples: Float32Array }>();

  constructor(random: Random) {
    this.random = random;
  }

  /** False if the dial is on none of them. */
  generate(block: Float32Array, startMs: number, dialHz: number): boolean {
    const programme = PROGRAMMES.find(({ dialsHz }) => dialsHz.includes(dialHz));
    if (programme === undefined) return false;
    let now = this.playing.get(programme);
    if (
      now === undefined ||
      startMs > now.startMs + 1000 * (now.samples.length / SAMPLE_RATE_HZ + programme.pauseSeconds)
    ) {
      const item = ((now?.item ?? -1) + 1) % programme.items.length;
      now = { item, startMs: startMs + 500, samples: keyBits(programme.items[item]!()) };
      this.playing.set(programme, now);
    }
    const first = Math.round(((startMs - now.startMs) * SAMPLE_RATE_HZ) / 1000);
    for (let index = 0; index < block.length; index++)
      block[index] = LEVELS.noise * this.random.gaussian() + LEVELS.signal * (now.samples[first + index] ?? 0);
    return true;
  }
}
