// Runs pages as fast as Chromium can: the whole of each tick, with its picture and sound handed to the browser.
import { existsSync, readFileSync, readdirSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { ROOT, bundle, launch, open, parseScript } from "./tests/support.js";

/** Time for the browser to optimise the module, and then the time that is measured. */
const WARM_MILLISECONDS = 400;
const MEASURED_MILLISECONDS = 1100;
const MOST_FRAMES = 3000;

function inFolder(folder, isWanted) {
  return readdirSync(join(ROOT, folder)).map((name) => join(ROOT, folder, name)).filter(isWanted);
}

/** A game is measured in play, by the script that its tests use. */
function scriptFor(game) {
  const scripts = ["-win", ""].map((suffix) => join(ROOT, "tests/cartridges", `${basename(game)}${suffix}.input`));
  const script = scripts.find(existsSync);
  return script ? parseScript(readFileSync(script, "utf8")) : {};
}

/** Runs in the page, and gives each measured frame's milliseconds. */
async function measure({ changes, warm, measured, most }) {
  let frame = 0;
  const runFor = (milliseconds, frames) => {
    const times = [];
    for (const end = performance.now() + milliseconds; performance.now() < end && times.length < frames; ) {
      const started = performance.now();
      probe.frame(changes[frame++]);
      times.push(performance.now() - started);
    }
    return times;
  };
  runFor(warm, most / 10);
  await new Promise((resolve) => setTimeout(resolve, 100));
  return runFor(measured, most);
}

const named = process.argv.slice(2);
const cartridges = inFolder("cartridges", (path) => existsSync(join(path, "cartridge.toml")));
const games = named.length > 0 ? named : [...cartridges, ...inFolder("engine/ibniz/benches/programs", (path) => path.endsWith(".ib"))];

const browser = await launch();
const row = (name, ...cells) => console.log(name.padEnd(20) + cells.map((cell) => cell.padStart(14)).join(""));
console.log(`Chromium ${browser.version()}. The start is from opening the file, with Play pressed at once, to frame 0.`);
row("", "frames/s", "mean ms", "99th pct ms", "start ms", "page kB");

for (const game of games) {
  const file = bundle(game);
  const prepare = () => {
    addEventListener("load", () => document.getElementById("play").click());
    new MutationObserver(() => {
      if (document.body?.dataset.state !== "playing" || window.firstPicture) return;
      probe.frame();
      window.firstPicture = performance.now();
    }).observe(document, { subtree: true, attributeFilter: ["data-state"] });
  };
  const page = await open(browser, file, { prepare });
  const startTime = await (await page.waitForFunction(() => window.firstPicture, null, { polling: 20 })).jsonValue();

  // Frame 0 has run, so the script's frames come one earlier.
  const changes = Object.fromEntries(Object.entries(scriptFor(game)).map(([frame, change]) => [frame - 1, change]));
  const limits = { warm: WARM_MILLISECONDS, measured: MEASURED_MILLISECONDS, most: MOST_FRAMES };
  const times = (await page.evaluate(measure, { changes, ...limits })).sort((a, b) => a - b);
  const mean = times.reduce((sum, time) => sum + time) / times.length;
  const slow = times[Math.floor(times.length * 0.99)];

  const size = statSync(file).size / 1000;
  row(basename(game), (1000 / mean).toFixed(0), mean.toFixed(2), slow.toFixed(1), startTime.toFixed(0), size.toFixed(0));
  await page.close();
}
await browser.close();
