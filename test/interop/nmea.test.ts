import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { NmeaReader } from '../../src-main/interop/nmea-reader.ts';
import { NmeaSource } from '../../src-main/interop/nmea-source.ts';
import { formatPosition } from '../../src-shared/fix.ts';
import { gridOf } from '../../src-shared/grid.ts';
import { freePort, lacks, scratchFolder, start } from '../support/programs.ts';
import { openPty } from '../support/pty.ts';

const NOW_MS = Date.UTC(2026, 2, 23, 12, 35, 19);
const PLACE = '3351.000,S,15112.600,E';
const FIX = { latitude: -33.85, longitude: 151.21, atMs: NOW_MS, speedKn: 6.4, courseDeg: 84.4 };

function sentence(text) {
  const check = Buffer.from(text).reduce((a, b) => a ^ b);
  return `$${text}*${check.toString(16).toUpperCase().padStart(2, '0')}\r\n`;
}
const rmc = ({
  time = '123519',
  status = 'A',
  place = PLACE,
  motion = '006.4,084.4',
  date = '230326',
  mode = ',A',
} = {}) => sentence(`GPRMC,${time},${status},${place},${motion},${date},003.1,W${mode}`);
const gga = (time, quality = 1) => sentence(`GNGGA,${time},${PLACE},${quality},08,0.9,5.4,M,46.9,M,,`);
const gll = (time, status = 'A') => sentence(`IIGLL,${PLACE},${time},${status}`);

function fixesIn(...lines) {
  const reader = new NmeaReader();
  return lines.flatMap((line) => reader.read(line, NOW_MS) ?? []);
}

describe('a sentence', () => {
  test.each([
    ['as it should be', rmc(), FIX],
    ['of version 2.0', rmc({ mode: '' }), FIX],
    ['after a tag', `\\s:gps,c:1*00\\${rmc()}`, FIX],
    ['from a receiver whose weeks have rolled over', rmc({ date: '070806' }), FIX],
    ['with a fraction of a second', rmc({ time: '123519.5' }), { ...FIX, atMs: NOW_MS + 500 }],
    ['without a course', rmc({ motion: '0.0,' }), { ...FIX, speedKn: 0, courseDeg: undefined }],
  ])('%s gives a fix', (_, line, fix) => expect(fixesIn(line)).toEqual([fix]));

  test.each([
    rmc().replace('3351', '3451'),
    rmc().split('*')[0],
    rmc({ status: 'V' }),
    rmc({ mode: ',E' }),
    rmc({ mode: ',S' }),
    rmc({ place: ',,,' }),
    rmc({ place: '3351.000,,15112.600,E' }),
    rmc({ place: '9351.000,S,15112.600,E' }),
    rmc({ time: '' }),
    rmc({ date: '' }),
    rmc({ date: '231326' }),
    sentence('GPRMC'),
  ])('%j gives none', (line) => expect(fixesIn(line)).toEqual([]));

  test('without a date is used only where no RMC comes', () => {
    const times = ['123519', '123520', '123521', '123522', '123523'];
    const mixed = fixesIn(...times.flatMap((time) => [gga(time), gll(time), rmc({ time })]));
    expect(mixed.map(({ speedKn }) => speedKn)).toEqual(times.map(() => 6.4));
    const bare = fixesIn(
      ...times.map((time) => gga(time)),
      gll('123523'),
      gga('123524', 0),
      gll('123525', 'V'),
      gll('001000'),
    );
    expect(bare.map(({ atMs }) => atMs)).toEqual([NOW_MS + 3000, NOW_MS + 4000, Date.UTC(2026, 2, 24, 0, 10)]);
  });
});

test.each([
  [41.714_775, -72.727_26, 'FN31PR', "41°42.89'N 072°43.64'W"],
  [-33.85, 151.21, 'QF56OD', "33°51.00'S 151°12.60'E"],
  [59.999_999, -0.000_001, 'IO99XX', "60°00.00'N 000°00.00'E"],
  [90, 180, 'AR09AX', "90°00.00'N 180°00.00'E"],
  [-90, -180, 'AA00AA', "90°00.00'S 180°00.00'W"],
])('%d, %d is in %s and reads %s', (latitude, longitude, grid, text) => {
  expect([gridOf(latitude, longitude), formatPosition({ latitude, longitude })]).toEqual([grid, text]);
});

function listen(address, patienceMs) {
  const heard = { fixes: [], problems: [] };
  const source = new NmeaSource({
    address,
    baud: 4800,
    patienceMs,
    onFix: (fix) => heard.fixes.push(fix),
    onProblem: (text) => heard.problems.push(text),
  });
  onTestFinished(() => source.close());
  return heard;
}
const until = (condition) => vi.waitUntil(condition, { timeout: 30_000 });

async function multiplexer(onConnection) {
  const server = createServer((socket) => onConnection(socket.on('error', () => {}))).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  return `127.0.0.1:${server.address().port}`;
}

describe('the source', () => {
  test('calls a multiplexer again after a break, and never talks to it', async () => {
    const sockets = [];
    const heard = listen(await multiplexer((socket) => sockets.push(socket.resume())));
    await until(() => sockets[0]);
    sockets[0].end(rmc() + rmc({ time: '123520' }).slice(0, 30));
    await until(() => sockets[1]);
    sockets[1].write(rmc({ time: '123521' }));
    await until(() => heard.fixes[1]);
    expect(heard).toEqual({
      fixes: [FIX, { ...FIX, atMs: NOW_MS + 2000 }],
      problems: [expect.stringContaining('hung up'), undefined],
    });
    expect(sockets[0].bytesRead).toBe(0);
  });

  test.each([
    ['', 'Nothing comes'],
    ['\u00FE\u0080x'.repeat(999), 'baud rate'],
    [rmc({ status: 'V' }), 'no position fix'],
  ])('says why there is no fix (%#)', async (text, words) => {
    const address = await multiplexer((socket) => {
      const timer = setInterval(() => socket.write(text), 10);
      socket.resume().on('close', () => clearInterval(timer));
    });
    const { problems } = listen(address, 100);
    await until(() => problems.some((problem) => problem.includes(words)));
    expect(problems).toContainEqual(expect.stringContaining(address));
  });

  test.skipIf(lacks('socat'))('waits for a serial port, and notices it being pulled out', async () => {
    using folder = scratchFolder();
    const heard = listen(folder.file('gps'));
    await until(() => heard.problems[0]);
    {
      await using pty = await openPty(folder.file('gps'));
      await until(() => (pty.stdin.write(rmc()), heard.fixes[0]));
    }
    await until(() => heard.problems[2]);
    expect(heard.fixes).toEqual([FIX]);
    expect(heard.problems.slice(0, 3)).toEqual([
      expect.stringContaining('cannot be opened'),
      undefined,
      expect.stringContaining('is lost'),
    ]);
  });

  test.skipIf(lacks('gpsfake'))('gets fixes from gpsd', async () => {
    using folder = scratchFolder();
    writeFileSync(folder.file('log'), ['123519', '123520'].map((time) => gga(time) + rmc({ time })).join(''));
    const port = await freePort();
    await using gpsd = start('gpsfake', ['-q', '-c', 0.05, '-P', port, folder.file('log')], {
      env: { ...process.env, TMPDIR: folder.path },
    });
    const { fixes } = listen(`127.0.0.1:${port}`);
    await until(() => fixes.length >= 2 || gpsd.exitCode !== null);
    expect(fixes).toContainEqual(FIX);
  });
});
