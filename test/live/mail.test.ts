// Real processes, real time, and the practice band's simulated radio link.
import { expect, test } from 'vitest';
import { drawPicture, openMail } from '../support/mail-page.ts';
import { lacks } from '../support/programs.ts';

test.skipIf(lacks('chromium'))(
  "in Chromium, a mail with a picture crosses the practice band, and the coast station's answer is read",
  async () => {
    await using mail = await openMail({ practiceSnrDb: 30, practiceChannel: 'good' });
    const { page, press, box, goTo } = mail;
    await press('Write');
    await box('To').fill('anna@example.org');
    await box('Subject').fill('Закат at sea');
    await box('Text').fill('All well on board.');
    const buffer = Buffer.from(await drawPicture(page, 1200, 800), 'base64');
    await page.locator('input[type=file]').setInputFiles({ name: 'sunset.png', mimeType: 'image/png', buffer });
    await press(/^320 px/);
    await box('Size and air time')
      .getByText(/^about \d\d s on air/)
      .waitFor();
    await press('Send as practice');

    page.setDefaultTimeout(120_000);
    const row = page.locator('.mail-row');
    await page.getByText('PRACTICE TX').waitFor();
    // The whole of so short a mail is with the modem at once, and that is not yet progress.
    expect(await row.getByRole('progressbar', { name: 'Sending' }).evaluate((bar) => bar.position)).toBeLessThan(1);
    await page.getByRole('button', { name: 'Sent 1' }).waitFor();
    await goTo('Inbox');
    await row.filter({ hasText: 'Re: Закат at sea' }).click();
    const answer = page.getByRole('article');
    await answer.getByText(/anna@example.org has crossed the simulated radio link/).waitFor();
    expect(await answer.textContent()).toMatch(/Practice.*Practice Radio.*sunset\.jpg, [\d.]+ kB/s);
    await page.getByText('1 sent, 1 received').waitFor();
    expect(mail.errors).toEqual([]);
  },
);
