// The ALE screen in Chromium, against the practice band, with the controller in its thread.
import { expect, test } from 'vitest';
import { openPage } from '../support/browser.ts';
import { dataFolder, lacks, serve } from '../support/programs.ts';

test.skipIf(lacks('chromium'))('one press shows a station, and a message to it is answered and kept', async () => {
  using folder = dataFolder({ myCall: 'K1ABC', myGrid: 'FN42', isGuideDone: true, aleOnlyChannels: true });
  await using server = await serve(['--data-dir', folder.path]);
  await using browser = await openPage(`${server.url}#ale`);
  const { page, errors } = browser;
  await page.getByRole('button', { name: 'Scan', exact: true }).click();
  await page.getByText('With key 2, 307 calls 42.').waitFor();
  await page.getByLabel('Record').fill('0x16 0x2f zz 0xff');
  await page.getByText(/"zz", which is no hexadecimal byte/).waitFor();

  await page.getByRole('button', { name: /^Q1BAY .*(now|ago)$/ }).click();
  const message = page.getByLabel('Message', { exact: true });
  await message.fill('Grüße');
  await message.press('Enter');
  await page.getByText(/AMD cannot carry "ü"/).waitFor();
  await message.fill('<b>hi</b>');
  await message.press('Enter');
  await page.getByText('ROGER. I AM 80 MILES AWAY').waitFor({ timeout: 50_000 });
  await page.reload();
  await page.getByText('Answered', { exact: true }).waitFor();
  expect(await page.locator('.entry.is-tx').textContent()).toContain('<B>HI</B>');
  expect(errors).toEqual([]);
});
