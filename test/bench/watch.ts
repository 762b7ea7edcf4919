// The standing watch: what it costs, what a scan misses, and what it finds where there is nothing.
import { setTimeout as sleep } from 'node:timers/promises';
import { Random } from '../../src-main/dsp/random.ts';
import { keyBits } from '../../src-main/modes/fsk/signal.ts';
import { navtexBits } from '../../src-main/modes/sitor/fec/sender.ts';
import { openEar } from '../../src-main/modes/watch/ear.ts';
import { Station } from '../../src-main/station/station.ts';
import { Visit } from '../../src-main/station/watch/visit.ts';
import { dialForCentre } from '../../src-shared/watch.ts';
import { falseFinds } from '../support/false-finds.ts';
import { dataFolder } from '../support/programs.ts';
import { dscSignal, joined, RATE_HZ } from '../support/telex.ts';
import { printTable } from './measuring.ts';

const [SETTLING_MS, MEASURED_MS] = [10_000, 40_000];

/** A whole station in real time, by the system's account of its process. */
async function shareOfCore(settings) {
  using folder = dataFolder({ service: 'maritime', mySelcal: '235012345', shipCall: 'MABC', ...settings });
  const station = new Station({ dataDir: folder.path, isPractice: true, seed: 1 });
  await sleep(SETTLING_MS);
  const before = process.cpuUsage();
  await sleep(MEASURED_MS);
  const { user, system } = process.cpuUsage(before);
  await station.close();
  return `${((user + system) / (10 * MEASURED_MS)).toFixed(1)} %`;
}

async function watch() {
  const rows = [
    ['NAVTEX', await shareOfCore({ keepsWatch: true, dialHz: dialForCentre(518) })],
    ['Scanning NAVTEX and DSC', await shareOfCore({ keepsWatch: true, scansWatch: true })],
  ];
  printTable('The whole station on watch, with the practice band', ['Channel', 'Of one core'], rows);
}

const ALERT = [112, 23, 50, 99, 99, 0, 105, 15, 1, 20, 4, 35, 12, 0, 109, 127];
const WARNING = 'ZCZC PA11\nLIGHT BUOY 50-12N 004-35W UNLIT\nNNNN';
/** Of a sine, for 0 dB in 3 kHz of noise whose deviation is 1. */
const AMPLITUDE = 1;
const BLOCK_MS = 100;

/** What the ear gives out of a signal that begins at `startMs`, if the other channels are quiet. */
function scanFor(signal, startMs, channels, dwellSeconds, random) {
  const events = [];
  const endMs = startMs + (1000 * signal.length) / RATE_HZ;
  for (let nowMs = 0; nowMs < endMs; nowMs += 1000 * dwellSeconds * (channels - 1)) {
    const visit = new Visit(0, nowMs, dwellSeconds);
    let isReading = false;
    const ear = openEar({ dialHz: 0, identities: [] }, (event) => {
      if (event.type === 'signal') visit.linger(nowMs);
      if (event.type === 'reading') ({ isReading } = event);
      events.push(event);
    });
    for (; nowMs < visit.leaveMs; nowMs += BLOCK_MS) {
      const first = Math.round(((nowMs - startMs) * RATE_HZ) / 1000);
      ear.hear(
        new Float32Array((BLOCK_MS * RATE_HZ) / 1000).map(
          (_, at) => random.gaussian() + AMPLITUDE * (signal[first + at] ?? 0),
        ),
      );
      if (isReading) visit.stay(nowMs);
    }
    ear.command({ dialHz: null });
  }
  return events;
}

const hasCall = ({ type }) => type === 'dsc';

/** The signal's start steps evenly through one round of the scan. */
function scanning({ files: trials }) {
  const random = new Random(1);
  const alert = dscSignal(ALERT);
  const signals = [
    [alert, hasCall],
    [joined(...Array(5).fill(alert)), hasCall],
    [keyBits(navtexBits(WARNING)), ({ broadcast }) => broadcast?.text.includes(WARNING)],
  ];
  const plans = [
    [2, 6],
    [3, 4],
    [3, 6],
    [3, 20],
    [6, 6],
  ];
  const rows = plans.map(([channels, dwell]) => [
    channels,
    `${dwell} s`,
    ...signals.map(([signal, isWanted]) => {
      const starts = Array.from({ length: trials }, (_, trial) => (1000 * channels * dwell * (trial + 0.5)) / trials);
      const heard = starts.filter((startMs) => scanFor(signal, startMs, channels, dwell, random).some(isWanted));
      return `${Math.round((100 * heard.length) / trials)} %`;
    }),
  ]);
  printTable(
    'What a scan receives, at 0 dB in 3 kHz',
    ['Channels', 'Dwell', 'One DSC call', 'Five in a row', 'A whole NAVTEX message'],
    rows,
  );
}

function quiet() {
  const rows = Object.entries(falseFinds(3600)).map(([name, finds]) => [name, finds.length, finds.join(', ')]);
  printTable('The whole watch, for an hour of each', ['Audio', 'Messages, calls and answers', 'Which'], rows);
}

export const WATCH_SECTIONS = { watch, 'watch-scan': scanning, 'watch-false': quiet };
