// The table in docs/beacon.md.
import { expect, test } from 'vitest';
import { applyChannel } from '../../src-main/dsp/channel.ts';
import { BeaconEar } from '../../src-main/modes/beacon/ear.ts';
import { beaconSamples } from '../../src-main/modes/beacon/waveform.ts';

const BEACON = { call: 'WLO', isFree: true, trafficFor: ['LA2XYZ', '257123450'] };
const STEADY = { dopplerHz: 0, delayMs: 0 };
const POOR = { dopplerHz: 1, delayMs: 2 };

test.each([
  [STEADY, -8, 17, 0],
  [STEADY, -5, 20, 40],
  [POOR, 0, 19, 25],
  [POOR, 5, 20, 38],
])('on %j at %i dB, %i of 20 beacons and %i of 40 names are read, none wrongly', (path, snrDb, beacons, names) => {
  const sent = beaconSamples(BEACON, { hasMorse: false });
  const audio = new Float32Array(sent.length + 9000);
  audio.set(sent, 3001);
  const heard = Array.from({ length: 20 }, (_, seed) => {
    const channel = { ...path, snrDb, bandwidthHz: 3000, offsetHz: 5 * seed - 50, seed };
    return new BeaconEar().hear(applyChannel(audio, 12_000, channel));
  }).flat();
  const listed = heard.flatMap(({ trafficFor }) => trafficFor);
  expect(heard.length).toBeGreaterThanOrEqual(beacons);
  expect(listed.length).toBeGreaterThanOrEqual(names);
  expect(heard.filter(({ call, isFree }) => call !== BEACON.call || !isFree)).toEqual([]);
  expect(listed.filter((name) => !BEACON.trafficFor.includes(name))).toEqual([]);
});
