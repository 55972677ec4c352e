/** @import { Page } from 'playwright-core' */
import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { test } from 'node:test';
import { press, reads, rig, shows } from './support/browser.js';

const { daemon, open } = rig((starting) => {
  const line = { Queue: 'compressor', Delays: '1,2,3,5,6,8', Limit: 3 };
  return starting.start({ Benches: { crossbar: line, cascade: { ...line, Topology: 'cascade' }, broken: line, many: line } });
});

/** One packet that asks for a delay. @param {string} slot @param {string} delay */
const one = (slot, delay) => ({ trace: { arrivals: { slots: [slot], delays: [delay] } } });

/** Waits for a slot, and gives its hops. @param {Page} page @param {string} slot */
async function hopsIn(page, slot) {
  await page.getByRole('heading', { name: `Slot ${slot}`, exact: true }).waitFor();
  return (await page.locator('.detail tbody tr').allInnerTexts()).map((text) => text.replace(/\s+/g, ' '));
}

test('a run is stepped, skipped and scrubbed, with each pass counted against the limit', async (t) => {
  const page = await open(t, `#/runs?id=${await daemon.run('crossbar', one('0', '7'))}`);
  assert.deepEqual(await hopsIn(page, '0'), ['0 in0 f1 1 of 3']);
  await press(page, 'Step forward');
  assert.deepEqual(await hopsIn(page, '1'), ['0 f1 f5 2 of 3']);
  await press(page, 'Step forward');
  assert.deepEqual(await hopsIn(page, '2'), ['No light at the switch.']);
  assert.deepEqual(await page.locator('.packet text').allTextContents(), ['2']);
  await press(page, 'Next light');
  assert.deepEqual(await hopsIn(page, '7'), ['0 f5 out 2 of 3']);
  await reads(page, 'Sent out', '1');

  await page.getByLabel('Scrub').fill('4');
  await hopsIn(page, '4');
  await reads(page, 'In fibers', '1');
  await press(page, 'Previous light');
  await hopsIn(page, '1');
  await press(page, 'Step back');
  await hopsIn(page, '0');
});

test('a replay plays across windows to its end, and can be paused', async (t) => {
  const id = await daemon.run('crossbar', { trace: { arrivals: { slots: ['0', '300'], delays: ['1', '0'] } } });
  const page = await open(t, `#/runs?id=${id}`);
  await hopsIn(page, '0');
  await page.getByLabel('Speed').selectOption('0.5');
  await press(page, 'Play');
  await press(page, 'Pause');
  await page.getByLabel('Slot', { exact: true }).fill('240');
  await page.getByLabel('Speed').selectOption('30');
  await press(page, 'Play');
  assert.deepEqual(await hopsIn(page, '300'), ['1 in0 out 0 of 3']);
  await page.getByRole('button', { name: 'Play' }).waitFor();
});

test('a cascade shows each switch as bar or cross', async (t) => {
  const page = await open(t, `#/runs?id=${await daemon.run('cascade', one('0', '3'))}`);
  assert.deepEqual(await hopsIn(page, '0'), ['0 in0 f3 1 of 3']);
  const states = await page.locator('.setting').evaluateAll((all) => all.map((each) => each.getAttribute('data-state')));
  assert.deepEqual(states, ['bar', 'bar', 'bar', 'cross', 'cross', 'cross', 'cross']);
});

test('slots above 2^53 are exact, by keyboard alone', async (t) => {
  const page = await open(t, `#/runs?id=${await daemon.run('crossbar', one('1152921504606846977', '1'))}`);
  await hopsIn(page, '0');
  await page.getByRole('button', { name: 'Play' }).focus();
  await page.keyboard.press('n');
  assert.deepEqual(await hopsIn(page, '1,152,921,504,606,846,977'), ['0 in0 f1 1 of 3']);
  await page.keyboard.press('l');
  assert.deepEqual(await hopsIn(page, '1,152,921,504,606,846,978'), ['0 f1 out 1 of 3']);
  await page.getByLabel('Scrub').press('Home');
  await hopsIn(page, '0');
});

test('the picture of a faulty emulator says that it shows what the switch was told', async (t) => {
  await daemon.call('benches/broken:configure', { faults: ['dark:f1'] });
  const page = await open(t, `#/runs?id=${await daemon.run('broken', one('0', '1'))}`);
  await shows(page.locator('.caution'), /dark:f1.*what the switch was told/);
  await reads(page, 'Fault', '1');
});

test('past runs are listed a page at a time, with their exports', async (t) => {
  const ids = [];
  for (let slot = 0; slot < 26; slot++) {
    ids.push(await daemon.run('many', one(String(slot), '7')));
  }

  const page = await open(t, '#/runs');
  await page.getByLabel('Bench').selectOption('many');
  await page.getByRole('link', { name: ids[25] }).waitFor();
  await press(page, 'Older');
  const download = page.waitForEvent('download');
  await page.getByRole('row', { name: ids[0] }).getByRole('link', { name: 'packets.csv' }).click();
  const saved = await readFile(await (await download).path(), 'utf8');
  assert.equal(saved, 'packet,arrival,input,delay,outcome,departure,passes\n0,0,0,7,delivered,7,2\n');
});

test('a run that does not exist is named as text', async (t) => {
  const page = await open(t, `#/runs?id=${encodeURIComponent('<i>none')}`);
  await shows(page.getByRole('alert'), /no run.*<i>none/);
});
