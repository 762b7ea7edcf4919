import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { enterStation, openPage } from '../support/browser.ts';
import { lacks, dataFolder, serve } from '../support/programs.ts';

test.skipIf(lacks('chromium'))(
  'a newcomer double-clicks a CQ on the practice band and finds the contact in the log',
  async () => {
    using folder = dataFolder();
    await using server = await serve(['--data-dir', folder.path, '--seed', 3]);
    await using browser = await openPage(server.url);
    const { page } = browser;
    await enterStation(page);

    const cqs = page.getByRole('listbox', { name: 'Band Activity' }).locator('.is-cq');
    await cqs.nth(1).waitFor({ timeout: 45_000 });
    await cqs.first().dblclick();
    await expect.poll(() => page.getByLabel('DX call').inputValue()).not.toBe('');
    const call = await page.getByLabel('DX call').inputValue();

    // Neither a reload nor another screen may disturb the QSO.
    await page.getByText('PRACTICE TX').waitFor({ timeout: 45_000 });
    await page.reload();
    await page.getByRole('link', { name: 'Log' }).click();
    await page.getByRole('cell', { name: call, exact: true }).waitFor({ timeout: 200_000 });

    const database = new Sqlite(folder.file('sparks.sqlite'), { readonly: true });
    expect(database.prepare('SELECT call, my_call, mode FROM practice_qsos').all()).toEqual([
      { call, my_call: 'K1ABC', mode: 'FT8' },
    ]);
    expect(database.prepare('SELECT * FROM qsos').all()).toEqual([]);
    database.close();
    expect(browser.errors).toEqual([]);
  },
);
