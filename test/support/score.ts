import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { jsonLines, run, SHARED, sparks } from './programs.ts';

/** The credible and doubtful messages that `sparks decode` finds in the real recordings. */
export function score(mode, depth) {
  const folder = join(SHARED, 'recordings', mode);
  const files = readdirSync(folder)
    .filter((name) => name.endsWith('.wav'))
    .map((name) => join(folder, name));
  const { stdout } = sparks(['decode', '--mode', mode, '--depth', depth, '--json', ...files]);
  return jsonLines(
    run('python3', [join(SHARED, 'bench/score-ftx'), join(folder, 'decodes.tsv')], { input: stdout })
      .trim()
      .split('\n')
      .at(-1),
  )[0].sparks;
}
