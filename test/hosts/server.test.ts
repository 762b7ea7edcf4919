import { once } from 'node:events';
import { request } from 'node:http';
import { describe, expect, onTestFinished, test } from 'vitest';
import { formatWav } from '../../src-main/audio/wav.ts';
import { serveStation } from '../../src-main/server/server.ts';
import { connect } from '../support/client.ts';
import { FakeCard, FakeSerial } from '../support/devices.ts';
import { dataFolder } from '../support/programs.ts';
import { slotOf } from '../support/signals.ts';
import { ON_AIR } from '../support/stations.ts';

async function open() {
  const folder = dataFolder();
  const serial = new FakeSerial();
  const running = await serveStation({
    dataDir: folder.path,
    host: '127.0.0.1',
    port: 0,
    soundCard: () => new FakeCard(),
    serialPort: serial.open,
  });
  onTestFinished(async () => {
    await running.close();
    folder[Symbol.dispose]();
  });
  const { origin, search } = new URL(running.url);
  return { ...running, serial, origin, search };
}

async function statusOf(url, headers = {}, method = 'GET') {
  const [response] = await once(request(url, { headers, method }).end(), 'response');
  return response.resume().statusCode;
}

describe('access', () => {
  test('without the token, or with a wrong one, everything is refused', async () => {
    const { url, origin } = await open();
    expect(await statusOf(url)).toBe(200);
    for (const query of ['', '?token=', '?token=wrong']) {
      expect(await statusOf(`${origin}/${query}`)).toBe(401);
      expect(await statusOf(`${origin}/api/log.adi${query}`)).toBe(401);
      expect(await statusOf(`${origin}/api/recording${query}`, {}, 'POST')).toBe(401);
      await expect(connect(`${origin}/${query || '?'}`)).rejects.toThrow(/401/);
    }
  });

  test('another Origin or Host is refused even with the token', async () => {
    const { url, origin } = await open();
    for (const headers of [
      { Origin: 'http://example.org' },
      { Origin: 'null' },
      { Origin: 'http://127.0.0.1:1' },
      { Host: 'example.org' },
    ]) {
      expect(await statusOf(url, headers)).toBe(403);
      await expect(connect(url, { headers })).rejects.toThrow(/403/);
    }
    using client = await connect(url, { origin });
    expect(client.state.source).toBe('practice');
  });

  test("the cookie opens the page's files and nothing else", async () => {
    const { url, origin } = await open();
    const headers = { Cookie: (await fetch(url)).headers.get('set-cookie').split(';')[0] };
    expect([await statusOf(`${origin}/index.html`, headers), await statusOf(`${origin}/api/log.adi`, headers)]).toEqual(
      [200, 401],
    );
    await expect(connect(`${origin}/?`, { headers })).rejects.toThrow(/401/);
  });
});

test('a bad command gets a reason, and changes nothing', async () => {
  const { url, station } = await open();
  using client = await connect(url);
  await expect(client.do('changeSettings', { settings: { myGrid: 'FN42', myCall: 'not a call' } })).rejects.toThrow(
    /not a call sign/,
  );
  await expect(client.do('changeSettings', { settings: { watchdogMinutes: 0 } })).rejects.toThrow(
    /from 1 to 30 minutes/,
  );
  await expect(client.do('changeSettings', { settings: { colour: 'red' } })).rejects.toThrow(/colour/);
  await expect(client.do('transmitForEver')).rejects.toThrow(/Invalid/);
  client.socket.send('{');
  await expect.poll(() => client.events.find(({ id }) => id === null)?.error).toMatch(/A request is JSON/);
  expect(station.settings.myGrid).toBe('');
});

test('an uploaded recording is decoded, and anything else is refused by name', async () => {
  const { origin, search } = await open();
  const post = async (body) =>
    (await fetch(`${origin}/api/recording${search}&name=a.wav`, { method: 'POST', body })).json();
  expect(await post(formatWav(slotOf('ft8', [{ text: 'CQ G4ABC IO91', hz: 700, snr: -10 }]), 12_000))).toMatchObject({
    messages: 1,
  });
  expect(await post('words')).toEqual({ error: 'a.wav: not a WAV file' });
});

async function tuning() {
  const running = await open();
  const client = await connect(running.url);
  await client.do('changeSettings', { settings: ON_AIR });
  await expect.poll(() => client.state.refusal).toBeNull();
  await client.do('tune', { isOn: true });
  await expect.poll(() => running.serial.isKeyed).toBe(true);
  return { ...running, client };
}

describe('the radio is unkeyed when the last screen', () => {
  test.each([
    ['crashes', (socket) => socket.terminate(), 1000],
    ['is closed', (socket) => socket.close(1001), 8000],
    ['goes out of range', (socket) => socket.pause(), 9000],
  ])('%s', async (_name, lose, timeout) => {
    const { client, serial } = await tuning();
    lose(client.socket);
    await expect.poll(() => serial.isKeyed, { timeout }).toBe(false);
  });
});
