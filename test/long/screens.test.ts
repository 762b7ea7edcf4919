// Every screen in Chromium: axe-core's findings, and whether it fits.
import axe from 'axe-core';
import { describe, expect, test } from 'vitest';
import { openPage } from '../support/browser.ts';
import { connect } from '../support/client.ts';
import { dataFolder, lacks, serve } from '../support/programs.ts';
import { folderOfRelease, RELEASES } from '../support/releases.ts';

const DESKTOP = { width: 1280, height: 720 };
const TABLET = { width: 820, height: 1180 };

/** Shows each screen, and each page that it has. */
async function* views(page) {
  for (const link of await page.getByRole('navigation', { name: 'Screens' }).getByRole('link').all()) {
    const screen = await link.getAttribute('title');
    await link.click();
    await link.and(page.locator('[aria-current]')).waitFor();
    await page.locator('main').waitFor();
    if (screen === 'Mail') await page.locator('.places').waitFor();
    const pages = await page.locator('.places button:not(.primary), .settings > .segments button').all();
    if (pages.length === 0) yield screen;
    for (const button of pages) {
      const name = await button.textContent();
      if (/sign|switch/i.test(name)) continue;
      await button.click();
      yield `${screen}, ${name.trim()}`;
    }
  }
}

async function faultsOf(page) {
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ['violations'], iframes: false }));
  const overflow = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
  return [
    ...violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) =>
        nodes.slice(0, 3).map(({ target, any }) => `${id} ${target} ${any[0]?.message ?? ''}`),
      ),
    ...(overflow > 0 ? [`${overflow} px too wide`] : []),
  ];
}

describe.skipIf(lacks('chromium'))('every screen fits, and has no serious finding from axe-core', () => {
  test.each([
    { isFull: false, settings: { theme: 'dark' }, viewport: TABLET },
    { isFull: true, settings: { theme: 'light' }, viewport: DESKTOP },
    { isFull: true, settings: { isNight: true }, viewport: TABLET },
  ])('%j', async ({ isFull, settings, viewport }) => {
    using folder = isFull ? folderOfRelease(RELEASES.at(-1)) : dataFolder();
    await using server = await serve(['--data-dir', folder.path, '--seed', 1]);
    using client = await connect(server.url);
    await client.do('monitor', { isOn: false });
    await client.do('changeSettings', { settings: { ...settings, isGuideDone: true, showsAllScreens: true } });
    await using browser = await openPage(server.url, { viewport });
    const { page, errors } = browser;
    await page.getByRole('navigation', { name: 'Screens' }).waitFor();
    await page.evaluate(axe.source);
    const [seen, faults] = [[], []];
    for await (const view of views(page)) {
      // For its answers from the station.
      await page.waitForTimeout(200);
      seen.push(view);
      faults.push(...(await faultsOf(page)).map((fault) => `${view}: ${fault}`));
      if (process.env.SPARKS_PICTURES)
        await page.screenshot({
          path: `${process.env.SPARKS_PICTURES}/${isFull ? 'full' : 'empty'}-${settings.theme ?? 'night'}-${view.replaceAll(/\W+/g, '-')}.png`,
        });
    }
    expect(seen).toEqual(expect.arrayContaining(['Operate', 'Watch', 'Mail, Weather', 'Settings, Frequencies']));
    expect([...faults, ...errors]).toEqual([]);
  });
});
