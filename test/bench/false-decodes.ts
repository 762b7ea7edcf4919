// Slots that hold no message: whatever decodes in them is false.
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { readForModem } from '../../src-main/audio/recording.ts';
import { DecoderPool } from '../../src-main/modes/ftx/decoder-pool.ts';
import { NO_KNOWLEDGE } from '../../src-main/modes/ftx/decoder/hypotheses.ts';
import { lacksShared, SHARED } from '../support/programs.ts';
import { clutterOf, slotOf } from '../support/signals.ts';
import { printTable, wavsIn } from './measuring.ts';

const SLOTS_PER_FILE = 5;
/** As much as the decoder is ever told: the end of a QSO, looked for everywhere, and twenty stations heard before. */
const EVERYTHING = {
  myCall: 'K1ABC',
  dxCall: 'W9XYZ',
  expectsEnding: true,
  focusHz: [],
  heard: Array.from({ length: 20 }, (_, index) => ({
    call: `G${index % 10}A${index < 10 ? 'B' : 'C'}`,
    partner: 'F5ABC',
    grid: 'IO91',
    offsetHz: 400 + 117 * index,
    dtSeconds: 0.1,
  })),
};

export async function falseDecodes({ files }) {
  const threads = availableParallelism();
  const pool = new DecoderPool(threads);
  const rows = [];
  async function count(mode, name, slots, slotAt, knowledge) {
    const queue = Array.from({ length: slots }).keys();
    const found = [];
    async function runner() {
      for (const index of queue)
        found.push(...(await pool.decode({ mode, depth: 'deep', samples: slotAt(index), knowledge })));
    }
    await Promise.all(Array.from({ length: threads + 1 }, runner));
    console.error(`${mode}, ${name}: ${found.length} in ${slots}`);
    rows.push([mode.toUpperCase(), name, slots, found.length, found.filter(({ isDoubtful }) => isDoubtful).length]);
  }

  for (const mode of ['ft4', 'ft8']) {
    await count(mode, 'noise', SLOTS_PER_FILE * files, (seed) => slotOf(mode, [], seed), NO_KNOWLEDGE);
    await count(
      mode,
      'noise, carriers and clicks, a priori',
      SLOTS_PER_FILE * files,
      (seed) => clutterOf(mode, seed),
      EVERYTHING,
    );
  }
  if (!lacksShared()) {
    // The Costas array is not its own mirror image, and nor is the code; all else about the band is as it was.
    const names = wavsIn(join(SHARED, 'recordings/ft8'));
    const backwards = (index) => readForModem(names[index], readFileSync(names[index])).toReversed();
    await count('ft8', 'the recordings, backwards', names.length, backwards, NO_KNOWLEDGE);
  }
  await pool.close();
  printTable('False decodes, deep', ['Mode', 'Audio', 'Slots', 'False', 'Of those, marked ?'], rows);
}
