import { once } from 'node:events';
import { createServer } from 'node:http';
import { describe, expect, test } from 'vitest';
import { practiceWeather } from '../../src-main/mail/weather/practice.ts';
import { barbPath } from '../../src-renderer/mail/weather/barb.ts';
import { isobarsOf } from '../../src-renderer/mail/weather/isobars.ts';
import { deliver, drawPicture, MASTER, openMail } from '../support/mail-page.ts';
import { lacks } from '../support/programs.ts';

const poll = (read) => expect.poll(read, { timeout: 20_000 });
const ANNA = { name: 'Anna Sjöberg', address: 'anna@example.org' };
const DOT = 'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8DwHwAFBQIAX8jx0gAAAABJRU5ErkJggg==';

async function downloaded(page, link) {
  const [download] = await Promise.all([page.waitForEvent('download'), link.click()]);
  return [download.suggestedFilename(), (await (await download.createReadStream()).toArray()).join('')];
}

const hostileHtml = (to) => `<html><head>
  <meta http-equiv="refresh" content="0;url=${to}/refresh"><base href="${to}/">
  <link rel="stylesheet" href="${to}/sheet"><link rel="preconnect" href="${to}"><link rel="prefetch" href="${to}/prefetch">
  <style>@import url(${to}/import); @font-face { font-family: x; src: url(${to}/font) }
    h1 { color: rgb(1, 2, 3); font-family: x; background: url(${to}/css) }</style>
  <script>top.wasRun = true; fetch('${to}/script')</script><script src="${to}/source"></script></head>
  <body background="${to}/body" onload="top.wasRun = true">
  <h1 onclick="top.wasRun = true">Offer</h1><p style="background: image-set('${to}/inline' 1x)">Text</p>
  <a href="${to}/link" ping="${to}/ping" target="_top">Link</a> <a href="javascript:top.wasRun = true">Script</a>
  <form action="${to}/form"><input type="image" src="${to}/input"><button>Submit</button></form>
  <img alt="Own" src="cid:dot"><img src="${to}/image" srcset="${to}/set 2x" onerror="top.wasRun = true"><img src="relative">
  <iframe src="${to}/frame"></iframe><object data="${to}/object"></object><video poster="${to}/poster" src="${to}/video"></video>
  <svg onload="top.wasRun = true"><image href="${to}/svg"/></svg></body></html>`;

const hostileMail = (to) => `From: a@example.org
Subject: Hostile
Content-Type: multipart/related; boundary=b

--b
Content-Type: text/html

${hostileHtml(to)}
--b
Content-Type: image/png
Content-ID: <dot>
Content-Transfer-Encoding: base64

${DOT}
--b--
`;

describe.skipIf(lacks('chromium'))('the Mail screen', () => {
  test('reads, finds and files mail; runs and loads nothing of its HTML; draws its weather', async () => {
    let connections = 0;
    await using listener = createServer((_request, response) => response.end());
    listener.on('connection', () => connections++);
    await once(listener.listen(0, '127.0.0.1'), 'listening');
    const origin = `http://127.0.0.1:${(listener.address() as { port: number }).port}`;
    await using mail = await openMail({}, async (room) => {
      const weather = practiceWeather('send gfs:30S,10S,170E,170W|2,2|0,12,24|PRMSL,WIND\n', Date.UTC(2100, 0));
      await deliver(room, { from: ANNA, subject: 'Wind', ...weather });
      await deliver(room, hostileMail(origin));
      const head = { from: ANNA, to: [MASTER], subject: 'Charts', dateMs: 0, preview: '' };
      room.mails.addOffer({ accountId: 1, isPractice: false, words: '', head }, 300_000, 'COAST', 'ab');
      const attachments = [{ name: 'списък.txt', type: 'text/plain', content: Buffer.from('rope') }];
      await deliver(room, { from: ANNA, subject: 'رحلة سعيدة', text: 'Café at noon', attachments });
    });
    const { page, press, box, goTo } = mail;
    const subjects = () => page.locator('.mail-row .subject').allTextContents();
    const link = (name) => page.getByRole('link', { name });

    await page.getByRole('button', { name: 'Inbox 4' }).waitFor();
    await page.keyboard.press('ArrowDown');
    await page.getByRole('button', { name: 'Inbox 3' }).waitFor();
    expect(await downloaded(page, link('списък.txt'))).toEqual(['списък.txt', 'rope']);
    expect((await downloaded(page, link('Save as .eml')))[1]).toMatch(/^From: .*anna@example.org/m);
    await page.keyboard.press('u');
    await page.getByRole('button', { name: 'Inbox 4' }).waitFor();
    await page.keyboard.press('Delete');
    await page.getByText('waits ashore: 300 kB, about 20 min on air').waitFor();
    await press('Decline');
    await page.getByText(/will be told to drop it/).waitFor();
    await box('Search').fill('cafe sjoberg');
    await poll(subjects).toEqual(['رحلة سعيدة']);
    await page.locator('.mail-row', { hasText: 'Trash' }).click();
    await press('Restore');
    await goTo('Inbox');
    await poll(subjects).toEqual(['رحلة سعيدة', 'Charts', 'Hostile', 'Wind']);

    await page.getByText('Wind', { exact: true }).click();
    await press('Show on the map');
    await page.getByText(/not for navigation/).waitFor();
    const barbs = () => page.locator('.barb title').allTextContents();
    await poll(async () => (await barbs()).join()).toMatch(/170°00.00'E.*170°00.00'W/s);
    const first = await barbs();
    expect(await page.locator('.isobar').count()).toBeGreaterThan(0);
    await box('Time').press('End');
    await page.getByText('2100-01-02 00:00 UTC').waitFor();
    expect(await barbs()).not.toEqual(first);
    expect(mail.errors).toEqual([]);

    await goTo('Inbox');
    await page.getByText('Hostile').click();
    const frame = page.frameLocator('iframe');
    for (const text of ['Link', 'Script', 'Submit', 'Offer']) await frame.getByText(text).first().click();
    expect(await frame.getByText('Offer').evaluate((h1) => getComputedStyle(h1).color)).toBe('rgb(1, 2, 3)');
    expect(await frame.getByAltText('Own').evaluate((image) => image.naturalWidth)).toBe(1);
    await page.evaluate(() => addEventListener('keydown', ({ key }) => (document.body.dataset.key = key)));
    await page.keyboard.press('Escape');
    expect(await page.evaluate('[window.wasRun, document.body.dataset.key]')).toEqual([undefined, 'Escape']);
    expect([connections, page.url()]).toEqual([0, `${mail.server.url}#mail`]);

    // Unguarded, the same HTML does reach the listener.
    await page.goto(origin);
    const unguarded = page.waitForResponse(`${origin}/sheet`);
    await page.setContent(hostileHtml(origin), { waitUntil: 'commit' });
    await unguarded;
    expect(connections).toBeGreaterThan(0);
  });

  test('keeps drafts, takes mail back, and serves the directory, the alert, the crew and weather requests', async () => {
    await using mail = await openMail({ alertRecipients: 'office@example.org' }, async (room) => {
      room.accounts.saveContact(1, ANNA);
      const id = await room.post(1, { raw: Buffer.from('To: bo@example.org\nSubject: In doubt\n\nHello') });
      room.parcels.claim(room.parcels.ofMail(id)[0].id, 'K2COAST');
    });
    const { page, press, box, goTo } = mail;
    const see = (text) => page.getByText(text).first().waitFor();
    await page.setViewportSize({ width: 820, height: 700 });

    await goTo('Outbox');
    await page.getByText('In doubt').click();
    await press('Take back');
    await see(/K2COAST may have that mail already/);
    await press('Take it back');
    await press('Discard');

    await goTo('Coast stations');
    await press('Add a coast station');
    await box('Call sign').fill('k1coast');
    await box("The ship's key").fill('ab'.repeat(32));
    await press('Add a channel');
    await box('Dial, kHz').fill('8420,5');
    await press('Save');
    await see(/by its SELCAL/);
    await box('SELCAL').fill('002320001');
    await press('Save');
    await page.getByRole('row', { name: /8420.5 simplex OFDM \d+ %/ }).waitFor();

    await press('Write');
    await press('Close');
    await press('Write');
    await box('To').fill('sjo');
    await page.keyboard.press('Enter');
    await box('Text').fill('Typed just before the reload');
    await page.reload();
    expect([await box('To').inputValue(), await box('Text').inputValue()]).toEqual([
      'Anna Sjöberg <anna@example.org>, ',
      'Typed just before the reload',
    ]);
    const dataTransfer = await page.evaluateHandle(
      (base64) => {
        const transfer = new DataTransfer();
        const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
        transfer.items.add(new File([bytes], 'sunset.png', { type: 'image/png' }));
        return transfer;
      },
      await drawPicture(page, 600, 400),
    );
    await box('Text').dispatchEvent('drop', { dataTransfer });
    await press(/^320 px.*−\d+ %/);
    await see('sunset.jpg');
    await box('Subject').fill('Evening');
    await goTo('Drafts');
    await page.getByRole('button', { name: 'Drafts 1' }).waitFor();
    await page.getByRole('button', { name: /Evening/ }).click();
    await see(/on air in OFDM/);
    expect(await page.getByRole('main').evaluate((main) => main.scrollWidth - main.clientWidth)).toBe(0);
    await box('Text').press('Control+Enter');
    await page.getByRole('button', { name: 'Outbox 1' }).waitFor();
    await page.getByRole('button', { name: /Evening/ }).click();
    await press('Take back');
    await poll(() => box('Attachments').last().textContent()).toMatch(/^sunset.jpg/);
    await press('Discard');

    await goTo('Security alert');
    await see(/not a type-approved/);
    await press('Send the alert');
    await page.keyboard.press('Enter');
    await press('Send a test');
    await press('Send the test now');
    await goTo('Outbox');
    await poll(() => page.locator('.subject').allTextContents()).toEqual([expect.stringMatching(/^TEST of the/)]);

    await goTo('Accounts');
    const setPassword = async () => {
      for (const label of ['Password', 'Password again']) await box(label).fill('anchor');
      await press('Save');
      await page.getByRole('dialog').waitFor({ state: 'detached' });
    };
    await press('Add an account');
    await box('Account').fill('cook');
    await setPassword();
    await press("Set the master's password");
    await setPassword();
    await page.getByRole('row', { name: /cook@ship.local 0 bytes/ }).waitFor();
    await press('Sign out');
    await box('Account').fill('cook');
    await box('Password').fill('anchor');
    await press('Sign in');
    await see(/No mail yet/);
    await page.reload();
    await goTo('Outbox');
    await see(/Nothing is waiting to go/);

    await goTo('Weather');
    await box('West').fill('170 E');
    await box('East').fill('-170');
    await press('Send the request');
    await goTo('Outbox');
    await see('send gfs:36N,50N,170E,170W|1,1|0,12..72');
    expect(mail.errors).toEqual([]);

    await press('Write');
    mail.server.kill();
    await see(/out of reach/);
    await box('Text').fill('Not lost');
    await press('Close');
    await see(/The draft is not saved/);
    expect(await box('Text').inputValue()).toBe('Not lost');
  });
});

describe('the weather chart', () => {
  const grid = { north: 10, west: 179, rowStepDeg: 2, columnStepDeg: 2, rows: 2, columns: 2 };

  test('puts an isobar where the pressure is, across the date line, and none beside a missing value', () => {
    expect(isobarsOf(grid, [999, 1003, 999, 1003], 4)).toEqual([
      {
        hpa: 1000,
        pieces: [
          [
            [179.5, 10],
            [179.5, 8],
          ],
        ],
      },
    ]);
    expect(isobarsOf(grid, [999, 1003, null, 1003], 4)).toEqual([]);
  });

  test('cuts off the low corners of a saddle whose middle is high', () => {
    expect(isobarsOf(grid, [1003, 999, 999, 1003], 4)[0].pieces).toEqual([
      [
        [180.5, 10],
        [181, 9.5],
      ],
      [
        [179.5, 8],
        [179, 8.5],
      ],
    ]);
  });

  test('gives 65 knots a pennant, a feather and a half, on the other side in the south', () => {
    expect(barbPath(64, false)).toBe('M0,0V-26M0,-26h10L0,-20zM0,-18l10,-4M0,-14l5,-2');
    expect(barbPath(10, true)).toBe('M0,0V-26M0,-26l-10,-4');
  });
});
