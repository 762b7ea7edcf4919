// Decodes and CPU time on real recordings, beside jt9.
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { readForModem } from '../../src-main/audio/recording.ts';
import { CountryFile } from '../../src-main/interop/country-file.ts';
import { runJob } from '../../src-main/modes/ftx/decode-job.ts';
import { NO_KNOWLEDGE } from '../../src-main/modes/ftx/decoder/hypotheses.ts';
import { Listener } from '../../src-main/modes/ftx/listener.ts';
import { PASSES } from '../../src-main/station/ftx-receiver.ts';
import { isCallsign } from '../../src-shared/callsign.ts';
import { gridCentre, isGrid } from '../../src-shared/grid.ts';
import {
  jsonLines,
  jt9Arguments,
  lacks,
  lacksShared,
  parseJt9,
  ROOT,
  run,
  scratchFolder,
  SHARED,
} from '../support/programs.ts';
import { decodeArguments, printTable, timed, wavsIn } from './measuring.ts';

const FOLDER = join(SHARED, 'recordings/ft8');
/** From the middle of a country; under 1 % of all grids lie this close. */
const HOME_DEGREES = 12;
const sum = (values) => values.reduce((a, b) => a + b, 0);

function runScorer(decodes) {
  const input = decodes.map((decode) => JSON.stringify(decode)).join('\n');
  return run('python3', [join(SHARED, 'bench/score-ftx'), join(FOLDER, 'decodes.tsv'), '-v'], { input })
    .trim()
    .split('\n');
}

const score = (decodes) => JSON.parse(runScorer(decodes).at(-1));

/** "Doubtful" only means that no other decoder heard the sender. A false decode has random calls and a random grid. */
function printCorroboration(decodes) {
  const countries = new CountryFile(readFileSync(join(ROOT, 'assets/cty/cty.dat'), 'utf8'));
  const doubtful = runScorer(decodes)
    .filter((line) => line.startsWith('doubtful'))
    .map((line) => line.split('\t')[2].split(' '));
  const everyWord = decodes.flatMap(({ text }) => text.split(' '));
  const recurs = (words) =>
    words.filter(isCallsign).some((call) => everyWord.indexOf(call) !== everyWord.lastIndexOf(call));
  function isAtHome(words) {
    const [home, square] = [countries.lookUp(words.at(-2)), isGrid(words.at(-1)) && gridCentre(words.at(-1))];
    return (
      home &&
      square &&
      Math.hypot(home.latitudeDeg - square.latitudeDeg, home.longitudeDeg - square.longitudeDeg) < HOME_DEGREES
    );
  }
  const others = doubtful.filter((words) => !recurs(words));
  const unexplained = others.filter((words) => !isAtHome(words)).map((words) => words.join(' '));
  const row = [
    doubtful.length,
    doubtful.length - others.length,
    others.length - unexplained.length,
    unexplained.join(', ') || 'none',
  ];
  printTable(
    'Our doubtful decodes, deep',
    ['All', 'A call of it is in another message', "Or else its grid is in the sender's country", 'Neither'],
    [row],
  );
}

function runJt9(files) {
  using folder = scratchFolder();
  // Its first run in a folder plans its FFTs and leaves the plans there, and is not counted.
  run('jt9', jt9Arguments('ft8', files[0]), { cwd: folder.path });
  const runs = files.map((file) => {
    // jt9 takes only 12 000 samples/s.
    const converted = folder.file(basename(file));
    run('sox', ['-R', file, '-r', 12_000, converted]);
    const { stdout, cpuSeconds } = timed('jt9', jt9Arguments('ft8', converted), folder.path);
    return { cpuSeconds, decodes: parseJt9(stdout).map((decode) => ({ ...decode, file })) };
  });
  return { cpuSeconds: sum(runs.map(({ cpuSeconds }) => cpuSeconds)), decodes: runs.flatMap(({ decodes }) => decodes) };
}

function printAgreement(ours, theirs) {
  const pairs = theirs.flatMap((other) =>
    ours.filter(({ file, text }) => file === other.file && text === other.text).map((own) => [own, other]),
  );
  const within = (key, limit) =>
    `${((100 * pairs.filter(([a, b]) => Math.abs(a[key] - b[key]) <= limit + 1e-9).length) / pairs.length).toFixed(1)} %`;
  printTable(
    'Agreement with jt9',
    ['Messages that both found', 'DT within 0.1 s', 'Frequency within 2 Hz'],
    [[pairs.length, within('dt', 0.1), within('hz', 2)]],
  );
}

export function recordings() {
  if (lacksShared() || lacks('jt9', 'sox', 'time', 'python3')) return;
  const files = wavsIn(FOLDER);
  const jt9 = runJt9(files);
  // Scored as a newcomer, jt9 would confirm itself; its row is the one in the scorer's own table.
  const { credible, doubtful } = score([])['wsjtx-2.6.1'];
  const rows = [
    [
      `jt9 -8 -d 3 (${jt9.decodes.length} messages in this run)`,
      credible,
      doubtful,
      (jt9.cpuSeconds / files.length).toFixed(2),
      1,
    ],
  ];
  const [fast, deep] = [
    ['--depth', 'fast'],
    ['--depth', 'deep'],
  ];
  const decodesBy = new Map();
  for (const [flags, batches, note] of [
    [deep, [files], ''],
    [fast, [files], ''],
    [deep, files.map((file) => [file]), ', a process a file'],
    [fast, files.map((file) => [file]), ', a process a file'],
  ]) {
    const runs = batches.map((batch) => timed(process.execPath, decodeArguments('ft8', batch, flags)));
    const cpuSeconds = sum(runs.map((each) => each.cpuSeconds));
    decodesBy.set(
      flags,
      runs.flatMap(({ stdout }) => jsonLines(stdout)),
    );
    const { sparks } = score(decodesBy.get(flags));
    rows.push([
      `sparks ${flags.join(' ')}${note}`,
      sparks.credible,
      sparks.doubtful,
      (cpuSeconds / files.length).toFixed(2),
      (cpuSeconds / jt9.cpuSeconds).toFixed(3),
    ]);
  }
  printTable(
    `FT8, ${files.length} recordings`,
    ['Decoder', 'Credible', 'Doubtful', 'CPU s a file', 'CPU, jt9 = 1'],
    rows,
  );
  printCorroboration(decodesBy.get(deep));
  printAgreement(decodesBy.get(deep), jt9.decodes);

  const series = files.filter((file) => basename(file).startsWith('busy20m'));
  const counts = [[], ['--sequence']].map(
    (flags) => score(jsonLines(run(process.execPath, decodeArguments('ft8', series, flags)))).sparks.credible,
  );
  printTable(
    `Credible decodes in the ${series.length} consecutive slots`,
    ['Each on its own', 'With --sequence'],
    [counts],
  );
}

export function scaling() {
  if (lacksShared() || lacks('time')) return;
  const files = wavsIn(FOLDER);
  const tenfold = Array.from({ length: 10 }, () => files).flat();
  const rows = [
    [files, 1],
    [files, 2],
    [tenfold, 2],
  ].map(([batch, threads]) => {
    const { seconds, peakMb } = timed(process.execPath, decodeArguments('ft8', batch, ['--threads', threads]));
    return [batch.length, threads, seconds.toFixed(1), (batch.length / seconds).toFixed(2), peakMb.toFixed(0)];
  });
  printTable('Threads and memory, deep', ['Files', 'Threads', 'Seconds', 'Files a second', 'Peak MB'], rows);
}

/** The station's passes through a slot, each with only the audio that it would have by then. */
export function live() {
  if (lacksShared() || lacks('python3')) return;
  const slots = wavsIn(FOLDER).map((file) => ({ file, samples: readForModem(file, readFileSync(file)), found: [] }));
  const rows = PASSES.ft8.map(({ atMs, deepest }) => {
    const startMs = performance.now();
    for (const { samples, found } of slots) {
      found.push(
        ...runJob({
          mode: 'ft8',
          depth: deepest,
          samples: samples.subarray(0, 12 * atMs),
          knowledge: NO_KNOWLEDGE,
          found,
        }),
      );
    }
    const seconds = (performance.now() - startMs) / 1000 / slots.length;
    const { sparks } = score(
      slots.flatMap(({ file, found }) => new Listener().read(found, 0).map(({ text }) => ({ file, text }))),
    );
    return [atMs / 1000, (atMs / 1000 + seconds).toFixed(2), sparks.credible, sparks.doubtful];
  });
  printTable(
    'The live passes, on the recordings',
    ['Begins, s', 'Done on average, s', 'Credible so far', 'Doubtful'],
    rows,
  );
}
