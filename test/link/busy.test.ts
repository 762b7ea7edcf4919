import { expect, test } from 'vitest';
import { applyChannel } from '../../src-main/dsp/channel.ts';
import { BandPass } from '../../src-main/dsp/filters.ts';
import { Random } from '../../src-main/dsp/random.ts';
import { BusyDetector } from '../../src-main/modes/link/busy.ts';
import { transfer } from '../../src-main/modes/link/trial.ts';
import { LINK_MODES } from '../../src-shared/link.ts';
import { randomBytes } from '../support/links.ts';

/** The verdict once a second, as soon as there is one. */
function verdicts(samples) {
  const detector = new BusyDetector();
  new BandPass(300, 2800, 12_000).apply(samples);
  const found = Array.from({ length: Math.floor(samples.length / 12_000) }, (_, second) => {
    detector.push(samples.subarray(12_000 * second, 12_000 * (second + 1)));
    return detector.isBusy;
  });
  expect(found.slice(0, 4)).toEqual([null, null, null, null]);
  return new Set(found.slice(4));
}

test('noise with crashes of static is a clear channel, and so is silence', () => {
  const random = new Random(1);
  const noise = Float32Array.from(
    { length: 200 * 12_000 },
    (_, index) => random.gaussian() * (index % 30_011 < 200 ? 4 : 1),
  );
  expect([verdicts(noise), verdicts(new Float32Array(72_000))]).toEqual([new Set([false]), new Set([false])]);
});

test.each([500, 1700, 2550])('a carrier at %d Hz and −8 dB makes it busy', (hz) => {
  const carrier = Float32Array.from({ length: 96_000 }, (_, index) => Math.sin((2 * Math.PI * hz * index) / 12_000));
  const channel = { snrDb: -8, bandwidthHz: 3000, dopplerHz: 0, delayMs: 0, offsetHz: 0, seed: 1 };
  expect(verdicts(applyChannel(carrier, 12_000, channel))).toEqual(new Set([true]));
});

test.each(LINK_MODES)('so does a link in %s at 6 dB', (mode) => {
  const blocks = [];
  transfer(
    randomBytes(mode === 'pactor1' ? 100 : 700, new Random(1)),
    { mode, channel: 'awgn', snrDb: 6, seed: 1 },
    (block) => blocks.push(...block),
  );
  expect(verdicts(Float32Array.from(blocks))).toEqual(new Set([true]));
});
