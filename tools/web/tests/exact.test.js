// Each machine gives the same picture and sound in a page as in `render`.
import assert from "node:assert/strict";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { after, test } from "node:test";
import { ROOT, bundle, cartwheel, launch, open, parseScript, project, scratch, start, until } from "./support.js";

const browser = await launch();
after(() => browser.close());

const stored = (name) => readFileSync(`${ROOT}/tests/cartridges/${name}.input`, "utf8");
/** Keeps the sum of all that `U` has given, and draws and hums with it. */
const SUMS_INPUT = project("ibniz", "main.ib", "U 0@ + d 0! ^^ M d* 0@ +");

const CASES = [
  ["g1", "lamplighter", stored("lamplighter-win"), 400],
  ["BPF", "pearl-diver", stored("pearl-diver"), 200],
  ["BPF's pointer", "koi-pond", "10 click @5,5\n12\n14 click @250,128\n16", 40],
  ["BytePusher", "pulse-pads", "5 1\n9 5 C\n20\n30 F", 60],
  ["IBNIZ in lanes", "light-harp", "3 click @40,200\n8 click @180,30\n12", 20],
  ["IBNIZ one by one", SUMS_INPUT, '1 left shift @7,9\n3 "hi"\n4 click', 6],
];

/** The first index at which two lists differ, or -1. */
function firstDifference(ours, theirs) {
  return ours.length === theirs.length ? ours.findIndex((value, at) => value !== theirs[at]) : 0;
}

function samplesOf(wav) {
  const data = wav.subarray(wav.indexOf("data") + 8);
  return Array.from({ length: data.length / 2 }, (_, index) => data.readInt16LE(2 * index));
}

/** Runs in the page: counts the bytes in which the screen differs from a PNG. */
async function countDifferences(base64) {
  const image = Object.assign(new Image(), { src: `data:image/png;base64,${base64}` });
  await image.decode();
  const pixelsOf = (source) => {
    const context = new OffscreenCanvas(source.width, source.height).getContext("2d");
    context.drawImage(source, 0, 0);
    return context.getImageData(0, 0, source.width, source.height).data;
  };
  const [expected, shown] = [image, document.getElementById("screen")].map(pixelsOf);
  return Math.abs(expected.length - shown.length) + expected.filter((byte, at) => byte !== shown[at]).length;
}

for (const [machine, game, script, frames] of CASES) {
  test(`${machine} equals render after a replay`, async () => {
    const [input, picture, wav] = [scratch(".input"), scratch(".png"), scratch(".wav")];
    const hasSound = !machine.startsWith("BPF");
    writeFileSync(input, script);
    const outputs = ["--screenshot", picture, ...(hasSound ? ["--wav", wav] : [])];
    cartwheel("render", game, "--frames", String(frames), "--input", input, ...outputs);

    const page = await open(browser, bundle(game));
    await start(page);
    if (hasSound) await until(page, () => probe.hasWorklet);
    const replay = ([changes, count]) => {
      for (let frame = 0; frame < count; frame++) probe.frame(changes[frame]);
    };
    await page.evaluate(replay, [parseScript(script), frames]);

    assert.equal(await page.evaluate(countDifferences, readFileSync(picture, "base64")), 0);
    if (hasSound) {
      const heard = (await page.evaluate(() => probe.samples.map((frame) => frame.join()).join())).split(",").map(Number);
      assert.ok(new Set(heard).size > 1, "the case is silent");
      assert.equal(firstDifference(heard, samplesOf(readFileSync(wav))), -1);
    }
    assert.deepEqual(page.trouble, []);
    await page.close();
  });
}

test("Lamplighter's page is under 1 MB", () => {
  assert.ok(statSync(bundle("lamplighter")).size < 1_000_000);
});
