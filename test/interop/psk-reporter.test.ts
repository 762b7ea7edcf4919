import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { PskReporter } from '../../src-main/interop/psk-reporter.ts';
import { packMessage } from '../../src-main/modes/ftx/message/message.ts';
import { DEFAULT_SETTINGS } from '../../src-shared/settings.ts';
import { lacks, run, scratchFolder } from '../support/programs.ts';
import { NOON_MS, pass, simulateTime, twoStations } from '../support/stations.ts';

const realTimeout = setTimeout;

async function listen() {
  const socket = createSocket('udp4').bind(0, '127.0.0.1');
  await once(socket, 'listening');
  onTestFinished(() => socket.close());
  const packets = [];
  socket.on('message', (bytes) => packets.push(bytes));
  const after = async (seconds) => (
    await pass(seconds),
    await new Promise((resolve) => realTimeout(resolve, 60)),
    packets
  );
  return { address: { host: '127.0.0.1', port: socket.address().port }, after };
}

async function reporting() {
  const service = await listen();
  simulateTime();
  const reporter = new PskReporter(service.address, { call: 'K1ABC', grid: 'FN42', antenna: 'Dipole' });
  onTestFinished(() => reporter.close());
  const line = {
    source: 'air',
    direction: 'rx',
    mode: 'ft8',
    dialHz: 14_074_000,
    offsetHz: 1302,
    snrDb: -7,
    slotMs: NOON_MS,
    isDoubtful: false,
  };
  return {
    ...service,
    hear: (text, more) => reporter.consider({ ...line, exchanges: packMessage(text).exchanges, ...more }),
  };
}

/** Wireshark's reading of each packet: every private element's bytes, the start times, and the templates' elements. */
function dissect(packets) {
  using folder = scratchFolder();
  const dump = packets.map((bytes) => `000000 ${bytes.toString('hex').replaceAll(/../g, '$& ')}\n`).join('');
  run('text2pcap', ['-u', '50000,4739', '-', folder.file('spots.pcap')], { input: dump });
  const columns = [
    'cflow.version',
    'cflow.sequence',
    'cflow.enterprise_private_entry',
    'cflow.abstimestart',
    'cflow.template_ipfix_field_type_enterprise',
  ].flatMap((name) => ['-e', name]);
  const output = run(
    'tshark',
    [
      '-n',
      '-r',
      folder.file('spots.pcap'),
      '-d',
      'udp.port==4739,cflow',
      '-T',
      'fields',
      '-E',
      'aggregator=|',
      ...columns,
    ],
    { env: { ...process.env, TZ: 'UTC' } },
  );
  return output
    .split('\n')
    .filter(Boolean)
    .map((row) => row.split('\t'));
}

const hex = (text) => Buffer.from(text).toString('hex');

test.skipIf(lacks('tshark', 'text2pcap'))('Wireshark reads the spots as they were meant', async () => {
  const { hear, after } = await reporting();
  hear('CQ W9XYZ EN37');
  hear('CQ PJ4/K2DEF', { mode: 'ft4', snrDb: 12 });
  await after(331);
  hear('F5ABC G4ABC IO91');
  const [first, second] = dissect(await after(331));
  // Wireshark 4.0 skips a record whose every field is of variable length, as the receiver's is.
  expect((await after(0))[0].toString('latin1')).toContain('\x99\x92\0\x24\x05K1ABC\x04FN42\x0cSparks 0.1.0\x06Dipole');
  const entries = [
    hex('W9XYZ'),
    '00d6c5a6',
    'f9',
    hex('FT8'),
    hex('EN37'),
    '01',
    hex('PJ4/K2DEF'),
    '00d6c5a6',
    '0c',
    hex('FT4'),
    '01',
  ];
  expect([first[0], first[1], first[2].split('|').filter((entry) => /^[0-9a-f]+$/.test(entry)), first[4]]).toEqual([
    '10',
    '0',
    entries,
    '2|4|8|9|1|5|6|10|3|11',
  ]);
  expect(first[3]).toMatch(/^Jan +1, 2026 12:00:00/);
  expect([second[1], second[2]]).toEqual(['2', expect.stringContaining(hex('G4ABC'))]);
});

test('only sure CQs and locators from the air are spotted, and never our own call', async () => {
  const { hear, after } = await reporting();
  for (const more of [{ source: 'practice' }, { source: 'file' }, { direction: 'tx' }, { isDoubtful: true }])
    hear('CQ W9XYZ EN37', more);
  for (const text of ['G4ABC W9XYZ RR73', 'G4ABC W9XYZ -10', 'CQ K1ABC/P FN42', 'TNX 73 GL']) hear(text);
  expect(await after(700)).toEqual([]);
});

test('a packet goes every five minutes or when full, a call every twenty, and templates at first and then hourly', async () => {
  const { hear, after } = await reporting();
  const busyFor = async (minutes) => {
    for (let minute = 0; minute < minutes; minute++, await pass(60))
      for (const call of ['W9XYZ', `G${minute % 10}A${'ABCDEFGH'[Math.floor(minute / 10)]}`]) hear(`CQ ${call} EN37`);
    return after(0);
  };
  expect(await busyFor(4)).toEqual([]);
  const packets = [...(await busyFor(79))];
  expect(packets.length).toBeLessThanOrEqual(16);
  expect(packets.filter((bytes) => bytes.includes('W9XYZ')).length).toBeLessThanOrEqual(5);
  expect(packets.map((bytes) => Number(bytes.readUInt16BE(16) === 3)).join('')).toMatch(/^1110{10,12}10*$/);

  for (let index = 0; index < 100; index++) hear(`CQ F${index % 10}A${'ABCDEFGHIJ'[Math.floor(index / 10)]} JN18`);
  const full = (await after(0)).slice(packets.length);
  expect([full.length > 0, full.every(({ length }) => length > 1200 && length <= 1400)]).toEqual([true, true]);
});

test('a station sends spots only once told to', async () => {
  const { address, after } = await listen();
  const [a, b] = await twoStations({ mode: 'ft4', spotsAddress: `${address.host}:${address.port}` });
  expect(DEFAULT_SETTINGS.sendsSpots).toBe(false);
  await a.set({ sendsSpots: true });
  await pass(16);
  await b.station.close();
  await a.do('monitor', { isOn: false });
  expect((await after(320)).map((bytes) => bytes.includes('W9XYZ'))).toEqual([true]);
});
