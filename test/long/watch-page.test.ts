// The Watch screen in Chromium, on a data folder in which some things have been heard already.
import { describe, expect, test } from 'vitest';
import { parseCall } from '../../src-main/modes/dsc/fields.ts';
import { openDatabase } from '../../src-main/store/database.ts';
import { WatchStore } from '../../src-main/store/watch.ts';
import { DAY_MS } from '../../src-shared/time.ts';
import { openPage } from '../support/browser.ts';
import { dataFolder, lacks, serve } from '../support/programs.ts';
import { DISTRESS, SEARCH } from '../support/watch.ts';

const poll = (read) => expect.poll(read, { timeout: 10_000 });
const MARKUP = '<img src=x onerror=alert(1)>';

function hearSomeThings(dataDir) {
  const database = openDatabase(dataDir);
  const store = new WatchStore(database);
  const heard = { source: 'practice', utcMs: Date.now() - DAY_MS, dialHz: 516_300 };
  for (const text of [`ZCZC QE13\nWEST 4 ${MARKUP}\nNNNN`, SEARCH, SEARCH])
    store.keepBroadcast({ text, to: null, snrDb: 5 }, heard, () => text === SEARCH);
  store.keepCall(parseCall(DISTRESS), 8, { ...heard, dialHz: 8_412_800 });
  for (let count = 0; count < 70; count++) store.note('watch', 'Watch begun', heard);
  database.close();
}

function countTones() {
  globalThis.tones = 0;
  globalThis.OscillatorNode = class extends OscillatorNode {
    start() {
      globalThis.tones++;
      super.start();
    }
  };
}

describe.skipIf(lacks('chromium'))('in the browser', () => {
  test('alarms stand until acknowledged, messages are read and filtered, the log prints, and a watch is begun and ended', async () => {
    using folder = dataFolder({ myCall: 'K1ABC', myGrid: 'FN42', isGuideDone: true });
    hearSomeThings(folder.path);
    await using server = await serve(['--data-dir', folder.path]);
    await using browser = await openPage(`${server.url}#history`);
    const { page, errors } = browser;
    const press = (name) =>
      page
        .getByRole('button', { name, exact: typeof name === 'string' })
        .first()
        .click();
    const go = (name) => page.getByRole('navigation').getByRole('link', { name }).click();
    const alarms = () => page.getByRole('region', { name: 'Alarms' }).getByRole('alert').allTextContents();

    await poll(alarms).toEqual([
      expect.stringContaining('PRACTICE: DISTRESS ALERT from 235099990'),
      expect.stringContaining('MAN OVERBOARD'),
    ]);
    await page.evaluate(countTones);
    await go('Watch');
    await page.getByText('never sends DSC').waitFor();
    await page.getByLabel('Chart of the positions').getByText("50°12'N 004°35'W").waitFor();
    await page.waitForFunction(() => globalThis.tones >= 2);
    await press('Acknowledge');
    await poll(alarms).toEqual([expect.stringContaining('MAN OVERBOARD')]);
    await press('Acknowledge');
    await poll(alarms).toEqual([]);

    await press(/QE13/);
    await page.getByRole('article').getByText(MARKUP).waitFor();
    await page.getByRole('button', { name: 'NAVTEX (1 unread)' }).waitFor();
    await press('Filters');
    expect(await page.getByLabel('Search and rescue').isDisabled()).toBe(true);
    await page.getByLabel('Weather forecast').click();
    await page.getByRole('button', { name: /QE13/ }).waitFor({ state: 'detached' });
    await press('Station P');
    await press('Close');

    await press('DSC calls');
    await page
      .getByRole('article')
      .getByText(/sinking, at 50°12'N/)
      .waitFor();
    await press('Radio log');
    await press('The day before');
    await page.getByRole('cell', { name: /^Repeat of NAVTEX PD07/ }).waitFor();
    const pages = (await page.pdf()).toString('latin1').match(/\/Type \/Page\b/g);
    expect(pages.length).toBeGreaterThan(1);

    await press('Broadcast');
    await page.getByLabel('Text').fill('ten €');
    await page.getByText('Telex cannot carry €').waitFor();
    await press('Cancel');
    await press('Channels');
    await press('Remove 488.3');
    await page.getByRole('option', { name: 'NAVTEX 490' }).waitFor({ state: 'detached' });
    await press('Close');

    const dial = () => page.getByLabel('Dial, kHz', { exact: true }).inputValue();
    const before = await dial();
    await press('NAVTEX');
    await press('Listen for NAVTEX on 518 kHz');
    await page.getByText('Receiving', { exact: true }).waitFor();
    await go('Operate');
    await press('End the watch');
    await page.getByText('FT8 and FT4 are paused').waitFor({ state: 'detached' });
    await poll(dial).toBe(before);
    expect(errors).toEqual([]);
  });
});
