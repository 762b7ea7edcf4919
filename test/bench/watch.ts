// What the standing watch costs: a whole station in real time, by the system's account of its process.
import { setTimeout as sleep } from 'node:timers/promises';
import { Station } from '../../src-main/station/station.ts';
import { dialForCentre } from '../../src-shared/watch.ts';
import { dataFolder } from '../support/programs.ts';
import { printTable } from './measuring.ts';

const [SETTLING_MS, MEASURED_MS] = [10_000, 40_000];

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

export async function watch() {
  const rows = [
    ['NAVTEX', await shareOfCore({ keepsWatch: true, dialHz: dialForCentre(518) })],
    ['Scanning NAVTEX and DSC', await shareOfCore({ keepsWatch: true, scansWatch: true })],
  ];
  printTable('The whole station on watch, with the practice band', ['Channel', 'Of one core'], rows);
}
