import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Source } from '../../src-shared/station-state.ts';
import { dateAndTime } from '../../src-shared/time.ts';
import { formatWav } from '../audio/wav.ts';
import { SAMPLE_RATE_HZ } from '../dsp/sample-rate.ts';

/** Named as WSJT-X names them, so that either program takes the time from the name. */
export async function saveSlot(dataDir: string, source: Source, slotMs: number, samples: Float32Array): Promise<void> {
  const folder = join(dataDir, source === 'air' ? 'wav' : `wav-${source}`);
  await mkdir(folder, { recursive: true });
  await writeFile(join(folder, `${dateAndTime(slotMs).join('_').slice(2)}.wav`), formatWav(samples, SAMPLE_RATE_HZ));
}
