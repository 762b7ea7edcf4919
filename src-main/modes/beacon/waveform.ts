import { keyTones } from '../../dsp/fsk.ts';
import { morseSamples } from './morse.ts';
import { BAUD, beaconBits, CENTRE_HZ, DEVIATION_HZ, type Beacon } from './protocol.ts';

/** At full scale. Throws an `InputError` for a name that is no `isBeaconName`, or over `MAX_TRAFFIC` of them. */
export function beaconSamples(beacon: Beacon, { hasMorse }: { hasMorse: boolean }): Float32Array {
  const fsk = keyTones(
    beaconBits(beacon).map((bit) => ({ hz: CENTRE_HZ + (2 * bit - 1) * DEVIATION_HZ, seconds: 1 / BAUD })),
  );
  if (!hasMorse) return fsk;
  const morse = morseSamples(beacon.call, CENTRE_HZ);
  const samples = new Float32Array(fsk.length + morse.length);
  samples.set(fsk);
  samples.set(morse, fsk.length);
  return samples;
}
