import { expect, test } from 'vitest';
import { readForModem } from '../../src-main/audio/recording.ts';
import { keyBits } from '../../src-main/modes/fsk/signal.ts';
import { collectiveBits } from '../../src-main/modes/sitor/fec/sender.ts';
import { startFldigi } from '../support/fldigi.ts';
import { lacks } from '../support/programs.ts';
import { onAir, textIn } from '../support/telex.ts';

const TEXT = 'THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG 0123456789 -?:().,/ AND AGAIN PAST THE PHASING IN THE MIDDLE';

test.skipIf(lacks('fldigi', 'Xvfb', 'paplay', 'parec'))('fldigi reads our mode B, and we read its', async () => {
  await using fldigi = await startFldigi('SITORB', 1700);
  expect(await fldigi.read(onAir(keyBits(collectiveBits(TEXT)), 20))).toContain(TEXT);
  // With the long buffer that keeps its audio whole on a busy machine, the last second of it is cut off.
  expect(textIn(readForModem('fldigi', await fldigi.send(`${TEXT} RYRYRYRYRYRYRYRYRYRY`, 35)))).toContain(TEXT);
});
