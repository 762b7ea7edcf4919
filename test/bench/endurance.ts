// Whether the station lasts: its start, a simulated day, and 20 real minutes. Linux only, for its accounts of memory.
import { readFileSync, writeFileSync } from 'node:fs';
import { loadavg } from 'node:os';
import { mock } from 'node:test';
import { setImmediate as turn, setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { formatWav } from '../../src-main/audio/wav.ts';
import { Random } from '../../src-main/dsp/random.ts';
import { packMessage } from '../../src-main/modes/ftx/message/message.ts';
import { inventStations } from '../../src-main/station/practice/roster.ts';
import { Station } from '../../src-main/station/station.ts';
import { openPage } from '../support/browser.ts';
import { connect } from '../support/client.ts';
import { FakeCard, FakeSerial } from '../support/devices.ts';
import { dataFolder, descendantsOf, serve, start } from '../support/programs.ts';
import { pulseEnvironment, startPulse } from '../support/pulse-audio.ts';
import { slotOf } from '../support/signals.ts';
import { printTable } from './measuring.ts';

const SLOT_MS = 15_000;
const SIGNALS = 30;
const ME = { myCall: 'K1ABC', myGrid: 'FN42' };
const ON_CABLES = { ...ME, inputDevice: 'a_in', outputDevice: 'b_out' };

const megabytes = (bytes) => (bytes / 2 ** 20).toFixed(1);

/** New calls every time, which is the worst for whatever remembers them. */
const crowd = (random) =>
  inventStations(SIGNALS, random).map(({ call, grid }, index) => ({
    text: `CQ ${call} ${grid}`,
    hz: 300 + 80 * index,
    snr: random.between(-16, 5),
  }));

/** A slot is missed if the station neither transmits in it nor shows half of its signals. */
class Tally {
  slots = new Map();
  lines = 0;
  sent = 0;

  count({ slotMs, direction }) {
    this.slots.set(slotMs, (this.slots.get(slotMs) ?? 0) + (direction === 'tx' ? SIGNALS : 1));
    this[direction === 'tx' ? 'sent' : 'lines']++;
  }

  /** Of those that begin in that time, which are then forgotten. */
  missed(fromMs, toMs) {
    let missed = 0;
    for (let slotMs = fromMs; slotMs < toMs; slotMs += SLOT_MS) {
      if ((this.slots.get(slotMs) ?? 0) < SIGNALS / 2) missed++;
      this.slots.delete(slotMs);
    }
    return missed;
  }
}

/** `Rss` counts a shared page, such as Node's own code, once for each process; `Pss` divides it among them. */
function memoryOf(pids, field) {
  const kilobytes = pids.map(
    (pid) => new RegExp(`^${field}: +(\\d+)`, 'm').exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))[1],
  );
  return (kilobytes.reduce((sum, each) => sum + Number(each), 0) / 1024).toFixed(0);
}

async function startUp() {
  using folder = dataFolder(ON_CABLES);
  await using stack = new AsyncDisposableStack();
  stack.use(await startPulse(folder));
  const rows = [];
  for (let run = 1; run <= 5; run++) {
    const startMs = performance.now();
    const seconds = () => ((performance.now() - startMs) / 1000).toFixed(2);
    await using server = await serve(['--data-dir', folder.path], { env: pulseEnvironment(folder) });
    using client = await connect(server.url);
    const answering = seconds();
    while (client.state.refusal !== null) await sleep(10);
    rows.push([run, answering, seconds(), loadavg()[0].toFixed(1)]);
  }
  printTable('From `sparks serve`', ['Run', 'Answers, s', 'Can transmit, s', 'Load'], rows);
}

/** Ten seconds of noise over and over, since making a day of it would take longer than the rest. */
class HissingCard extends FakeCard {
  hiss = slotOf('ft8', []);

  play() {}

  generate(block, blockMs) {
    const first = 12 * (Math.round(blockMs) % 10_000);
    block.set(this.hiss.subarray(first, first + block.length));
  }
}

/** The decoder is a stand-in: the real one would need hours, and has its turn in real time. */
async function day() {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  const [startMs, realClock] = [Date.UTC(2026, 0, 1), process.hrtime.bigint.bind(process.hrtime)];
  mock.timers.enable({ apis: ['setTimeout', 'setInterval', 'Date'], now: startMs });
  process.hrtime.bigint = () => BigInt(Date.now() - startMs) * 1_000_000n;
  const random = new Random(1);
  const decode = async ({ samples, found }, onDecode) => {
    if (found.length > 0 || samples[60_000] === 0) return [];
    const decodes = crowd(random).map(({ text, hz, snr }) => ({
      payload: packMessage(text).payload,
      snrDb: snr,
      dtSeconds: 0,
      offsetHz: hz,
      aPriori: 0,
      isDoubtful: false,
    }));
    for (const each of decodes) onDecode(each);
    return decodes;
  };
  using folder = dataFolder({ ...ON_CABLES, ptt: 'rts', pttPort: '/dev/radio' });
  const station = new Station({
    dataDir: folder.path,
    decode,
    soundCard: () => new HissingCard(),
    serialPort: new FakeSerial().open,
  });
  const tally = new Tally();
  station.on('event', ({ type, line }) => type === 'line' && tally.count(line));
  async function runUntil(utcMs) {
    while (Date.now() < utcMs) {
      mock.timers.tick(25);
      if (Date.now() % 100 === 0) await turn();
    }
  }
  const rows = [];
  let missed = 0;
  for (let hour = 1; hour <= 24; hour++) {
    const fromMs = startMs + (hour - 1) * 3_600_000;
    await runUntil(fromMs + 59_000);
    await station.execute({ type: 'callCq' });
    await runUntil(fromMs + 359_000);
    await station.execute({ type: 'halt' });
    await runUntil(fromMs + 3_600_000);
    missed += tally.missed(fromMs, fromMs + 3_600_000);
    collect();
    const { heapUsed, arrayBuffers, rss } = process.memoryUsage();
    if (hour === 1 || hour % 4 === 0)
      rows.push([hour, tally.lines, tally.sent, missed, ...[heapUsed, arrayBuffers, rss].map(megabytes)]);
  }
  await station.close();
  mock.timers.reset();
  process.hrtime.bigint = realClock;
  printTable('A simulated day', ['Hour', 'Heard', 'Sent', 'Slots missed', 'Heap, MB', 'Buffers, MB', 'RSS, MB'], rows);
}

async function realTime() {
  using folder = dataFolder(ON_CABLES);
  const [env, random] = [pulseEnvironment(folder), new Random(1)];
  const files = [1, 2, 3, 4].map((seed) => {
    const file = folder.file(`${seed}.wav`);
    writeFileSync(file, formatWav(slotOf('ft8', crowd(random), seed).subarray(0, 14 * 12_000), 12_000));
    return file;
  });
  await using stack = new AsyncDisposableStack();
  stack.use(await startPulse(folder));
  await using server = await serve(['--data-dir', folder.path], { env });
  using client = await connect(server.url);
  await using browser = await openPage(server.url);
  const tools = await browser.page.context().newCDPSession(browser.page);
  const tally = new Tally();
  const startMs = SLOT_MS * Math.ceil(Date.now() / SLOT_MS);
  const rows = [];
  let [missed, countedMs] = [0, startMs];
  for (let slot = 0; slot <= 80; slot++) {
    const slotMs = startMs + slot * SLOT_MS;
    await sleep(Math.max(0, slotMs - Date.now()));
    await using playing = new AsyncDisposableStack();
    playing.use(start('paplay', ['--latency-msec=200', '-d', 'a', files[slot % files.length]], { env }));
    await sleep(5000);
    for (const line of client.lines.splice(0)) tally.count(line);
    missed += tally.missed(countedMs, slotMs);
    countedMs = slotMs;
    if (slot > 0 && slot % 8 === 0) {
      await tools.send('HeapProfiler.collectGarbage');
      const [{ usedSize }, { nodes }] = [
        await tools.send('Runtime.getHeapUsage'),
        await tools.send('Memory.getDOMCounters'),
      ];
      const family = [server.pid, ...descendantsOf(server.pid)];
      const station = [memoryOf([server.pid], 'Rss'), memoryOf(family, 'Rss'), memoryOf(family, 'Pss')];
      rows.push([
        slot / 4,
        tally.lines,
        tally.sent,
        missed,
        ...station,
        megabytes(usedSize),
        nodes,
        loadavg()[0].toFixed(1),
      ]);
      console.error(rows.at(-1).join(' '));
    }
    for (const { type, text } of client.events.splice(0)) if (type === 'notice') console.error(text);
    await sleep(Math.max(0, slotMs + 14_500 - Date.now()));
    // It calls CQ for one minute in five.
    if (slot % 20 === 9) await client.do('callCq');
    if (slot % 20 === 13) await client.do('halt');
  }
  const memory = ['Station RSS, MB', 'With children, RSS', 'PSS', 'Page heap, MB', 'DOM nodes'];
  printTable('Through the sound card', ['Minute', 'Heard', 'Sent', 'Slots missed', ...memory, 'Load'], rows);
  console.log(`Errors in the page: ${browser.errors.length}`);
}

export const ENDURANCE_SECTIONS = { start: startUp, day, endurance: realTime };
