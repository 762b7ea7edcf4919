import { describe, expect, test } from 'vitest';
import { formatWav } from '../../src-main/audio/wav.ts';
import { enterStation, openPage } from '../support/browser.ts';
import { connect } from '../support/client.ts';
import { lacks, dataFolder, serve } from '../support/programs.ts';
import { slotOf } from '../support/signals.ts';

const SIGNALS = [
  { text: 'CQ G4ABC IO91', hz: 700, snr: -10 },
  { text: 'K1ABC W9XYZ -10', hz: 2100, snr: -5 },
];
const buffer = formatWav(slotOf('ft8', SIGNALS), 12_000);
const poll = (read) => expect.poll(read, { timeout: 10_000 });

async function openSparks(options) {
  const stack = new AsyncDisposableStack();
  const folder = stack.use(dataFolder());
  const server = stack.use(await serve(['--data-dir', folder.path]));
  const { page, errors } = stack.use(await openPage(server.url, options));
  return Object.assign(stack, { page, errors, server });
}

describe.skipIf(lacks('chromium'))('the page', () => {
  test('guides a newcomer, and says what is wrong with a call', async () => {
    await using sparks = await openSparks();
    const { page } = sparks;
    await page.getByLabel('My call').fill('hello');
    await page.keyboard.press('Enter');
    await page
      .getByRole('alert')
      .getByText(/not a call sign/)
      .waitFor();
    await page.getByLabel('My call').fill('k1abc');
    await page.getByRole('button', { name: 'Connect a radio' }).click();
    await page.getByRole('button', { name: 'Next' }).click();
    await page.getByLabel('Radio control').selectOption('tbus');
    await page.getByLabel('Serial port').waitFor();
    await page.getByRole('button', { name: 'Next' }).click();
    expect(await page.getByRole('button', { name: 'Test PTT' }).isDisabled()).toBe(true);
    await page.getByRole('button', { name: 'Done' }).click();
    await poll(() => page.getByLabel('Tx 6 message').inputValue()).toBe('CQ K1ABC');
    expect(await page.getByRole('banner').textContent()).toMatch(/Practice band/);
    expect(sparks.errors).toEqual([]);
  });

  test('takes a mariner to the mail, and offers each service its own screens, settings and keys', async () => {
    await using sparks = await openSparks();
    const { page, server } = sparks;
    const press = (name) => page.getByRole('button', { name, exact: true }).click();
    const screens = async () =>
      (await page.getByRole('navigation', { name: 'Screens' }).getByRole('link').allInnerTexts()).join();
    await poll(screens).toMatch(/^Operate,.*STT,.*Map,History/);
    await press('A mariner');
    await page.getByLabel("Ship's call sign").fill('mabc7');
    await page.getByLabel('MMSI').fill('235012345');
    for (const name of ['Connect a radio', 'Next', 'Next', 'Next', 'Next', 'Done']) await press(name);
    await page.getByRole('button', { name: 'Security alert' }).waitFor();
    expect(await page.getByRole('banner').getByRole('heading').textContent()).toBe('MABC7');
    expect(await screens()).not.toMatch(/Operate|STT|Map|History/);

    // Alt+T would key the radio, and Ctrl+Shift+F12 retune it.
    for (const key of ['Alt+t', 'Control+Shift+F12', 'Alt+b']) await page.keyboard.press(key);
    await page.locator('[data-theme=night]').waitFor();
    using client = await connect(server.url);
    const { settings, state } = client.events[0].snapshot;
    expect([state.sending, settings.dialHz, settings.mySelcal]).toEqual([null, 8_297_000, '235012345']);

    await client.do('changeSettings', { settings: { myCall: 'K1ABC', linkMode: 'sitor-a' } });
    await page.getByRole('link', { name: 'Link' }).click();
    await page.getByLabel('Message', { exact: true }).fill('ETA 5°N');
    await page
      .getByRole('alert')
      .getByText(/cannot carry °/)
      .waitFor();

    await client.do('callCq');
    await poll(screens).toMatch(/Operate/);
    await client.do('halt');
    await poll(screens).not.toMatch(/Operate/);

    await page.keyboard.press('F2');
    const pages = () => page.getByRole('group', { name: 'Settings' }).getByRole('button').allTextContents();
    await poll(pages).not.toEqual([]);
    expect(await pages()).not.toContain('Frequencies');
    await page.getByLabel('settings of both services').click();
    await poll(screens).toMatch(/^Operate,.*STT,.*Map,History/);
    expect(await pages()).toContain('Frequencies');
    expect(sparks.errors).toEqual([]);
  });

  test('is worked by mouse and keyboard, and loses nothing on a reload', async () => {
    await using sparks = await openSparks();
    const { page } = sparks;
    await enterStation(page);
    const value = (label) => page.getByLabel(label, { exact: true }).inputValue();

    const waterfall = page.getByRole('slider', { name: /Rx frequency/ });
    const { width } = await waterfall.boundingBox();
    await waterfall.click({ position: { x: width / 3, y: 80 } });
    await waterfall.click({ position: { x: (2 * width) / 3, y: 80 }, modifiers: ['Shift'] });
    await poll(async () => [Number(await value('Rx frequency, Hz')), Number(await value('Tx frequency, Hz'))]).toEqual([
      expect.closeTo(1000, -1),
      expect.closeTo(2000, -1),
    ]);

    await page.getByLabel('Band', { exact: true }).selectOption('40m');
    await poll(() => value('Dial, kHz')).toBe('7074.0');
    await page.getByLabel('DX call').fill('g4abc');
    await page.keyboard.press('Tab');
    await poll(() => value('Tx 1 message')).toBe('G4ABC K1ABC FN42');
    await page.keyboard.type('io91\n');
    await page.getByText('5,194 km · 53°').waitFor();

    await page
      .locator('.band-activity input[type=file]')
      .setInputFiles({ name: 'a.wav', mimeType: 'audio/wav', buffer });
    await page.getByText('a.wav: 2 messages').waitFor();
    await page.reload();
    await page.locator('.line.is-cq', { hasText: 'CQ G4ABC IO91' }).first().waitFor();
    await page.getByRole('listbox', { name: 'Rx Frequency' }).locator('.is-to-me').waitFor();
    expect([await value('DX call'), await value('Dial, kHz')]).toEqual(['G4ABC', '7074.0']);

    await page.getByRole('listbox', { name: 'Rx Frequency' }).getByText('K1ABC W9XYZ -10').click();
    await page.keyboard.press('Enter');
    await page.getByText(/from a recording, so it cannot be answered/).waitFor();

    await page.getByRole('button', { name: 'FT4' }).click();
    await poll(() => value('Dial, kHz')).toBe('7047.5');
    expect(sparks.errors).toEqual([]);
  });

  test('takes a dropped file', async () => {
    await using sparks = await openSparks();
    const { page } = sparks;
    await enterStation(page);
    const dataTransfer = await page.evaluateHandle((base64) => {
      const transfer = new DataTransfer();
      transfer.items.add(
        new File([Uint8Array.from(atob(base64), (character) => character.charCodeAt(0))], 'dropped.wav'),
      );
      return transfer;
    }, buffer.toString('base64'));
    await page.getByRole('main').dispatchEvent('drop', { dataTransfer });
    expect(await page.locator('.toast').textContent()).toBe('dropped.wav: 2 messages');
  });

  test('halts on Esc from every screen, and says when the station is gone', async () => {
    await using sparks = await openSparks();
    const { page, server } = sparks;
    await enterStation(page);
    for (const name of ['Operate', 'Log', 'Map', 'History', 'Settings']) {
      await page.getByRole('link', { name: 'Operate' }).click();
      await page.getByRole('region', { name: 'QSO' }).getByRole('button', { name: 'Tune' }).click();
      await page.getByRole('link', { name, exact: true }).click();
      await page.getByText('PRACTICE TX').waitFor();
      await page.keyboard.press('Escape');
      await page.getByText('PRACTICE TX').waitFor({ state: 'detached' });
    }
    server.kill();
    expect(await page.getByRole('alert').textContent()).toMatch(/out of reach/);
  });

  test.each([
    [1280, 720],
    [1024, 768],
    [820, 1180],
  ])('fits %d × %d without scrolling', async (width, height) => {
    await using sparks = await openSparks({ viewport: { width, height } });
    await enterStation(sparks.page);
    const overflow = await sparks.page
      .getByRole('main')
      .evaluate((main) => [main.scrollWidth - main.clientWidth, main.scrollHeight - main.clientHeight]);
    expect(overflow).toEqual([0, 0]);
  });
});
