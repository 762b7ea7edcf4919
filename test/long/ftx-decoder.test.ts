// What the deep decoder hears, and does not invent, over many slots.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readForModem } from '../../src-main/audio/recording.ts';
import { FTX_MODES } from '../../src-shared/ftx.ts';
import { lacks, lacksShared, SHARED } from '../support/programs.ts';
import { score } from '../support/score.ts';
import { clutterOf, hear, slotOf, textsOf } from '../support/signals.ts';

const TEXT = 'K1ABC W9XYZ EN37';
const seeds = (count) => Array.from({ length: count }, (_, seed) => seed + 1);

function decodedOf(count, mode, signal, knowledge) {
  const slots = seeds(count).map((seed) => slotOf(mode, [{ text: TEXT, hz: 900 + 37.3 * seed, ...signal }], seed));
  return slots.filter((slot) => textsOf(hear(mode, slot, knowledge)).includes(signal.text ?? TEXT)).length;
}

describe.each(FTX_MODES)('%s', (mode) => {
  const lessSensitiveDb = mode === 'ft4' ? 3.5 : 0;

  test('weak signals decode in plain noise, in fading and in flutter', () => {
    expect(decodedOf(16, mode, { snr: -22 + lessSensitiveDb })).toBeGreaterThanOrEqual(12);
    expect(decodedOf(16, mode, { snr: -19.5 + lessSensitiveDb, doppler: 0.25, delay: 1 })).toBeGreaterThanOrEqual(10);
    expect(decodedOf(16, mode, { snr: -15 + lessSensitiveDb / 2, doppler: 5, delay: 3 })).toBeGreaterThanOrEqual(12);
  });

  test('carriers and crashes give no decode, even with both calls assumed, and hide no signal', () => {
    const knowledge = { myCall: 'K1ABC', dxCall: 'W9XYZ', expectsEnding: true };
    expect(seeds(12).flatMap((seed) => hear(mode, clutterOf(mode, seed), knowledge))).toEqual([]);
    const signal = slotOf(mode, [{ text: TEXT, hz: 1111, snr: -11 }], 99);
    expect(
      textsOf(
        hear(
          mode,
          clutterOf(mode, 3).map((sample, index) => sample + signal[index]),
        ),
      ),
    ).toEqual([TEXT]);
  });
});

describe('a-priori decoding', () => {
  const qso = { myCall: 'K1ABC', dxCall: 'W9XYZ', expectsEnding: true };

  test('hears an expected ending that is otherwise lost, and marks it', () => {
    const signal = { text: 'K1ABC W9XYZ RR73', snr: -24.5 };
    expect(decodedOf(10, 'ft8', signal, qso) - decodedOf(10, 'ft8', signal)).toBeGreaterThanOrEqual(4);
    const marks = seeds(6)
      .flatMap((seed) => hear('ft8', slotOf('ft8', [{ ...signal, hz: 1500 }], seed), qso))
      .map(({ aPriori }) => aPriori);
    expect(Math.max(...marks)).toBeGreaterThanOrEqual(3);
  });

  test('does not turn another message of the partner into the expected one', () => {
    for (const text of ['K1ABC W9XYZ -10', 'K1ABD W9XYZ RR73', 'K1ABC W9XYY RR73']) {
      const heard = seeds(10).flatMap((seed) =>
        hear('ft8', slotOf('ft8', [{ text, hz: 1500, snr: -24.5 }], seed), qso),
      );
      expect(textsOf(heard).filter((other) => other !== text)).toEqual([]);
    }
  });

  test('finds a station again where it was last heard', () => {
    const signal = { hz: 1500, snr: -25 };
    const heard = [{ call: 'W9XYZ', partner: 'K1ABC', grid: 'EN37', offsetHz: 1500.3, dtSeconds: 0.01 }];
    expect(decodedOf(10, 'ft8', signal, { heard }) - decodedOf(10, 'ft8', signal)).toBeGreaterThanOrEqual(4);
  });
});

describe.skipIf(lacksShared() || lacks('python3'))('real recordings', () => {
  test('FT8, deep', () => expect(score('ft8', 'deep').credible).toBeGreaterThanOrEqual(920));

  test('a busy band played backwards holds no message, and gives none', () => {
    for (const name of ['busy20m_05.wav', 'websdr_07.wav', '210703_133430.wav']) {
      expect(hear('ft8', readForModem(name, readFileSync(join(SHARED, 'recordings/ft8', name))).toReversed())).toEqual(
        [],
      );
    }
  });
});
