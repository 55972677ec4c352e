/** @import { Page } from 'playwright-core' */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { reads, rig, shows } from './support/browser.js';

const { daemon, open } = rig((starting) => starting.start({
  Benches: {
    small: { Queue: 'mux', Fibers: 3, Limit: 2 },
    crossbar: { Queue: 'mux', Fibers: 254, Limit: 4 },
    cascade: { Queue: 'decompressor', Topology: 'cascade', Fibers: 254, Limit: 4 },
  },
}));

/** @param {Page} page */
const brightness = (page) => page.evaluate(() => Number(getComputedStyle(document.body).backgroundColor.match(/\d+/)?.[0]));

test('the page forbids framing and foreign content, and is revalidated', async () => {
  const { headers } = await fetch(daemon.url);
  assert.match(headers.get('content-security-policy') ?? '', /^default-src 'none'; script-src 'self';.*frame-ancestors 'none'/);
  assert.equal(headers.get('x-frame-options'), 'DENY');
  const again = await fetch(daemon.url, { headers: { 'If-None-Match': headers.get('etag') ?? '' } });
  assert.equal(again.status, 304);
});

test('the theme follows the system, unless one is chosen', async (t) => {
  const page = await open(t, '', { colorScheme: 'dark' });
  assert.ok(await brightness(page) < 50);
  await page.getByLabel('Theme').selectOption('light');
  await page.reload();
  await page.locator('.card').first().waitFor();
  assert.ok(await brightness(page) > 200);
});

test('at phone width no view is wider than the screen, and nothing is drawn outside its picture', async (t) => {
  const page = await open(t, '', { viewport: { width: 360, height: 740 } });
  const views = ['#/runs', '#/designer?fibers=254&limit=60'];
  for (const name of ['small', 'crossbar', 'cascade']) {
    views.push(`#/benches?name=${name}`, `#/runs?slot=50&id=${await daemon.run(name, { synthetic: { load: 1, slots: '100' } })}`);
  }

  for (const hash of views) {
    await page.goto('about:blank');
    await page.goto(`${daemon.url}/${hash}`);
    await page.locator('.picture .fiber, .runs tbody tr').first().waitFor();
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360, hash);
    const spills = await page.locator('.picture > .scroll svg').evaluateAll((pictures) => pictures.filter((picture) => {
      const drawn = /** @type {SVGSVGElement} */ (picture).getBBox();
      return drawn.x < -1 || drawn.y < -1 || drawn.x + drawn.width > picture.clientWidth + 1 || drawn.y + drawn.height > picture.clientHeight + 1;
    }).length);
    assert.equal(spills, 0, hash);
  }
});

test('the overview of a large bench goes to a fiber', async (t) => {
  const page = await open(t, '#/benches?name=crossbar');
  const strip = page.locator('.overview svg');
  await strip.click({ position: { x: (await strip.boundingBox() ?? assert.fail()).width - 2, y: 10 } });
  const [label, frame] = await Promise.all([page.locator('.scroll').getByText('f254', { exact: true }), page.getByLabel('Picture of the bench')]
    .map(async (locator) => await locator.boundingBox() ?? assert.fail()));
  assert.ok(label.y > frame.y && label.y < frame.y + frame.height);
});

test('a bench is chosen and a run started by keyboard alone', async (t) => {
  const page = await open(t, '');
  const tabTo = async (/** @type {string} */ selector) => {
    for (let presses = 0; await page.locator(`${selector}:focus`).count() === 0; presses++) {
      assert.ok(presses < 30, `Tab never reaches ${selector}.`);
      await page.keyboard.press('Tab');
    }
  };
  await page.locator('.card').first().waitFor();
  await tabTo('.card[href$=small]');
  await page.keyboard.press('Enter');
  await page.getByRole('heading', { name: 'small' }).waitFor();
  await tabTo('.controls [type=number]');
  for (const key of ['2', 'Tab', '4', 'Enter']) {
    await page.keyboard.press(key);
  }

  await reads(page, 'Arrived', '8');
});

test('the page says when the daemon has died, and reconnects', async (t) => {
  const id = await daemon.run('small', { detach: true, timing: 'TIMING_PACED', slot: '50ms', synthetic: { load: 1, slots: '1000000' } });
  const page = await open(t, `#/runs?id=${id}`);
  await shows(page.locator('.title'), 'running');
  await daemon.stop();
  await shows(page.getByRole('alert'), 'Lost the daemon');
  await daemon.restart();
  await page.getByText('Lost the daemon').waitFor({ state: 'hidden' });
  await shows(page.locator('.title'), 'interrupted');
  await page.getByRole('link', { name: 'small' }).click();
  await shows(page.locator('.caption'), 'Parked');
  await daemon.call('benches/small:hold', { delay: '1' });
  await shows(page.locator('.caption'), 'Holding');
});

test('the page notices a daemon that goes silent without closing the connection', async (t) => {
  const page = await open(t, '');
  await shows(page.locator('#link'), 'Connected');
  daemon.process?.kill('SIGSTOP');
  await shows(page.getByRole('alert'), 'Lost the daemon');
  daemon.process?.kill('SIGCONT');
  await shows(page.locator('#link'), 'Connected');
});
