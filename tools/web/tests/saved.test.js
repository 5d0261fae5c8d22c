// Saved progress in the browser's storage.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { bundle, launch, open, project, start, until } from "./support.js";

const browser = await launch();
after(() => browser.close());

const SOURCE = "#var runs = 10\nstart:\n runs += 1\n log $runs\n";
const KEY = "cartwheel-saved:runs";
const version = (source) => bundle(project("g1", "main.g1", source, 'id = "runs"\nsaved = ["runs"]'));
const first = version(SOURCE);

/** Starts the game, and gives the number that it prints. */
async function run(page) {
  await start(page);
  await page.evaluate(() => probe.frame());
  return Number(await page.textContent("#printed"));
}

test("progress survives a reload and a new version, until it is erased", async () => {
  const page = await open(browser, first);
  assert.deepEqual([await page.isHidden("#erase"), await run(page)], [true, 11]);
  await until(page, (key) => key in localStorage, KEY);
  await page.reload();
  assert.equal(await run(page), 12);

  // This time it is left before anything is due to be written.
  await page.goto(pathToFileURL(version(`#var moved\n${SOURCE}`)).href);
  assert.equal(await run(page), 13);

  await page.reload();
  await page.click("#erase");
  assert.ok(await page.evaluate((key) => key in localStorage, KEY));
  await page.click("#erase");
  assert.deepEqual([await run(page), page.trouble], [11, []]);
});

test("damaged progress is set aside, and a newer release's is left alone", async () => {
  const newer = btoa("CWSAVED\0\x02");
  for (const [stored, word, keptAs] of [["%%%", "damaged", `${KEY}:damaged`], [newer, "newer", KEY]]) {
    const page = await open(browser, first);
    await page.evaluate((entry) => localStorage.setItem(...entry), [KEY, stored]);
    assert.equal(await run(page), 11);
    assert.match(await page.innerText("#notice"), new RegExp(word));
    await page.reload();
    assert.equal(await page.evaluate((key) => localStorage.getItem(key), keptAs), stored);
  }
});
