import { once } from 'node:events';
import { createServer } from 'node:net';
import { describe, expect, onTestFinished, test } from 'vitest';
import { bounceFor } from '../../src-main/mail/internet/bounce.ts';
import { withHeaders } from '../../src-main/mail/internet/headers.ts';
import { serveIncoming } from '../../src-main/mail/internet/incoming.ts';
import { parseRelay, sendOut } from '../../src-main/mail/internet/outgoing.ts';
import { serveSubmission } from '../../src-main/mail/internet/submission.ts';
import { composeMail } from '../../src-main/mail/message/compose.ts';
import { parseMail } from '../../src-main/mail/message/parse.ts';
import { InputError } from '../../src-shared/errors.ts';
import { lacksOpensmtpd, startOpensmtpd } from '../support/opensmtpd.ts';

const domain = 'gate.example';
const PHOTO = Buffer.from(Array.from({ length: 50_000 }, (_, index) => (index * 7919) % 251));
const raw = await composeMail({
  from: { name: 'Tern', address: 'tern@gate.example' },
  to: [{ name: '', address: 'ann@shore.example' }],
  subject: 'Ålesund – 港',
  text: 'All well.\n.\nBack soon.\n',
  dateMs: 0,
  messageId: '<one@gate.example>',
  attachments: [{ name: 'a.jpg', type: 'image/jpeg', content: PHOTO }],
});
const letterTo = (...to) => ({ from: 'tern@gate.example', to, raw });
const outcomes = async (sending) => (await sending).map(({ outcome }) => outcome);

/** A server that refuses `nobody`, puts `busy` off, and keeps the rest. */
async function mailServer(options = {}) {
  const letters = [];
  const server = await serveIncoming({
    host: '127.0.0.1',
    port: 0,
    domain: 'shore.example',
    accepts(address) {
      if (address.startsWith('busy')) throw new Error('busy');
      return !address.startsWith('nobody');
    },
    deliver: async (letter) => void letters.push(letter),
    ...options,
  });
  onTestFinished(() => server.close());
  return { ...server, letters, relay: `smtp://127.0.0.1:${server.port}` };
}

describe.skipIf(lacksOpensmtpd())('with OpenSMTPD', () => {
  test('a letter arrives whole, each refusal is told, and an outage is not final', async () => {
    await using smtpd = await startOpensmtpd();
    const letter = letterTo('ann@shore.example', 'eve@shore.example', 'ann@else.example');
    const [ann, ...refused] = await sendOut(letter, { relay: smtpd.url, domain });
    expect(ann.outcome).toBe('delivered');
    expect(refused).toMatchObject(refused.map(() => ({ outcome: 'failed', reason: expect.stringMatching(/^550/) })));
    const mail = await parseMail((await smtpd.waitFor('ann'))[0]);
    expect(mail).toMatchObject({ subject: 'Ålesund – 港', text: expect.stringContaining('\n.\nBack') });
    expect(mail.attachments[0].content.equals(PHOTO)).toBe(true);

    const bounce = await bounceFor({ ...letter, from: 'bob@shore.example' }, refused, { domain, nowMs: 0 });
    expect(await outcomes(sendOut(bounce, { relay: smtpd.url, domain }))).toEqual(['delivered']);
    expect(String(await smtpd.waitFor('bob'))).toContain('Diagnostic-Code: smtp; 550 Invalid recipient');

    await smtpd.stop();
    expect(await outcomes(sendOut(letter, { relay: smtpd.url, domain }))).toEqual(['later', 'later', 'later']);
  });

  test('it passes mail on to our server, and bounces what we refuse', async () => {
    const gate = await mailServer({ domain });
    await using smtpd = await startOpensmtpd({ relays: { [domain]: gate.port } });
    const letter = { from: 'ann@shore.example', to: ['tern@gate.example', 'nobody@gate.example'], raw };
    await sendOut(letter, { relay: smtpd.url, domain: 'home.example' });
    expect(String(await smtpd.waitFor('ann'))).toContain('550 There is no nobody@gate.example here');
    expect(gate.letters).toMatchObject([{ from: 'ann@shore.example', to: ['tern@gate.example'] }]);
    expect(gate.letters[0].raw.subarray(-raw.length).equals(raw)).toBe(true);
  });
});

describe('through a relay', () => {
  test('each recipient has its own outcome, whatever becomes of the others', async () => {
    const [ann, busy, nobody] = ['ann', 'busy', 'nobody'].map((user) => `${user}@shore.example`);
    const { relay, letters } = await mailServer();
    const send = (to, url = relay) => outcomes(sendOut(letterTo(...to), { relay: url, domain }));
    expect(await send([busy, ann, nobody, 'a>\r\nDATA', ann])).toEqual([
      'later',
      'delivered',
      'failed',
      'failed',
      'delivered',
    ]);
    expect(letters).toEqual([letterTo(ann)]);
    expect(await send([nobody, busy])).toEqual(['failed', 'later']);
    const refusing = await mailServer({ deliver: () => Promise.reject(new InputError('Spam')) });
    expect(await send([ann, busy], refusing.relay)).toEqual(['failed', 'failed']);
    const failing = await mailServer({ deliver: () => Promise.reject(new Error('Disk')) });
    expect((await send([ann, nobody], failing.relay))[0]).toBe('later');
  });

  test('a wrong or missing password bounces nothing', async () => {
    const signIn = async (name, password) => (name === 'a@b' && password === 'c:/d' ? 1 : undefined);
    const server = await serveSubmission({ host: '127.0.0.1', port: 0, signIn, submit: async () => {} });
    onTestFinished(() => server.close());
    const send = (user) =>
      outcomes(sendOut(letterTo('ann@shore.example'), { relay: `smtp://${user}127.0.0.1:${server.port}`, domain }));
    expect([await send('a%40b:c%3A%2Fd@'), await send('a:b@'), await send('')].flat()).toEqual([
      'delivered',
      'later',
      'later',
    ]);
  });

  test('a server that hangs up, or an attempt that is stopped, leaves the letter for later', async () => {
    const stop = new AbortController();
    for (const greet of [
      (socket) => socket.end(),
      (socket) => socket.end('554 No\r\n'),
      () => stop.abort(),
      () => {},
    ]) {
      const server = createServer(greet).listen(0, '127.0.0.1');
      onTestFinished(() => void server.close());
      await once(server, 'listening');
      const options = { relay: `smtp://127.0.0.1:${server.address().port}`, domain, signal: stop.signal };
      expect(await outcomes(sendOut(letterTo('ann@shore.example'), options))).toEqual(['later']);
    }
  });

  test('a password needs TLS to leave this computer, and a bad URL is refused', () => {
    expect(parseRelay('smtp://u:p@mail.example:587')).toMatchObject({ port: 587, requireTLS: true, ignoreTLS: false });
    expect(parseRelay('smtp://u:p@127.0.0.1.example').requireTLS).toBe(true);
    expect(parseRelay('smtps://[::1]')).toMatchObject({ host: '::1', port: 465, secure: true });
    for (const url of ['mail.example:25', 'http://mail.example', 'smtp://', 'smtp://u:%zz@h']) {
      expect(() => parseRelay(url)).toThrow(InputError);
    }
  });
});

function resolverFor(records) {
  const lookUp = (type) => async (name) => {
    const found = records[`${type} ${name}`] ?? 'ENOTFOUND';
    if (typeof found === 'string') throw Object.assign(new Error(found), { code: found });
    return found;
  };
  return { resolveMx: lookUp('MX'), resolve4: lookUp('A'), resolve6: lookUp('AAAA') };
}

describe('by MX', () => {
  test('goes by priority, and tries the next server only for those who were put off', async () => {
    const first = await mailServer();
    const second = await mailServer({ host: '127.0.0.2', port: first.port, accepts: () => true });
    const resolver = resolverFor({
      'MX shore.example': [30, 10, 20].map((priority) => ({ priority, exchange: `mx${priority}` })),
      'A mx10': ['127.0.0.3'],
      'A mx20': ['127.0.0.1'],
      'A mx30': ['127.0.0.2'],
    });
    const letter = letterTo('ann@shore.example', 'busy@shore.example', 'nobody@shore.example');
    const sending = sendOut(letter, { domain, resolver, exchangePort: first.port });
    expect(await outcomes(sending)).toEqual(['delivered', 'delivered', 'failed']);
    expect([first.letters, second.letters]).toEqual([
      [letterTo('ann@shore.example')],
      [letterTo('busy@shore.example')],
    ]);
  });

  test('a domain without servers is final, and a silent DNS is not', async () => {
    const { port } = await mailServer({ domain: 'bücher.example' });
    const resolver = resolverFor({
      'MX xn--bcher-kva.example': 'ENODATA',
      'A xn--bcher-kva.example': ['127.0.0.1'],
      'MX null.example': [{ priority: 0, exchange: '' }],
      'A null.example': ['127.0.0.1'],
      'MX down.example': 'ETIMEOUT',
      'MX half.example': [{ priority: 0, exchange: 'mx' }],
      'A mx': 'ESERVFAIL',
    });
    const letter = letterTo(...['bücher', 'null', 'typo', 'down', 'half'].map((name) => `ann@${name}.example`));
    const sending = sendOut(letter, { domain, resolver, exchangePort: port });
    expect(await outcomes(sending)).toEqual(['delivered', 'failed', 'failed', 'later', 'later']);
  });
});

describe('a bounce', () => {
  const FAILURES = [{ address: 'eve@shore.example', reason: '550 5.1.1 No such\r\nAction: delivered' }];
  const options = { domain, nowMs: 86_400_000 };

  test('is a small report that names the message and the cause', async () => {
    const bounce = await bounceFor(letterTo('eve@shore.example'), FAILURES, options);
    expect(bounce).toMatchObject({ from: '', to: ['tern@gate.example'] });
    expect(bounce.raw.length).toBeLessThan(1400);
    const mail = await parseMail(bounce.raw);
    expect(mail).toMatchObject({
      subject: 'Not delivered: Ålesund – 港',
      references: ['<one@gate.example>'],
      dateMs: 86_400_000,
    });
    expect(mail.headers.get('content-type')).toMatch(/^multipart\/report; report-type=delivery-status/);
    expect(mail.text).toContain('No such');
    expect(mail.attachments.map(({ type }) => type)).toEqual(['message/delivery-status', 'text/rfc822-headers']);
    expect(String(bounce.raw)).toContain(
      'Final-Recipient: rfc822; eve@shore.example\r\nAction: failed\r\nStatus: 5.1.1\r\n',
    );
    expect(String(bounce.raw)).not.toMatch(/^Action: delivered/m);
  });

  test('stays small and in ASCII for any message', async () => {
    const letter = { ...letterTo(), raw: Buffer.from(`Subject: ${'é'.repeat(100_000)}`) };
    const bounce = await bounceFor(letter, [{ address: 'é@b.example', reason: 'é'.repeat(9000) }], options);
    expect(String(bounce.raw)).toMatch(/^[ -~\r\n]{1,6000}$/);
    expect(String(bounce.raw)).toContain(String.raw`utf-8; \x{E9}@b.example`);
  });

  test('is not made for a bounce', async () => {
    expect(await bounceFor({ ...letterTo('eve@shore.example'), from: '' }, FAILURES, options)).toBeUndefined();
  });
});

const changed = (text, headers) => withHeaders(Buffer.from(text, 'latin1'), headers).toString('latin1');

describe('withHeaders', () => {
  test('replaces every copy, adds and removes, and leaves all else alone', () => {
    const before = 'FROM: a\r\n\tb\r\nBcc: c\r\nSubject: \xe9\r\n x\r\nfrom : d\r\n\r\nFrom: \xff\r\n';
    expect(changed(before, { From: 'e', Bcc: undefined, 'X-New': 'f' })).toBe(
      'From: e\r\nX-New: f\r\nSubject: \xe9\r\n x\r\n\r\nFrom: \xff\r\n',
    );
  });

  test.each([
    ['', 'A: b\r\n\r\n'],
    ['\r\nA: text', 'A: b\r\n\r\nA: text'],
    ['C: d', 'A: b\r\nC: d\r\n\r\n'],
    ['A: x\nC: d\n\nA: text', 'A: b\r\nC: d\n\r\nA: text'],
    [' , master@ship.local\r\nC: d\r\n\r\n', 'A: b\r\nC: d\r\n\r\n'],
  ])('copes with %j', (before, after) => expect(changed(before, { A: 'b' })).toBe(after));

  test('refuses headers without end', () => {
    expect(() => changed('a: b\r\n'.repeat(100_000), {})).toThrow("The message's headers are over 500 kB");
  });

  test('lets no text become a header', () => {
    expect(changed('', { A: 'b\r\nBcc: c\n\nd' })).toBe('A: b Bcc: c d\r\n\r\n');
    expect(() => changed('', { 'A: b\r\nBcc': 'c' })).toThrow(InputError);
    expect(changed('', { A: 'word '.repeat(500) })).toMatch(/^A:(?: .{1,78}\r\n)+\r\n$/);
  });
});
