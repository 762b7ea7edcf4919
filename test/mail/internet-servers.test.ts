import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { text as textOf } from 'node:stream/consumers';
import { createTransport } from 'nodemailer';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { serveIncoming } from '../../src-main/mail/internet/incoming.ts';
import { servePop3 } from '../../src-main/mail/internet/pop3.ts';
import { SignInQueue } from '../../src-main/mail/internet/sign-in.ts';
import { serveSubmission } from '../../src-main/mail/internet/submission.ts';
import { InputError } from '../../src-shared/errors.ts';
import { MAX_MAIL_BYTES } from '../../src-shared/mail/limits.ts';
import { lacks } from '../support/programs.ts';

const LOOPBACK = { host: '127.0.0.1', port: 0 };
const PASSWORD = 'sjø og vind';
const MAIL = 'Subject: Ålesund\r\n\r\n.\r\n..two dots\r\nlast\r\n';
const signIn = async (name, password) => (name === 'cook' && password === PASSWORD ? 0 : undefined);

async function served(starting) {
  const server = await starting;
  onTestFinished(() => server.close());
  return server;
}

function curl(args, input = '') {
  return new Promise((resolve) => {
    const child = execFile('curl', ['-sv', '--noproxy', '*', ...args], (error, stdout, log) =>
      resolve({ isOk: error === null, stdout, log }),
    );
    child.stdin.end(input);
  });
}

const curlSend = ({ port }, to, ...args) =>
  curl([`smtp://127.0.0.1:${port}`, '--mail-from', 'cook@ship.local', '--mail-rcpt', to, '-T', '-', ...args], MAIL);

const nodemailerSend = ({ port }, raw, to = 'ann@shore.example') =>
  createTransport({ host: '127.0.0.1', port, auth: { user: 'cook', pass: PASSWORD } }).sendMail({
    envelope: { from: 'cook@ship.local', to },
    raw,
  });

/** An SMTP client that says exactly what it is told to. Each call gives the last line of the reply. */
async function smtpClient({ port }) {
  const socket = connect(port, '127.0.0.1');
  onTestFinished(() => socket.destroy());
  async function reply() {
    let text = '';
    while (!/^\d{3} .*\r\n/m.test(text)) text += (await once(socket, 'data'))[0];
    return text.trim().split('\r\n').at(-1);
  }
  await reply();
  const say = (line) => (socket.write(`${line}\r\n`), reply());
  await say('EHLO test.example');
  return { socket, say };
}

describe.skipIf(lacks('curl'))('submission', () => {
  const serve = (submit) => served(serveSubmission({ ...LOOPBACK, signIn, submit }));

  test.each(['PLAIN', 'LOGIN'])('takes a letter from curl, signed in by %s', async (method) => {
    const submit = vi.fn<() => unknown>(async () => {});
    const args = ['-u', `cook:${PASSWORD}`, '--login-options', `AUTH=${method}`];
    expect((await curlSend(await serve(submit), 'ann@shore.example', ...args)).isOk).toBe(true);
    expect(submit.mock.calls).toEqual([
      [0, { from: 'cook@ship.local', to: ['ann@shore.example'], raw: Buffer.from(MAIL) }],
    ]);
  });

  test('takes nothing without the password', async () => {
    const submit = vi.fn<() => unknown>();
    const server = await serve(submit);
    expect((await curlSend(server, 'ann@shore.example')).log).toMatch(/^< 530/m);
    expect((await curlSend(server, 'ann@shore.example', '-u', 'cook:guess')).log).toMatch(/^< 535 Wrong/m);
    expect(submit).not.toHaveBeenCalled();
  });

  test.each([
    [new InputError('Over your\r\n250 quota'), '550 Over your 250 quota'],
    [new Error('/secret/path is full'), '451 That cannot be done now. Try again later'],
  ])('answers %s with %s', async (error, response) => {
    await expect(nodemailerSend(await serve(() => Promise.reject(error)), MAIL)).rejects.toMatchObject({ response });
  });

  test('does not call a password wrong when it could not be checked', async () => {
    const server = await served(serveSubmission({ ...LOOPBACK, signIn: () => Promise.reject(new Error('busy')) }));
    await expect(nodemailerSend(server, MAIL)).rejects.toMatchObject({ responseCode: 454 });
  });

  test('takes the largest message, and not a byte more', async () => {
    const sizes = [];
    const server = await serve(async (_, { raw }) => void sizes.push(raw.length));
    const largest = Buffer.alloc(MAX_MAIL_BYTES, `${'x'.repeat(998)}\r\n`);
    await nodemailerSend(server, largest);
    await expect(nodemailerSend(server, Buffer.concat([Buffer.from('x'), largest]))).rejects.toThrow(/55\d.*25 MB/);
    expect(sizes).toEqual([MAX_MAIL_BYTES]);
  });

  test('says so when its port is taken', async () => {
    const { port } = await serve();
    await expect(serveSubmission({ ...LOOPBACK, port })).rejects.toThrow(InputError);
  });
});

test('guesses from one address take turns, and do not hold up another address', async () => {
  const checked = [];
  const queue = new SignInQueue((name, password) => (checked.push(password), signIn(name, password)));
  const guesses = ['one', PASSWORD].map((password) => queue.attempt('127.0.0.2', 'cook', password));
  expect(await queue.attempt('127.0.0.3', 'cook', PASSWORD)).toBe(0);
  await new Promise(setImmediate);
  expect(checked).toEqual(['one', PASSWORD]);
  expect(await Promise.all(guesses)).toEqual([undefined, 0]);
});

describe('incoming', () => {
  const serve = (deliver, accepts = (address) => /^tern@/i.test(address)) =>
    served(serveIncoming({ ...LOOPBACK, domain: 'Gate.example', accepts, deliver }));

  async function startData(server, from = 'ann@shore.example') {
    const client = await smtpClient(server);
    for (const line of [`MAIL FROM:<${from}>`, 'RCPT TO:<TERN@gate.EXAMPLE>']) await client.say(line);
    expect(await client.say('DATA')).toMatch(/^354/);
    return client;
  }

  test('is no relay, whatever the handler would accept', async () => {
    const { say } = await smtpClient(await serve(vi.fn(), () => true));
    await say('MAIL FROM:<tern@gate.example>');
    for (const address of [
      'ann@shore.example',
      'ann@gate.example.shore.example',
      'ann@sub.gate.example',
      '"ann@shore.example"@gate.example',
      'ann@shore.example@gate.example',
      'ann@[127.0.0.1]',
    ]) {
      expect(await say(`RCPT TO:<${address}>`)).toMatch(/^5/);
    }
    expect(await say('DATA')).toMatch(/^503/);
  });

  test('refuses an unknown ship, too many recipients, and a size over the limit', async () => {
    const { say } = await smtpClient(await serve(vi.fn(), (address) => address.startsWith('tern')));
    expect(await say(`MAIL FROM:<> SIZE=${MAX_MAIL_BYTES + 1}`)).toMatch(/^552/);
    await say('MAIL FROM:<>');
    expect(await say('RCPT TO:<gull@gate.example>')).toBe('550 There is no gull@gate.example here');
    for (let count = 0; count < 100; count++) expect(await say(`RCPT TO:<tern+${count}@gate.example>`)).toMatch(/^250/);
    expect(await say('RCPT TO:<tern@gate.example>')).toMatch(/^452/);
  });

  test('accepts a bounce, and only once it has been kept', async () => {
    const kept = Promise.withResolvers();
    const deliver = vi.fn<() => unknown>(() => kept.promise);
    const server = await serve(deliver);
    const reply = (await startData(server, '')).say('Subject: hi\r\n\r\n.');
    await vi.waitUntil(() => deliver.mock.calls.length);
    expect(await Promise.race([reply, smtpClient(server).then(() => 'no reply')])).toBe('no reply');
    kept.resolve();
    expect(await reply).toMatch(/^250/);
    expect(deliver.mock.calls[0][0]).toMatchObject({ from: '', to: ['TERN@gate.EXAMPLE'] });
  });

  test('keeps nothing of a message that was cut off, and mends bare line breaks', async () => {
    const deliver = vi.fn<() => unknown>(async () => {});
    const server = await serve(deliver);
    await once((await startData(server)).socket.end('Subject: half\r\n\r\nof it\r\n').resume(), 'close');
    await (await startData(server)).say('A: b\n\none\rtwo\n.\nthree\r\n.');
    expect(deliver.mock.calls.map(([{ raw }]) => String(raw))).toEqual(['A: b\r\n\r\none\r\ntwo\r\n.\r\nthree\r\n']);
  });

  test('closes with a client still connected', async () => {
    const server = await serve(vi.fn());
    const { socket } = await startData(server);
    await Promise.all([server.close(), once(socket.resume(), 'close')]);
    expect(socket.destroyed).toBe(true);
  });
});

describe.skipIf(lacks('curl'))('POP3', () => {
  const SIGN_IN = ['USER cook', `PASS ${PASSWORD}`];

  async function serve(overrides = {}) {
    const box = new Map([
      [7, Buffer.from(MAIL)],
      [9, Buffer.from('Subject: two\r\n\r\nno line end')],
    ]);
    const { port } = await served(
      servePop3({
        ...LOOPBACK,
        signIn,
        list: () => Array.from(box, ([id, raw]) => ({ id, uid: `u${id}`, sizeBytes: raw.length })),
        read: (_, id) => box.get(id),
        remove: (_, ids) => ids.forEach((id) => box.delete(id)),
        ...overrides,
      }),
    );
    return {
      box,
      curl: (path, ...args) => curl([`pop3://127.0.0.1:${port}/${path}`, '-u', `cook:${PASSWORD}`, ...args]),
      /** Sends all the commands at once, and gives the replies after the greeting. */
      say: async (...lines) =>
        (await textOf(connect(port, '127.0.0.1').end(`${lines.join('\r\n')}\r\n`))).split('\r\n').slice(1, -1),
    };
  }

  test('curl lists, reads and deletes', async () => {
    const pop = await serve();
    expect((await pop.curl('')).stdout).toBe(`1 ${Buffer.byteLength(MAIL)}\r\n2 27\r\n`);
    expect((await pop.curl('', '-X', 'UIDL')).stdout).toBe('1 u7\r\n2 u9\r\n');
    expect((await pop.curl('1')).stdout).toBe(MAIL);
    expect((await pop.curl('2')).stdout).toBe('Subject: two\r\n\r\nno line end\r\n');
    expect((await pop.curl('', '-X', 'TOP 1 0')).stdout).toBe('Subject: Ålesund\r\n\r\n');
    expect((await pop.curl('', '-X', 'TOP 1 2')).stdout).toBe(MAIL.replace('last\r\n', ''));
    await pop.curl('1', '-X', 'DELE', '-I');
    expect([...pop.box.keys()]).toEqual([9]);
  });

  test('deletes only at QUIT, and keeps the numbers meanwhile', async () => {
    const { box, say } = await serve();
    const replies = await say(...SIGN_IN, 'dele 1', 'STAT', 'UIDL', 'LIST 2', 'RETR 1');
    expect(replies.slice(3)).toEqual(['+OK 1 27', '+OK', '2 u9', '.', '+OK 2 27', '-ERR No such message']);
    await say(...SIGN_IN, 'DELE 1', 'RSET', 'QUIT');
    expect(box.size).toBe(2);
  });

  test('refuses what is out of turn or malformed', async () => {
    const { say } = await serve();
    const early = await say('RETR 1', `PASS ${PASSWORD}`, 'USER cook', 'PASS guess', 'STAT');
    expect(early.map((line) => line[0]).join('')).toBe('--+--');
    const bad = ['RETR', 'RETR 0', 'RETR 3', 'RETR -1', 'LIST x', 'TOP 1', 'USER cook', ''];
    expect((await say(...SIGN_IN, ...bad)).slice(2)).toEqual(bad.map(() => expect.stringMatching(/^-ERR/)));
    expect(await say('x'.repeat(3000), 'CAPA')).toEqual([]);
  });

  test('tells of a message that has gone, and of a deletion that failed', async () => {
    const remove = vi.fn<() => unknown>().mockThrow(new Error('disk full'));
    const { say } = await serve({ read: () => undefined, remove });
    const [gone, , quit] = (await say(...SIGN_IN, 'RETR 1', 'DELE 2', 'QUIT')).slice(2);
    expect([gone, quit]).toEqual(['-ERR That message has since been deleted', expect.stringContaining('[SYS/TEMP]')]);
    expect(remove.mock.calls).toEqual([[0, [9]]]);
  });
});
