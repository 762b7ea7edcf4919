import { chromium } from 'playwright-core';
import { findProgram } from './programs.ts';

const QUIET = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
];

/** For `await using`. `errors` collects whatever the page throws or logs as an error. */
export async function openPage(url, options = {}) {
  const browser = await chromium.launch({ executablePath: findProgram('chromium'), args: QUIET });
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, ...options });
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  page.setDefaultTimeout(20_000);
  await page.goto(url);
  return { page, errors, [Symbol.asyncDispose]: () => browser.close() };
}

export async function enterStation(page, call = 'k1abc', grid = 'fn42') {
  await page.getByLabel('My call').fill(call);
  await page.getByLabel('My grid').fill(grid);
  await page.getByRole('button', { name: 'Try the practice band' }).click();
  await page.getByRole('dialog').waitFor({ state: 'detached' });
}
