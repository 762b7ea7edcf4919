import { describe, expect, test } from 'vitest';
import { applyChannel } from '../../src-main/dsp/channel.ts';
import { Random } from '../../src-main/dsp/random.ts';
import { BeaconEar } from '../../src-main/modes/beacon/ear.ts';
import { MAX_TRAFFIC } from '../../src-main/modes/beacon/protocol.ts';
import { beaconSamples } from '../../src-main/modes/beacon/waveform.ts';
import { InputError } from '../../src-shared/errors.ts';
import { lacks, run } from '../support/programs.ts';

const RATE_HZ = 12_000;
const BEACON = { call: 'WLO', isFree: true, trafficFor: ['LA2XYZ/MM', '257123450', 'SEA-TERN-XII'] };
const sent = (beacon = BEACON, hasMorse = false) => beaconSamples(beacon, { hasMorse });

function padded(samples, lead = 3001) {
  const whole = new Float32Array(lead + samples.length + RATE_HZ / 5);
  whole.set(samples, lead);
  return whole;
}

const onAir = (samples, channel) =>
  applyChannel(samples, RATE_HZ, { bandwidthHz: 3000, dopplerHz: 0, delayMs: 0, offsetHz: 0, seed: 1, ...channel });

function hear(samples, blockLength = 480) {
  const ear = new BeaconEar();
  const heard = [];
  for (let at = 0; at < samples.length; at += blockLength)
    heard.push(...ear.hear(samples.subarray(at, at + blockLength)));
  return heard;
}

/** By straight lines between the samples. */
function stretched(samples, ratio) {
  return new Float32Array(Math.floor((samples.length - 1) * ratio)).map((_, index) => {
    const [before, share] = [Math.floor(index / ratio), (index / ratio) % 1];
    return (1 - share) * samples[before] + share * samples[before + 1];
  });
}

describe('the ear', () => {
  test.each([37, 480, 1_000_000])('hears each beacon once, in blocks of %i samples', (blockLength) => {
    const busy = { call: 'k1abc', isFree: false, trafficFor: [] };
    const heard = hear(padded([...sent(), ...sent(busy, true), ...sent(busy)], 0), blockLength);
    expect(heard).toMatchObject([BEACON, { ...busy, call: 'K1ABC' }, { ...busy, call: 'K1ABC' }]);
  });

  test('hears it wherever it begins', () => {
    const beacon = { ...BEACON, trafficFor: [] };
    for (let lead = 0; lead < 1200; lead += 50) expect(hear(padded(sent(beacon), lead))).toMatchObject([beacon]);
  });

  test.each([
    [-3, -60],
    [-3, 13],
    [5, 38],
    [15, 60],
  ])('reads and measures it at %i dB, %i Hz off tune', (snrDb, offsetHz) => {
    const heard = hear(onAir(padded(sent()), { snrDb, offsetHz }));
    expect(heard).toMatchObject([{ ...BEACON, missedCount: 0 }]);
    expect(Math.abs(heard[0].snrDb - snrDb)).toBeLessThan(1.5);
  });

  test('follows the longest list from a sound card that is 300 ppm slow', () => {
    const beacon = { ...BEACON, trafficFor: Array.from({ length: MAX_TRAFFIC }, (_, index) => `SHIP${index}`) };
    expect(hear(onAir(padded(stretched(sent(beacon), 1.0003)), { snrDb: 0 }))).toMatchObject([beacon]);
  });

  test('loses only what a fade covers, and says how much', () => {
    const faded = sent()
      .fill(0, 0.5 * RATE_HZ, 1.3 * RATE_HZ)
      .fill(0, 3.5 * RATE_HZ, 4 * RATE_HZ);
    expect(hear(onAir(padded(faded), { snrDb: 5 }))).toMatchObject([
      { call: 'WLO', trafficFor: ['LA2XYZ/MM', 'SEA-TERN-XII'], missedCount: 1 },
    ]);
  });

  test('hears nothing in noise, in silence, or in a sync word with no header', () => {
    const random = new Random(3);
    const noise = new Float32Array(60 * RATE_HZ).map(() => random.gaussian());
    const sync = sent().subarray(0, 0.4 * RATE_HZ);
    for (let second = 30; second < 60; second++) noise.set(sync, second * RATE_HZ);
    expect([...hear(noise), ...hear(padded([...sync, ...new Float32Array(4 * RATE_HZ)]))]).toEqual([]);
  });
});

test.each([
  { call: '' },
  { call: 'W L O' },
  { call: 'ÅLESUND' },
  { trafficFor: ['ABCDEFGHIJKLM'] },
  { trafficFor: Array(31).fill('A') },
])('a beacon with %j is refused', (fields) => expect(() => sent({ ...BEACON, ...fields })).toThrow(InputError));

test.skipIf(lacks('multimon-ng')).each(['ABCDEFGHIJKL', 'MNOPQRSTUVWX', 'YZ0123456789', 'LA2XYZ/MM-1'])(
  'multimon-ng reads %s in Morse',
  (call) => {
    const beacon = { ...BEACON, call };
    const morse = sent(beacon, true).subarray(sent(beacon).length);
    const audio = stretched([...morse, ...new Float32Array(RATE_HZ)], 22_050 / RATE_HZ);
    const input = Buffer.from(Int16Array.from(audio, (sample) => 20_000 * sample).buffer);
    expect(run('multimon-ng', ['-q', '-a', 'MORSE_CW', '-t', 'raw', '-'], { input }).trim()).toBe(call);
  },
);
