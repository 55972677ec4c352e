/** @import { Page } from 'playwright-core' */
import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { test } from 'node:test';
import { drop, press, reads, rig, shows } from './support/browser.js';

const [OPERATOR, READER, UNKNOWN] = [1, 2, 3].map(() => randomBytes(16).toString('hex'));

const { daemon, open } = rig(async (starting) => {
  const file = join(starting.folder, 'tokens');
  await writeFile(file, `operator operator ${OPERATOR}\nreader read-only ${READER}\n`, { mode: 0o600 });
  starting.token = OPERATOR;
  await starting.start(undefined, '--token-file', file);
});

/** @param {Page} page @param {string} token */
async function give(page, token) {
  await page.getByLabel('Token').fill(token);
  await page.keyboard.press('Enter');
}

test('the page asks for a token, refuses a wrong one, and keeps the right one over a reload', async (t) => {
  const page = await open(t, '');
  await give(page, UNKNOWN);
  await shows(page.getByRole('alert'), /token/);
  assert.equal(await page.locator('.card').count(), 0);
  await give(page, OPERATOR);
  await shows(page.locator('.card'), 'demo');
  await page.reload();
  await drop(page, { 'one.csv': 'slot,input\n0,0\n' });
  await reads(page, 'Delivered', '1');
});

test('a read-only token replays and exports, but must be changed to park', async (t) => {
  const id = await daemon.run('demo', { trace: { arrivals: { slots: ['4'] } } });
  await daemon.call('benches/demo:hold', { delay: '1' });
  const page = await open(t, `#/runs?id=${id}&slot=4`);
  await give(page, READER);
  await reads(page, 'Sent out', '1');
  const download = page.waitForEvent('download');
  await page.getByRole('link', { name: 'frames.csv' }).click();
  assert.equal(await readFile(await (await download).path(), 'utf8'), 'slot,from,to\n4,in0,out\n');

  await page.getByRole('link', { name: 'demo' }).click();
  await press(page, 'Park');
  await shows(page.getByRole('alert'), /read-only/);
  await press(page, 'Token');
  await give(page, OPERATOR);
  await press(page, 'Park');
  await shows(page.locator('.caption'), 'Parked');
});
