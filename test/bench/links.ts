// The ARQ modes, through `sparks link-test`.
import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { Random } from '../../src-main/dsp/random.ts';
import { mean, sum } from '../../src-main/dsp/statistics.ts';
import { profileOf } from '../../src-main/modes/ofdm/protocol.ts';
import { formatOf } from '../../src-main/modes/pactor/packet.ts';
import { CHANNEL_NAMES } from '../../src-shared/link.ts';
import { CREST_DB, crestDb, outsideDb, randomPacket, soundOf } from '../pactor/signals.ts';
import { randomBytes } from '../support/links.ts';
import { countBlocks, countWords } from '../support/ofdm.ts';
import { LAUNCHER, scratchFolder } from '../support/programs.ts';
import { onEveryCore, printTable } from './measuring.ts';
import { plotCurves } from './plot.ts';

const SEEDS = [1, 2, 3, 4, 5];

/** `flags` begin with the mode. A link that fails counts as 0 bit/s, and one that delivers a wrong byte stops the run. */
async function linkTest(flags, channel, snrDb, bytes, seed) {
  using folder = scratchFolder();
  writeFileSync(folder.file('in'), randomBytes(bytes, new Random(seed)));
  const args = `link-test --mode ${flags} --channel ${channel} --snr ${snrDb} --seed ${seed} --json`.split(' ');
  const startMs = performance.now();
  const result = await new Promise((resolve) => {
    execFile(process.execPath, [LAUNCHER, ...args, folder.file('in')], (_, stdout) => resolve(JSON.parse(stdout)));
  });
  if (!result.intact && result.error === null) throw new Error(`Wrong bytes from ${args.join(' ')}`);
  return { ...result, bitsPerSecond: result.intact ? result.bitsPerSecond : 0, tookMs: performance.now() - startMs };
}

async function printLinks(title, cases) {
  const rows = [];
  for (const [flags, channel, snrDb, bytes] of cases) {
    const runs = await onEveryCore(SEEDS, (seed) => linkTest(flags, channel, snrDb, bytes, seed));
    const speeds = runs.map(({ bitsPerSecond }) => bitsPerSecond);
    const faster = (1000 * sum(runs.map(({ seconds }) => seconds))) / sum(runs.map(({ tookMs }) => tookMs));
    const intact = runs.filter((run) => run.intact).length;
    const figures = [mean(speeds), Math.min(...speeds), faster].map(Math.round);
    rows.push([flags, channel, snrDb, bytes, `${intact} of ${SEEDS.length}`, ...figures]);
  }
  printTable(title, ['Mode', 'Channel', 'SNR', 'Bytes', 'Intact', 'Mean bit/s', 'Least', 'Times real time'], rows);
}

export async function ofdm() {
  const cases = ['ofdm', 'ofdm-short'].flatMap((mode) => [
    [mode, 'awgn', 25, 100_000],
    ...['good', 'moderate', 'poor'].map((channel) => [mode, channel, 30, 100_000]),
    [`${mode} --extension 8`, 'poor', 30, 100_000],
  ]);
  await printLinks('OFDM', cases);
}

export async function pactor() {
  await printLinks('PACTOR', [
    ['pactor3', 'awgn', 15, 100_000],
    ['pactor3', 'awgn', 10, 100_000],
    ['pactor3', 'awgn', 0, 20_000],
    ['pactor3', 'awgn', -10, 2000],
    ['pactor3', 'poor', 15, 40_000],
    ['pactor1', 'awgn', 10, 2000],
    ['pactor1', 'poor', 15, 2000],
  ]);
}

/** The worst of each level's packets, short and long. */
export function pactorSignal({ files }) {
  const random = new Random(1);
  const rows = CREST_DB.map((figureDb, index) => {
    const bursts = Array.from({ length: files }, (_, at) => {
      const packet = randomPacket(formatOf(3, index + 1, at % 2 === 1), random);
      return soundOf(packet, { isSwapped: at % 4 > 1 }).samples;
    });
    const crests = bursts.map(crestDb);
    const figures = [mean(crests), Math.max(...crests), Math.max(...bursts.map(outsideDb))];
    return [index + 1, figureDb, ...figures.map((db) => db.toFixed(1))];
  });
  printTable('PACTOR-III, in dB', ['Level', 'Figure 20', 'Mean crest', 'Highest', 'Outside 400 to 2600 Hz'], rows);
}

const OFDM_SWEEP = { lowDb: 0, stepDb: 2.5, topSpeed: 1000 };
/** `topSpeed` sizes the first file. */
const CURVES = {
  ofdm: ['ofdm', OFDM_SWEEP],
  'ofdm, P = 8': ['ofdm --extension 8', OFDM_SWEEP],
  'ofdm-short': ['ofdm-short', OFDM_SWEEP],
  pactor3: ['pactor3', { lowDb: -10, stepDb: 5, topSpeed: 2500 }],
  pactor1: ['pactor1', { lowDb: 0, stepDb: 10, topSpeed: 120 }],
};
const TOP_DB = 30;
/** Each point's file is about two minutes' worth, by the point above it. */
const POINT_SECONDS = 120;

async function curve(flags, channel, { lowDb, stepDb, topSpeed }) {
  const points = [];
  for (let snrDb = TOP_DB, speed = topSpeed; snrDb >= lowDb; snrDb -= stepDb) {
    const bytes = Math.max(200, Math.round((speed * POINT_SECONDS) / 8));
    const runs = await onEveryCore(SEEDS.slice(0, 2), (seed) => linkTest(flags, channel, snrDb, bytes, seed));
    speed = Math.round(mean(runs.map(({ bitsPerSecond }) => bitsPerSecond)));
    points.unshift([snrDb, speed]);
  }
  return points;
}

export async function throughput({ plot }) {
  const panels = [];
  for (const channel of CHANNEL_NAMES) {
    const curves = {};
    for (const [name, [flags, sweep]] of Object.entries(CURVES)) curves[name] = await curve(flags, channel, sweep);
    panels.push({ title: channel === 'awgn' ? 'white noise' : channel, curves });
    const rows = Object.entries(curves).map(([name, points]) => [
      name,
      points.map((point) => point.join(': ')).join(', '),
    ]);
    printTable(`Throughput, ${channel}`, ['Mode', 'SNR: bit/s'], rows);
  }
  const look = { caption: 'Bit/s against SNR in 3 kHz (dB)', columns: 2, levels: [0, 1000, 2000, 3000], stepDb: 5 };
  if (plot !== undefined) writeFileSync(plot, plotCurves(panels, look));
}

/** What gets past the checks, on channels that damage many blocks. */
export function residual({ files }) {
  const profile = profileOf('ofdm', 4);
  const rows = [
    ['awgn', 8],
    ['moderate', 12],
    ['poor', 20],
  ].map(([channel, snrDb]) => {
    const conditions = { channel, snrDb, bursts: 100 * files };
    const { blocks, read, damaged, passedByCrc, passed } = countBlocks(profile, conditions);
    const { acks, acksMissed, naks, naksTaken } = countWords(profile, conditions);
    const missed = `${((100 * acksMissed) / acks).toFixed(1)} %`;
    return [channel, snrDb, blocks, damaged, passedByCrc, read, passed, naks, naksTaken, missed];
  });
  const blockHeads = ['Blocks', 'Damaged', 'A CRC alone passes', 'Accepted', 'Wrongly'];
  printTable('OFDM errors', ['Channel', 'SNR', ...blockHeads, 'NAKs', 'Misread', 'ACKs missed'], rows);
}
