import { once } from 'node:events';
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, test, vi } from 'vitest';
import { DecoderPool } from '../../src-main/modes/ftx/decoder-pool.ts';
import { NO_KNOWLEDGE } from '../../src-main/modes/ftx/decoder/hypotheses.ts';
import { connect } from '../support/client.ts';
import { LAUNCHER, ROOT, dataFolder, descendantsOf, serve, start } from '../support/programs.ts';
import { slotOf } from '../support/signals.ts';

test.each([
  ['SIGINT', 0],
  ['SIGTERM', 0],
  ['SIGHUP', 0],
  ['throw', 1],
  ['reject', 1],
])('%s unkeys before the process ends', async (wayOut, code) => {
  using folder = dataFolder();
  await using child = start(process.execPath, [join(ROOT, 'test/support/keyed-station.ts'), folder.path], {
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  expect(String(await once(child.stdout, 'data'))).toBe('keyed\n');
  const rest = text(child.stdout);
  if (wayOut.startsWith('SIG')) child.kill(wayOut);
  else child.stdin.write(wayOut);
  expect([await rest, (await child.exited)[0]]).toEqual(['left unkeyed\n', code]);
});

test.skipIf(process.platform !== 'linux')(
  "a sound card's process that hangs does not outlive the station",
  async () => {
    using folder = dataFolder();
    await using server = await serve(['--data-dir', folder.path]);
    using client = await connect(server.url);
    const commandOf = (pid) => {
      try {
        return readFileSync(`/proc/${pid}/cmdline`, 'utf8');
      } catch {
        return '';
      }
    };
    const children = () => readFileSync(`/proc/${server.pid}/task/${server.pid}/children`, 'utf8').split(' ');
    void client.do('listDevices');
    const pid = await vi.waitUntil(() => children().find((each) => each && commandOf(each).includes('sound-card')), {
      timeout: 10_000,
      interval: 2,
    });
    process.kill(Number(pid), 'SIGSTOP');
    server.kill();
    await server.exited;
    await expect.poll(() => commandOf(pid), { timeout: 5000 }).toBe('');
  },
);

test('a decoder thread that dies fails its own job and no other', async () => {
  const pool = new DecoderPool(1);
  const job = {
    mode: 'ft8',
    depth: 'fast',
    samples: slotOf('ft8', [{ text: 'CQ K1ABC', hz: 700, snr: 0 }]),
    knowledge: NO_KNOWLEDGE,
  };
  const results = await Promise.allSettled([pool.decode({ ...job, mode: 'none' }), pool.decode(job)]);
  await pool.close();
  expect(results).toMatchObject([{ status: 'rejected' }, { value: [{ offsetHz: expect.closeTo(700, 0) }] }]);
});

const nodes = process.env.PATH.split(delimiter).map((folder) => join(folder, 'node'));
const systemNode =
  nodes.find((path) => existsSync(path) && realpathSync(path) !== realpathSync(process.execPath)) ?? process.execPath;

test("plain `sparks` on the system's Node, with no window to be had, says so, serves, and ends with its launcher", async () => {
  using folder = dataFolder();
  const env = { ...process.env, DISPLAY: undefined, WAYLAND_DISPLAY: undefined };
  await using child = start(systemNode, [LAUNCHER, '--data-dir', folder.path], {
    env,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const [note, line] = await Promise.all([once(child.stderr, 'data'), once(child.stdout, 'data')]);
  expect(String(note)).toMatch(/there is no window/);
  const [url] = /http:\/\/127.0.0.1:\d+\/\?token=\S{32}/.exec(String(line));
  expect(await (await fetch(url)).text()).toBe(readFileSync(join(ROOT, 'dist/renderer/index.html'), 'utf8'));
  const commands = [child.pid, ...descendantsOf(child.pid)].map((pid) => readFileSync(`/proc/${pid}/cmdline`, 'utf8'));
  expect(commands.join()).toContain('--max-semi-space-size=4');
  child.kill('SIGKILL');
  await expect
    .poll(
      () =>
        fetch(url).then(
          () => 'up',
          () => 'down',
        ),
      { timeout: 5000 },
    )
    .toBe('down');
});
