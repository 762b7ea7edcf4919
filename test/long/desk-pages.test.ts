// The log, map, history and settings screens in Chromium.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { formatWav } from '../../src-main/audio/wav.ts';
import { openPage } from '../support/browser.ts';
import { inventLog } from '../support/logs.ts';
import { dataFolder, lacks, serve } from '../support/programs.ts';
import { slotOf } from '../support/signals.ts';

const poll = (read) => expect.poll(read, { timeout: 10_000 });

async function openSparks(hash, settings = {}) {
  const stack = new AsyncDisposableStack();
  const folder = stack.use(dataFolder({ myCall: 'K1ABC', myGrid: 'FN42', isGuideDone: true, ...settings }));
  const server = stack.use(await serve(['--data-dir', folder.path]));
  const { page, errors } = stack.use(await openPage(`${server.url}#${hash}`));
  const press = (name) => page.getByRole('button', { name, exact: typeof name === 'string' }).click();
  return Object.assign(stack, { page, errors, press });
}

describe.skipIf(lacks('chromium'))('in the browser', () => {
  test('a log is imported, scrolled, searched, edited, deleted, brought back, exported and mapped', async () => {
    await using sparks = await openSparks('log');
    const { page, press } = sparks;
    const count = () => page.getByRole('main').getByRole('status').textContent();
    await page.locator('input[type=file]').setInputFiles({
      name: 'old.adi',
      mimeType: 'text/plain',
      buffer: Buffer.from(`${inventLog(3000)}<NAME:1>X<EOR>`),
    });
    await page.getByText('3000 added, 0 duplicates, 1 refused').waitFor();
    await page.getByText('it has no call').waitFor();
    await press('Close');
    await page.locator('.qso-table').evaluate((table) => table.scrollTo(0, table.scrollHeight));
    await page.getByRole('cell', { name: '2015-01-01 00:00' }).waitFor();

    await press('Add');
    await page.getByLabel('Call or MMSI').fill('2350');
    await page.getByLabel('Frequency, kHz').fill('8297,0');
    await page.getByLabel('Mode', { exact: true }).last().fill('usb');
    await press('Save');
    await page.getByText(/MMSI has 9 digits/).waitFor();
    await page.getByLabel('Call or MMSI').fill('235012345');
    await page.keyboard.press('Enter');
    await page.getByLabel('Search').fill('23501');
    await page.getByRole('cell', { name: '8297.0' }).dblclick();
    await page.getByLabel('Name').fill('Morning Star');
    await press('Save');
    await page.getByRole('row', { name: /235012345.*USB.*Morning Star/ }).waitFor();

    await page.getByLabel('Search').fill('');
    await poll(count).toBe('3,001 contacts');
    await page.getByLabel('Select all').click();
    await press('Delete 3,001');
    await poll(count).toBe('0 contacts');
    await press(/Undo deleting 3,001/);
    await poll(count).toBe('3,001 contacts');
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('link', { name: 'ADIF' }).click(),
    ]);
    expect(readFileSync(await download.path(), 'utf8').match(/<EOR>/g)).toHaveLength(3001);

    await page.getByRole('link', { name: 'Map' }).click();
    await press('Log');
    await poll(() => page.locator('.grid-worked').getAttribute('d')).toMatch(/^M/);
    await page.getByRole('row', { name: /^All \d+ ?\/\d\d/ }).waitFor();
    expect(sparks.errors).toEqual([]);
  });

  test('decodes show their country, are filtered, reach the map and the history, and a wanted call sounds', async () => {
    await using sparks = await openSparks('operate', { wantedCalls: '*', mode: 'ft4' });
    const { page } = sparks;
    await page.evaluate(() => (OscillatorNode.prototype.start = () => document.body.classList.add('has-sounded')));
    await page.evaluate(() => (OscillatorNode.prototype.stop = () => {}));
    await page.locator('.has-sounded').waitFor();
    await page.getByRole('link', { name: 'Settings' }).click();
    await sparks.press('FT8 and FT4');
    await page.getByLabel('Wanted calls').fill('');
    await page.getByRole('link', { name: 'Operate' }).click();
    await page.getByRole('button', { name: 'Monitor' }).click();
    await sparks.press('Erase');

    const buffer = formatWav(
      slotOf('ft4', [
        { text: 'CQ TF3XYZ HP94', hz: 700, snr: -5 },
        { text: 'G4ABC OY1XYZ -10', hz: 2100, snr: -5 },
      ]),
      12_000,
    );
    await page.locator('input[type=file]').setInputFiles({ name: 'a.wav', mimeType: 'audio/wav', buffer });
    const lines = page.getByRole('listbox', { name: 'Band Activity' }).getByRole('option').filter({ hasText: 'XYZ' });
    await poll(() => lines.allTextContents()).toEqual([
      expect.stringMatching(/DXCCIcelandEU 40$/),
      expect.stringMatching(/Faroe Islands/),
    ]);
    await page.getByLabel('Show', { exact: true }).selectOption('cq');
    await poll(() => lines.count()).toBe(1);
    await page.getByRole('link', { name: 'Map' }).click();
    await page.locator('.heard', { hasText: 'OY1XYZ' }).waitFor();
    await page.getByRole('link', { name: 'History' }).click();
    await poll(
      async () => (
        await page.getByLabel('Search').fill(''),
        await page.getByLabel('Search').fill('tf3xyz'),
        page.getByRole('cell', { name: 'CQ TF3XYZ HP94' }).count()
      ),
    ).toBe(1);
    expect(sparks.errors).toEqual([]);
  });

  test('shortcuts, the table of frequencies and profiles', async () => {
    await using sparks = await openSparks('operate');
    const { page, press } = sparks;
    const value = (label) => page.getByLabel(label, { exact: true }).inputValue();
    await page.getByLabel('Tx 6 message').waitFor();
    await page.keyboard.press('Shift+F12');
    await poll(() => value('Tx frequency, Hz')).toBe('1560');
    await page.keyboard.press('Alt+t');
    await page.getByText('PRACTICE TX').waitFor();
    await page.keyboard.press('Alt+h');
    await page.getByText('PRACTICE TX').waitFor({ state: 'detached' });
    await page.keyboard.press('F3');
    await page.getByRole('dialog', { name: 'Keyboard shortcuts' }).getByText('Alt+Q').waitFor();
    await press('Close');

    await page.keyboard.press('F2');
    await page.getByLabel('New profile').fill('Boat');
    await page.keyboard.press('Enter');
    await page.getByRole('button', { name: 'Delete Default' }).waitFor();
    await press('Frequencies');
    await press('Remove 7074.0');
    await page.getByRole('link', { name: 'Operate' }).click();
    await page.getByLabel('Band', { exact: true }).selectOption('40m');
    await poll(() => value('Dial, kHz')).toBe('7056.0');
    await page.keyboard.press('F2');
    await press('Station');
    await page.getByLabel('In use').selectOption('Default');
    await page.getByRole('link', { name: 'Operate' }).click();
    await poll(() => value('Dial, kHz')).toBe('14074.0');
    expect(sparks.errors).toEqual([]);
  });
});
