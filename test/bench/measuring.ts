import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { jsonLines, jt9Arguments, LAUNCHER, parseJt9, run, scratchFolder } from '../support/programs.ts';

export const wavsIn = (folder) =>
  readdirSync(folder)
    .filter((name) => name.endsWith('.wav'))
    .map((name) => join(folder, name));

/** CPU time is user plus system, over all threads, as the system accounts for it. */
export function timed(program, args, cwd) {
  using folder = scratchFolder();
  const stdout = run('time', ['-o', folder.file('time'), '-f', '%U %S %e %M', program, ...args], { cwd });
  const [user, system, seconds, peakKb] = readFileSync(folder.file('time'), 'utf8').split(' ').map(Number);
  return { stdout, cpuSeconds: user + system, seconds, peakMb: peakKb / 1024 };
}

export const decodeArguments = (mode, files, extra = []) => [
  LAUNCHER,
  'decode',
  '--mode',
  mode,
  '--json',
  ...extra,
  ...files,
];

export function sparksOn(mode, files, extra = []) {
  return jsonLines(run(process.execPath, decodeArguments(mode, files, extra)));
}

/** Each core works in a folder of its own. The results are in the order of the items. */
export async function onEveryCore(items, work) {
  const queue = items.entries();
  const results = [];
  async function runner() {
    using folder = scratchFolder();
    for (const [index, item] of queue) results[index] = await work(item, folder);
  }
  await Promise.all(Array.from({ length: availableParallelism() }, runner));
  return results;
}

/** One file a run. */
export async function jt9On(mode, files, extra = []) {
  const decodes = await onEveryCore(files, async (file, folder) => {
    const { stdout } = await promisify(execFile)('jt9', jt9Arguments(mode, file, extra), { cwd: folder.path });
    return parseJt9(stdout).map((decode) => ({ ...decode, file }));
  });
  return decodes.flat();
}

export function printTable(title, header, rows) {
  const all = [header, ...rows].map((row) => row.map(String));
  const widths = header.map((_, column) => Math.max(...all.map((row) => row[column].length)));
  const line = (row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  console.log(
    ['', title, '', line(all[0]), line(widths.map((width) => '-'.repeat(width))), ...all.slice(1).map(line)].join('\n'),
  );
}
