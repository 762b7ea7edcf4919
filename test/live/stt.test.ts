// The STT screen in Chromium, against the practice repeater.
import { expect, test } from 'vitest';
import { openPage } from '../support/browser.ts';
import { dataFolder, lacks, serve } from '../support/programs.ts';

test.skipIf(lacks('chromium'))('the screen shows the repeater and its users, and keeps what was said', async () => {
  using folder = dataFolder({ myCall: 'K1ABC', myGrid: 'FN42', isGuideDone: true, sttSpeed: 'fast' });
  await using server = await serve(['--data-dir', folder.path]);
  await using browser = await openPage(`${server.url}#stt`);
  const { page, errors } = browser;
  await page.getByRole('button', { name: 'Listen' }).click();
  await page.getByLabel('Plot of strength').waitFor();
  await page.getByLabel('Map of the stations').getByText('Q1CAR').waitFor();
  expect(await page.getByLabel('Talking').textContent()).toMatch(/^Q\w+ to \w+ via Q0RPT$/);

  const message = page.getByLabel('Message', { exact: true });
  await page.getByRole('button', { name: 'Write to' }).click();
  await message.fill('Grüße');
  await message.press('Enter');
  await page.getByText(/only the letters, digits and signs of ASCII/).waitFor();
  expect(await message.inputValue()).toBe('Grüße');
  await message.fill('Hello');
  await message.press('Enter');
  await page.getByText('STT message from Q0RPT: Message received').waitFor();
  await page.reload();
  await page.getByLabel('Sent', { exact: true }).waitFor();
  expect(await page.locator('.entry.is-tx').textContent()).toMatch(/^K1ABC to Q0RPT.*Hello$/);
  expect(errors).toEqual([]);
});
