// A real gateway process, on a real disk: killed again and again, and called by a whole fleet.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { expect, test } from 'vitest';
import { Random } from '../../src-main/dsp/random.ts';
import { emptyTally, exchangeWithGateway } from '../../src-main/mail/on-board/sparks-exchange.ts';
import { dial } from '../../src-main/mail/tcp.ts';
import { BY_TCP } from '../../src-main/mail/transfer/channel.ts';
import { openDatabase } from '../../src-main/store/database.ts';
import { randomBytes } from '../support/links.ts';
import { DOMAIN, openShip, openShore, startGateway } from '../support/mail.ts';
import { dataFolder, KILLS, LAUNCHER, scratchFolder, start } from '../support/programs.ts';

const fileFor = (seed, length) => Buffer.from(randomBytes(length, new Random(seed)));
const described = (mails) =>
  mails.map(({ subject, attachments }) => `${subject} ${attachments[0].content.toString('base64')}`).toSorted();

/** Passes bytes both ways, up to that many of the flight with that number. Then it strikes, and passes no more. */
async function openTap(port, fatalFlight, leftBytes, strike) {
  let [flight, speaker, hasStruck] = [-1, null, false];
  const server = createServer((near) => {
    const far = connect(port, '127.0.0.1');
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      from.on('error', () => {}).on('close', () => to.destroySoon());
      from.on('data', (bytes) => {
        if (hasStruck) return;
        flight += Number(speaker !== from);
        speaker = from;
        const passed = bytes.subarray(0, flight < fatalFlight ? Infinity : flight === fatalFlight ? leftBytes : 0);
        to.write(passed);
        if (flight === fatalFlight) leftBytes -= passed.length;
        hasStruck = passed.length < bytes.length;
        if (hasStruck) strike();
      });
    }
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return server;
}

test(
  'either process is killed at seeded points: each mail arrives once and whole, and none is marked sent before that',
  async () => {
    using shoreFolder = scratchFolder();
    using shipFolder = dataFolder();
    const shore = openShore({ database: openDatabase(shoreFolder.path) });
    const ship = openShip(shore, { database: openDatabase(shipFolder.path) });
    const random = new Random(11);
    const written = { up: [], down: [] };
    const counts = { kills: 0, unconfirmed: 0, halfway: 0 };
    // So that the uplink, which is down, does not try every mail again at each start.
    const args = ['--retry', 3600];
    let gateway = await startGateway(shoreFolder.path, args);
    const exchange = (port) =>
      start(
        process.execPath,
        [
          LAUNCHER,
          'mail',
          'exchange',
          '--my-call',
          ship.call,
          '--data-dir',
          shipFolder.path,
          `sparks+tcp://127.0.0.1:${port}/C0AST`,
        ],
        {
          env: { ...process.env, SPARKS_SECRET: ship.key },
        },
      );
    const count = ({ database }, sql) => database.prepare(`SELECT count(*) FROM ${sql}`).pluck().get();
    try {
      // Some must fall in the middle of a mail, and some between a commit and its answer.
      while (counts.kills < KILLS || counts.halfway === 0 || counts.unconfirmed === 0) {
        for (const { way, waiting, post } of [
          { way: 'up', waiting: ship.subjects('outbox'), post: ship.post },
          { way: 'down', waiting: shore.waiting(), post: shore.take },
        ]) {
          for (let more = waiting.length; more < 2; more++) {
            const mail = {
              subject: `${way} ${written[way].length}`,
              file: fileFor(written[way].length, more === 0 ? 40_000 : 300),
            };
            written[way].push(`${mail.subject} ${mail.file.toString('base64')}`);
            await post({ subject: mail.subject, files: { file: mail.file } });
          }
        }
        const [isGateway, fatalFlight, delayMs] = [
          random.uniform() < 0.5,
          random.pick([0, 1, 1, 2, 2, 3]),
          random.between(-5, 20),
        ];
        const leftBytes = Math.floor(random.between(0, [60, 44_000, 44_000, 30][fatalFlight]));
        let child;
        const kill = () => (isGateway ? gateway : child).kill('SIGKILL');
        let struck = Promise.resolve();
        const strike = () =>
          (struck = delayMs <= 0 ? kill() : new Promise((resolve) => setTimeout(() => resolve(kill()), delayMs)));
        await using tap = await openTap(gateway.port, fatalFlight, leftBytes, strike);
        child = exchange(tap.address().port);
        const [code] = await child.exited;
        await struck;
        counts.kills += Number(code !== 0);
        if (gateway.killed) gateway = await gateway.exited.then(() => startGateway(shoreFolder.path, args));
        const [sent, ashore] = [ship.subjects('sent').length, count(shore.office, 'uplink')];
        expect(ashore).toBeGreaterThanOrEqual(sent);
        // The gateway's count is read first, since it may still be at work.
        expect(shore.waiting().length + ship.subjects('inbox').length).toBeGreaterThanOrEqual(written.down.length);
        counts.unconfirmed += Number(ashore > sent);
        counts.halfway += Number(count(shore.office, 'pieces') + count(ship.room, 'pieces') > 0);
      }
      expect(await exchange(gateway.port).exited).toEqual([0, null]);
    } finally {
      await gateway[Symbol.asyncDispose]();
    }
    expect([ship.subjects('outbox'), shore.waiting()]).toEqual([[], []]);
    expect([described(await shore.outbound()), described(await ship.read('inbox'))]).toEqual([
      written.up.map(String).toSorted(),
      written.down.map(String).toSorted(),
    ]);
  },
  60_000 * KILLS,
);

test('500 ships at once lose nothing', async () => {
  using folder = scratchFolder();
  const shore = openShore({ database: openDatabase(folder.path) });
  const fleet = Array.from({ length: 500 }, (_, index) =>
    openShip(shore, { call: `WDA${1000 + index}`, name: `ship${index}` }),
  );
  const mailFor = (way, index) => ({ subject: `${way} ${index}`, files: { file: fileFor(index, 1000) } });
  const expected = (way, index) => `${way} ${index} ${fileFor(index, 1000).toString('base64')}`;
  for (const [index, ship] of fleet.entries()) {
    await ship.post(mailFor('up', index));
    await shore.take({ ...mailFor('down', index), to: [`ship${index}@${DOMAIN}`] });
  }
  await using gateway = await startGateway(folder.path);
  const sockets = await Promise.all(fleet.map(() => dial({ host: '127.0.0.1', port: gateway.port })));
  await Promise.all(
    fleet.map(({ room, call, key }, index) =>
      exchangeWithGateway(room, sockets[index], {
        myCall: call,
        theirCall: 'C0AST',
        secret: key,
        medium: BY_TCP,
        tally: emptyTally(),
      }),
    ),
  );
  expect(described(await shore.outbound())).toEqual(fleet.map((_, index) => expected('up', index)).toSorted());
  for (const [index, ship] of fleet.entries())
    expect([described(await ship.read('inbox')), ship.subjects('sent').length, shore.waiting(ship.call)]).toEqual([
      [expected('down', index)],
      1,
      [],
    ]);
});

test('a mail of nearly 25 MB crosses whole', async () => {
  const shore = openShore();
  const ship = openShip(shore);
  const file = fileFor(1, 18_000_000);
  await ship.post({ files: { file } });
  await using server = createServer((socket) => void shore.switchboard.answer(socket, BY_TCP)).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const socket = await dial({ host: '127.0.0.1', port: server.address().port });
  await exchangeWithGateway(ship.room, socket, {
    myCall: ship.call,
    theirCall: 'C0AST',
    secret: ship.key,
    medium: BY_TCP,
    tally: emptyTally(),
  });
  const [{ raw, attachments }] = await shore.outbound();
  expect([raw.length > 24_500_000, attachments[0].content.equals(file)]).toEqual([true, true]);
});
