/** @import { Browser, BrowserContextOptions, Locator, Page } from 'playwright-core' */
/** @import { TestContext } from 'node:test' */
import assert from 'node:assert/strict';
import { after, before } from 'node:test';
import { chromium } from 'playwright-core';
import { Daemon } from './daemon.js';

const PATIENCE_MS = 60_000;

export const launch = () => chromium.launch({
  executablePath: process.env.CHROMIUM,
  args: ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update', '--disable-sync'],
});

/**
 * Gives the tests of a file a daemon and a browser.
 * @param {(daemon: Daemon) => Promise<void>} start
 */
export function rig(start) {
  const daemon = new Daemon();
  /** @type {Browser} */
  let browser;
  before(async () => {
    browser = await launch();
    await start(daemon);
  });
  after(() => Promise.all([browser.close(), daemon.dispose()]));

  /**
   * Opens the dashboard. The test fails if the page throws, breaks its security policy, or asks any other host for anything.
   * @param {TestContext} t @param {string} hash @param {BrowserContextOptions} [options]
   */
  async function open(t, hash, options) {
    const page = await browser.newPage(options);
    /** @type {string[]} */
    const faults = [];
    page.setDefaultTimeout(PATIENCE_MS);
    page.on('pageerror', (error) => faults.push(error.stack ?? error.message));
    page.on('request', (request) => new URL(request.url()).origin !== daemon.url && faults.push(`Asked for ${request.url()}`));
    page.on('console', (message) => message.type() === 'error' && !message.text().startsWith('Failed to load') && faults.push(message.text()));
    t.after(async () => {
      await page.close();
      assert.deepEqual(faults, []);
    });
    await page.goto(`${daemon.url}/${hash}`);
    return page;
  }

  return { daemon, open };
}

/** Waits until an element has some text. @param {Locator} locator @param {string | RegExp} text */
export const shows = (locator, text) => locator.filter({ hasText: text }).first().waitFor();

/** Waits until the readout with a label has a value. @param {Page} page @param {string} label @param {string} value */
export const reads = (page, label, value) =>
  page.locator('.readouts > div').filter({ has: page.getByText(label, { exact: true }) }).getByText(value, { exact: true }).waitFor();

/** @param {Page} page @param {string} name */
export const press = (page, name) => page.getByRole('button', { name, exact: true }).click();

/** Drops files on the drop zone, as from a file manager. @param {Page} page @param {Record<string, string>} files Contents by name. */
export async function drop(page, files) {
  const dataTransfer = await page.evaluateHandle((contents) => {
    const transfer = new DataTransfer();
    Object.entries(contents).forEach(([name, text]) => transfer.items.add(new File([text], name)));
    return transfer;
  }, files);
  await page.locator('.drop').dispatchEvent('drop', { dataTransfer });
}
