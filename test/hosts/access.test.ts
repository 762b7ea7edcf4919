// Taken from the tables of routes and commands, so that a new one is covered as it is added.
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { ROUTES } from '../../src-main/server/files.ts';
import { serveStation } from '../../src-main/server/server.ts';
import { commandSchema } from '../../src-shared/api.ts';
import { connect } from '../support/client.ts';
import { dataFolder, scratchFolder, sparks } from '../support/programs.ts';

const folder = dataFolder();
let running;
beforeAll(async () => {
  running = await serveStation({ dataDir: folder.path, host: '127.0.0.1', port: 0, isPractice: true });
});
afterAll(async () => {
  await running.close();
  folder[Symbol.dispose]();
});

async function ask(route, { query = new URL(running.url).search, headers = {}, body } = {}) {
  const [method, path] = route.split(' ');
  const [response] = await once(request(new URL(path + query, running.url), { method, headers }).end(body), 'response');
  return { status: response.statusCode, headers: response.headers, text: await text(response) };
}

test.each([...Object.keys(ROUTES), 'GET /', 'GET /index.html'])(
  '%s refuses a missing token, a foreign Origin and a foreign Host',
  async (route) => {
    const ways = [
      { query: '' },
      { query: '?token=wrong' },
      { headers: { Origin: 'http://example.org' } },
      { headers: { Host: 'example.org' } },
    ];
    expect((await Promise.all(ways.map((way) => ask(route, way)))).map(({ status }) => status)).toEqual([
      401, 401, 403, 403,
    ]);
  },
);

test.each(Object.keys(ROUTES))('%s gives a reason for a malformed body or query, and no fault', async (route) => {
  const isPost = route.startsWith('POST');
  const query = `${new URL(running.url).search}&id=%00&attachment=-1&logbook=%27&source=..&contest=%0d%0a&text=%22&name=../x`;
  const { status } = await ask(route, { query, body: isPost ? '\0\x01<{' : undefined });
  expect(isPost ? [400] : [200, 400]).toContain(status);
});

test('every command refuses a field that it does not have, and a wrong value in each that it has', async () => {
  using client = await connect(running.url);
  using execute = vi.spyOn(running.station, 'execute');
  const wrong = [[[]]];
  for (const { shape } of commandSchema.options) {
    const type = shape.type.value;
    for (const field of Object.keys({ ...shape, stray: 0 }).filter((name) => name !== 'type')) {
      const { issues } = commandSchema.safeParse({ type, [field]: wrong }).error;
      expect(issues.map(({ path, keys }) => `${type}.${path[0] ?? keys[0]}`)).toContain(`${type}.${field}`);
      await expect(client.do(type, { [field]: wrong })).rejects.toThrow(issues[0].message);
    }
  }
  expect([commandSchema.options.length > 60, execute.mock.calls]).toEqual([true, []]);
});

test('the page may run only its own scripts, and be framed by nobody', async () => {
  const policy = (await ask('GET /')).headers['content-security-policy'];
  expect(policy.split('; ')).toEqual(
    expect.arrayContaining(["default-src 'self'", "frame-ancestors 'none'", "base-uri 'none'", "form-action 'none'"]),
  );
  expect(policy.replace("style-src 'self' 'unsafe-inline'", '')).not.toMatch(/unsafe|script-src|http|\*/);
});

test('no key or password is given out by a command, an event or an export', async () => {
  using client = await connect(running.url);
  const [key, password] = ['5ec2e7'.repeat(11).slice(0, 64), 'hunter-two'];
  await client.do('mailSaveCoast', {
    coast: { call: 'WLO', name: '', selcal: '', protocol: 'sparks', address: '127.0.0.1:1', channels: [] },
    secret: key,
  });
  await client.do('mailSaveAccount', { name: 'anna', fullName: '', password });
  for (const type of ['mailCoasts', 'mailAccounts', 'mailWhoAmI']) await client.do(type);
  const exports = await Promise.all(
    Object.keys(ROUTES)
      .filter((route) => route.startsWith('GET'))
      .map((route) => ask(route)),
  );
  const all = JSON.stringify([client.events, running.station.snapshot(), exports]);
  expect(
    ['WLO', key, password, new URL(running.url).searchParams.get('token')].map((word) => all.includes(word)),
  ).toEqual([true, false, false, false]);
  expect(running.station.database.serialize().includes(password)).toBe(false);
});

test.skipIf(process.platform === 'win32')("a new data folder is its owner's alone", () => {
  using parent = scratchFolder();
  sparks(['mail', 'list', '--data-dir', parent.file('new')]);
  expect(statSync(parent.file('new')).mode & 0o777).toBe(0o700);
});

test('the token is new at each start, unless it is to be kept', async () => {
  using other = dataFolder();
  const tokens = [];
  for (const keepsToken of [true, true, false]) {
    const { url, close } = await serveStation({ dataDir: other.path, host: '127.0.0.1', port: 0, keepsToken });
    tokens.push(new URL(url).search);
    await close();
  }
  expect(tokens.map((token) => token === tokens[0])).toEqual([true, true, false]);
});
