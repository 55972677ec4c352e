import assert from 'node:assert/strict';
import { test } from 'node:test';
import { reads, rig, shows } from './support/browser.js';

const { open } = rig((starting) => starting.start(undefined));

test('sixteen fibers under a limit of six reach 4,599, against 126 for powers of two', async (t) => {
  const page = await open(t, '#/designer');
  await page.getByLabel('Fibers', { exact: true }).fill('16');
  await page.getByLabel('Limit', { exact: true }).fill('6');
  await reads(page, 'Reach', '4,599 slots');
  await reads(page, 'Powers of two reach', '126 slots');
  await reads(page, 'Gain', '36.5 ×');
  assert.equal(await page.locator('.delays li').count(), 16);
});

test('a route is written and drawn in the order in which light travels it', async (t) => {
  const page = await open(t, '#/designer?fibers=4&limit=4');
  await page.getByLabel('Delay in slots').fill('13');
  await shows(page.getByRole('status'), '13 = 1 (f1) + 4 (f3) + 8 (f4)');
  assert.deepEqual(await page.locator('.delays .taken').allTextContents(), ['f1 1', 'f3 4', 'f4 8']);
  assert.equal(await page.locator('.lit-fiber').count(), 3);
  await page.getByLabel('Wiring').selectOption('Cascade, decompressor');
  await shows(page.getByRole('status'), '13 = 8 (f4) + 4 (f3) + 1 (f1)');
});

test('a delay beyond the reach and too many fibers are refused, and leave no stale answer', async (t) => {
  const page = await open(t, '#/designer?fibers=4&limit=4');
  await shows(page.getByRole('status'), '15 =');
  await page.getByLabel('Delay in slots').fill('16');
  await shows(page.getByRole('alert'), /16.*15/);
  assert.equal(await page.locator('.lit-fiber, .taken').count(), 0);
  await page.getByLabel('Fibers', { exact: true }).fill('1025');
  await shows(page.getByRole('alert'), '1,024');
  assert.equal(await page.locator('.design').isVisible(), false);
});

test('numbers too large for a double are exact', async (t) => {
  const page = await open(t, '#/designer?fibers=70&limit=70&delay=590295810358705651713');
  await reads(page, 'Reach', '1,180,591,620,717,411,303,423 slots');
  assert.equal(await page.getByLabel('Delay in slots').getAttribute('placeholder'), '0 to 1.18e21');
  await shows(page.getByRole('status'), '= 1 (f1) + 590,295,810,358,705,651,712 (f70)');
});
