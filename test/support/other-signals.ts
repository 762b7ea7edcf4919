// What else is heard on HF, for showing that the telex and DSC readers do not take it for their own.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { BandPass } from '../../src-main/dsp/filters.ts';
import { Random } from '../../src-main/dsp/random.ts';
import { transfer } from '../../src-main/modes/link/trial.ts';
import { randomBytes } from './links.ts';
import { SHARED } from './programs.ts';
import { clutterOf } from './signals.ts';
import { bulletin, joined, keyed, onAir, RATE_HZ, recording } from './telex.ts';

/** Half a minute: white, through a telex filter, or with carriers and static. */
export function noiseOf(seed) {
  if (seed % 3 === 0) return joined(clutterOf('ft8', seed), clutterOf('ft8', -seed));
  const random = new Random(seed);
  const noise = new Float32Array(30 * RATE_HZ).map(() => random.gaussian());
  if (seed % 3 === 1) new BandPass(1500, 1900, RATE_HZ).apply(noise);
  return noise;
}

/** Start-stop teleprinter characters in half bits: text, idle shifts and the RY test. */
function rttyBits(random, count) {
  const codes = Array.from(
    { length: count },
    (_, at) => [32 * random.uniform(), 31, at % 2 ? 10 : 21][Math.floor((3 * at) / count)],
  );
  return codes.flatMap((code) => [
    0,
    0,
    ...[0, 1, 2, 3, 4].flatMap((bit) => Array(2).fill((code >> bit) & 1)),
    1,
    1,
    1,
  ]);
}

function linkAir(mode, bytes) {
  const air = [];
  transfer(bytes, { mode, seed: 1, snrDb: 30, channel: 'awgn' }, (block) => air.push(block));
  return joined(...air);
}

/** Each is `[name, samples]`, nearly clean. */
export function otherSignals() {
  const random = new Random(1);
  const bits = (count) => Array.from({ length: count }, () => Number(random.uniform() < 0.5));
  const folders = ['ale', 'pactor', 'ft4'].filter((name) => existsSync(join(SHARED, 'recordings', name)));
  const names = folders.flatMap((folder) =>
    readdirSync(join(SHARED, 'recordings', folder)).map((name) => `${folder}/${name}`),
  );
  return [
    ...[45.45, 50, 75, 100].map((baud) => [`RTTY ${baud}`, keyed(rttyBits(random, 150), { baud: 2 * baud })]),
    ['random FSK', keyed(bits(3000))],
    ['reversals', keyed(bits(1500).map((_, at) => at % 2))],
    ['Morse', keyed(bits(400), { baud: 14.3, gain: (bit) => bit })],
    ['pactor1', linkAir('pactor1', Buffer.from(bulletin(400)))],
    ['pactor3', linkAir('pactor3', randomBytes(2000, random))],
    ['ofdm', linkAir('ofdm', randomBytes(2000, random))],
    ...[...names.filter((name) => name.endsWith('.wav')), ...(folders.length > 0 ? ['ft8/busy20m_01.wav'] : [])].map(
      (name) => [name, recording(name).subarray(0, 30 * RATE_HZ)],
    ),
  ];
}

/** The signals in turn, each time at another strength, frequency and fading, until `seconds` have passed. */
export function* bandOf(signals, seconds) {
  const random = new Random(2);
  for (let seed = 0, left = seconds; left > 0; seed++) {
    const [name, samples] = signals[seed % signals.length];
    const path = { seed, offsetHz: random.between(-100, 100), channel: random.pick(['awgn', 'moderate', 'poor']) };
    const air = onAir(samples, random.between(-8, 25), path);
    left -= air.length / RATE_HZ;
    yield [name, air];
  }
}
