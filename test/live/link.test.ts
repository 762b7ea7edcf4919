// Real processes, real time, naudiodon.
import { describe, expect, test } from 'vitest';
import { Random } from '../../src-main/dsp/random.ts';
import { enterStation, openPage } from '../support/browser.ts';
import { cabledStations } from '../support/cabled-stations.ts';
import { randomBytes } from '../support/links.ts';
import { dataFolder, jsonLines, lacks, serve, sparks } from '../support/programs.ts';
import { pulseEnvironment, startPulse } from '../support/pulse-audio.ts';

const poll = (read, seconds) => expect.poll(read, { timeout: 1000 * seconds, interval: 200 });

describe.skipIf(lacks('pulseaudio'))('two stations on a private PulseAudio', () => {
  test.each([
    ['ofdm', '002320001', 5000],
    ['ofdm-short', '002320001', 2000],
    ['pactor3', 'W9XYZ', 2000],
  ])('move a file each way in %s', async (linkMode, to, length) => {
    await using stations = await cabledStations({ linkMode });
    const { ship, coast } = stations;
    const [up, down] = [1, 2].map((seed) => Buffer.from(randomBytes(length, new Random(seed))));
    await coast.do('linkListen', { isOn: true });
    await ship.do('linkCall', { to });
    await poll(() => [ship.state.link, coast.state.link], 40).toMatchObject([{ phase: 'linked' }, { phase: 'linked' }]);
    expect(await ship.do('listLinks', { limit: 1 })).toMatchObject([{ mode: linkMode, peer: to }]);
    await Promise.all([ship.sendFile('up.bin', up), coast.sendFile('down.bin', down)]);
    await poll(async () => (await coast.receivedFile())?.equals(up), 100).toBe(true);
    await poll(async () => (await ship.receivedFile())?.equals(down), 100).toBe(true);
    await poll(() => coast.state.link.transfers, 30).toEqual([]);
    await ship.do('linkEnd');
    await poll(() => [ship.state.link, coast.state.link], 60).toMatchObject([
      { phase: 'off', failure: null },
      { phase: 'listening', failure: null },
    ]);
  });
});

test.skipIf(lacks('pulseaudio'))('sparks doctor times a cable, and finds that there is none', async () => {
  using home = dataFolder();
  await using stack = new AsyncDisposableStack();
  stack.use(await startPulse(home));
  const audio = (outputDevice, ...flags) => {
    using folder = dataFolder({ inputDevice: 'a_in', outputDevice });
    const { stdout } = sparks(['doctor', '--json', '--data-dir', folder.path, ...flags], {
      env: pulseEnvironment(home),
    });
    return jsonLines(stdout)
      .filter(({ part }) => part === 'audio')
      .map(({ verdict, text }) => `${verdict}: ${text}`)
      .join('\n');
  };
  // It hears its own output, so a level of -100 dB also shows that nothing was played.
  expect(audio('a_out')).toMatch(/silent, at -100 dB.*\n.*turnaround is \d+ ms, by the card's own figures/);
  expect(audio('a_out', '--loopback', '--unplugged')).toMatch(/turnaround is \d+ ms, measured/);
  expect(audio('b_out', '--loopback', '--unplugged')).toMatch(/fault: No sweep came back/);
  expect(audio('gone')).toMatch(/fault: The sound output "gone" is lost/);
});

test.skipIf(lacks('chromium'))(
  'in Chromium, a newcomer calls the practice coast station and saves its forecast',
  async () => {
    using folder = dataFolder({ practiceSnrDb: 30, practiceChannel: 'good' });
    await using server = await serve(['--data-dir', folder.path, '--seed', 1]);
    await using browser = await openPage(`${server.url}#link`);
    const { page } = browser;
    const press = (name) => page.getByRole('button', { name, exact: true }).click();
    page.setDefaultTimeout(90_000);
    await enterStation(page);
    await page.getByRole('link', { name: 'Link' }).click();
    await press('Call');
    await page.getByText(/enter your own SELCAL/).waitFor();
    await page.getByLabel('My SELCAL').fill('235012345');
    await press('Call');
    await page.getByText(/^Hello 235012345/).waitFor();
    await page.getByLabel('Message').fill('WX');
    await page.keyboard.press('Enter');
    await page.getByText(/Receiving forecast.txt/).waitFor();
    expect(await page.locator('.carriers div').count()).toBe(32);
    await page.reload();
    const [download] = await Promise.all([
      page.waitForEvent('download', { timeout: 90_000 }),
      page.getByRole('link', { name: 'Save' }).click(),
    ]);
    expect([download.suggestedFilename(), (await (await download.createReadStream()).toArray()).join('')]).toEqual([
      'forecast.txt',
      expect.stringMatching(/^PRACTICE/),
    ]);
    await press('Disconnect');
    await page.getByText(/^Ended after/).waitFor();
    expect(browser.errors).toEqual([]);
  },
);
