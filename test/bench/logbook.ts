// A large log, imported, searched and scrolled while the station works on the practice band.
import { setTimeout as sleep } from 'node:timers/promises';
import { openPage } from '../support/browser.ts';
import { connect } from '../support/client.ts';
import { inventLog } from '../support/logs.ts';
import { dataFolder, lacks, serve } from '../support/programs.ts';
import { printTable } from './measuring.ts';

const SLOT_MS = 15_000;
const SEARCHES = [
  { text: 'JA1' },
  { text: 'grey line' },
  { text: 'G4AB' },
  { text: 'nobody' },
  { text: 'a' },
  { band: '20m', mode: 'FT4' },
  { isConfirmed: true },
  {},
];
const SORTS = ['call', 'grid', 'frequency', 'mode'].map((sortBy) => ({ sortBy }));

async function millisecondsOf(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Scrolls three rows a frame, as a wheel does, and gives the time that 95 in 100 frames stayed under. */
async function scrollFrameMs(url) {
  await using browser = await openPage(`${url}#log`);
  const { page } = browser;
  await page.getByRole('button', { name: 'Log', exact: true }).click();
  await page.locator('tbody tr').first().waitFor();
  const frames = await page.locator('.qso-table').evaluate(async (table) => {
    const times = [];
    for (let frame = 0; frame < 200; frame++) {
      table.scrollBy(0, 90);
      times.push(await new Promise(requestAnimationFrame));
    }
    return times.slice(1).map((time, index) => time - times[index]);
  });
  return frames.toSorted((a, b) => a - b)[Math.floor(0.95 * frames.length)];
}

async function measure(count) {
  const body = inventLog(count);
  using folder = dataFolder({ myCall: 'K1ABC', myGrid: 'FN42', isGuideDone: true });
  await using server = await serve(['--data-dir', folder.path, '--seed', 1]);
  using client = await connect(server.url);
  const lateness = { rx: [], tx: [] };
  client.socket.on('message', () => {
    const { line } = client.events.at(-1);
    if (line !== undefined) lateness[line.direction].push(Date.now() - line.slotMs);
  });

  // The import begins as a slot's decoding does, and runs on into our own transmission.
  await sleep(SLOT_MS - (Date.now() % SLOT_MS) + 11_500);
  await client.do('setParity', { parity: Math.floor(Date.now() / SLOT_MS) % 2 === 0 ? 'odd' : 'even' });
  await client.do('callCq');
  lateness.rx.length = 0;
  const importMs = await millisecondsOf(async () =>
    (await fetch(server.url.replace('/?', '/api/log?'), { method: 'POST', body })).json(),
  );
  await client.do('readProgress', { logbook: 'real' });
  const slowest = async (queries) => {
    const times = [];
    for (const query of queries)
      times.push(await millisecondsOf(() => client.do('listQsos', { logbook: 'real', query, offset: 0, limit: 300 })));
    return Math.max(...times).toFixed(0);
  };
  const [searchMs, sortMs] = [await slowest(SEARCHES), await slowest(SORTS)];
  while (lateness.tx.length === 0) await sleep(100);
  const [lastDecodeMs, keyedMs] = [Math.max(...lateness.rx), lateness.tx[0]];
  return [
    count,
    (importMs / 1000).toFixed(1),
    searchMs,
    sortMs,
    (await scrollFrameMs(server.url)).toFixed(0),
    (lastDecodeMs / 1000).toFixed(1),
    (keyedMs / 1000).toFixed(2),
  ];
}

export async function logbook() {
  if (lacks('chromium')) return;
  const header = [
    'Contacts',
    'Import, s',
    'Slowest search, ms',
    'Slowest sort, ms',
    'Scrolling, ms a frame',
    'Last decode, s into its slot',
    'Keyed, s into ours (audio is due at 0.5)',
  ];
  printTable('The logbook', header, [await measure(20_000), await measure(200_000)]);
}
