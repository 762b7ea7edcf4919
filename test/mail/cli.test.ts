import { writeFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { Random } from '../../src-main/dsp/random.ts';
import { randomBytes } from '../support/links.ts';
import { curl, DOMAIN, startGateway } from '../support/mail.ts';
import { lacksOpensmtpd, startOpensmtpd } from '../support/opensmtpd.ts';
import { openPat } from '../support/pat.ts';
import { dataFolder, freePort, jsonLines, lacks, scratchFolder, sparks } from '../support/programs.ts';
import { contentOf, letter } from '../support/winlink.ts';

const FILE = Buffer.from(randomBytes(5000, new Random(1)));

function mailIn(folder, env = {}) {
  const mail = (...args) => sparks(['mail', ...args, '--data-dir', folder.path], { env: { ...process.env, ...env } });
  return Object.assign(mail, {
    list: () => jsonLines(mail('list', '--json').stdout).map((each) => `${each.folder} ${each.subject}`),
    async queue(...letters) {
      for (const [index, each] of letters.entries())
        writeFileSync(folder.file(`${index}.eml`), (await letter(each)).raw);
      return mail('queue', ...letters.map((_, index) => folder.file(`${index}.eml`)));
    },
  });
}

test.skipIf(lacks('pat-winlink'))(
  'mail with attachments goes to and from Pat, and mail for others stays queued',
  async () => {
    using folder = dataFolder();
    await using pat = await openPat('N0BBB');
    const mail = mailIn(folder);
    pat.compose({ to: 'N0AAA', subject: 'From Pat', text: 'Hello\n', files: { 'down.bin': FILE } });
    await mail.queue(
      { subject: 'To Pat', files: { 'up.bin': FILE } },
      { subject: 'To both', to: ['N0BBB@winlink.org', 'ann@shore.example'] },
    );
    const { status, stdout } = mail(
      'exchange',
      '--my-call',
      'N0AAA',
      '--json',
      `winlink+tcp://127.0.0.1:${await pat.listen()}/N0BBB`,
    );
    expect([status, JSON.parse(stdout)]).toEqual([0, { sent: 2, received: 1, refused: 0, offered: 0, queued: 1 }]);
    expect(mail.list()).toEqual(['sent To Pat', 'outbox To both', 'inbox From Pat']);
    expect((await contentOf({ raw: Buffer.from(mail('show', 3, '--raw').stdout) })).files).toEqual({
      'down.bin': FILE,
    });
    await expect.poll(() => pat.count('in')).toBe(2);
    expect(pat.messages('in')).toMatchObject([
      { subject: 'To both' },
      { subject: 'To Pat', files: { 'up.bin': FILE } },
    ]);
  },
);

test.skipIf(lacksOpensmtpd())(
  'a gateway keeps mail while its uplink is down, then passes it to and from OpenSMTPD, with bounces',
  async () => {
    using shoreFolder = scratchFolder();
    using shipFolder = dataFolder();
    const key = sparks(['gateway', 'register', 'wda1234', 'Tern', '--data-dir', shoreFolder.path]).stdout.trim();
    const port = await freePort();
    await using gateway = await startGateway(shoreFolder.path, ['--relay', `smtp://127.0.0.1:${port}`, '--retry', 1]);
    const mail = mailIn(shipFolder, { SPARKS_SECRET: key });
    const exchange = () => mail('exchange', '--my-call', 'WDA1234', gateway.url);
    await mail.queue({
      subject: 'Ashore',
      to: ['ann@shore.example', 'nobody@shore.example'],
      files: { 'up.bin': FILE },
    });
    expect(exchange().stdout).toBe('1 sent, 0 received, 0 refused, 0 offered, 0 queued\n');
    await vi.waitUntil(() => gateway.log().includes('later'), 20_000);

    await using smtpd = await startOpensmtpd({ port, relays: { [DOMAIN]: gateway.smtpPort } });
    const [raw] = await smtpd.waitFor('ann');
    expect([(await contentOf({ raw })).files, raw.toString()]).toEqual([
      { 'up.bin': FILE },
      expect.stringContaining(`From: tern@${DOMAIN}`),
    ]);
    const send = (url, to, subject) =>
      curl(
        [url, '--mail-from', 'ann@shore.example', '--mail-rcpt', to, '-T', '-'],
        `Subject: ${subject}\r\n\r\nHello\r\n`,
      );
    await send(smtpd.url, `tern@${DOMAIN}`, 'By name');
    await send(smtpd.url, `WDA1234@${DOMAIN}`, 'By call');
    for (const to of ['bob@shore.example', `wreck@${DOMAIN}`, `bob%shore.example@${DOMAIN}`])
      expect((await send(`smtp://127.0.0.1:${gateway.smtpPort}`, to, 'Relay')).stderr).toContain('RCPT failed: 55');
    const waiting = () =>
      jsonLines(sparks(['gateway', 'ships', '--json', '--data-dir', shoreFolder.path]).stdout)[0].waiting;
    await vi.waitUntil(() => waiting() === 3, { timeout: 30_000, interval: 500 });
    exchange();
    expect(mail.list().toSorted()).toEqual([
      'inbox By call',
      'inbox By name',
      'inbox Not delivered: Ashore',
      'sent Ashore',
    ]);
  },
);

test.each([
  { args: ['queue', '-'], input: 'just words', status: 2, complaint: 'no recipient' },
  { args: ['queue', '-'], input: `To: a@b.example\n\n${'x'.repeat(25_000_000)}`, status: 2, complaint: 'over 25 MB' },
  {
    args: ['exchange', '--my-call', 'N0AAA', 'http://127.0.0.1/'],
    status: 2,
    complaint: 'winlink+tcp://HOST:PORT/CALL',
  },
  { args: ['exchange', '--my-call', 'N0AAA', 'winlink+tcp://127.0.0.1:1/N0BBB'], status: 1, complaint: 'ECONNREFUSED' },
])('mail $args says "$complaint" in one line', ({ args, input, status, complaint }) => {
  using folder = scratchFolder();
  const result = sparks(['mail', ...args, '--data-dir', folder.path], { input });
  expect([result.status, result.stderr.split('\n')]).toEqual([status, [expect.stringContaining(complaint), '']]);
});
