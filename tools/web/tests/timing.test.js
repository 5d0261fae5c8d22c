// The page's two clocks, on simulated time.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Pace } from "../../../engine/page/web/pace.js";
import { SoundQueue } from "../../../engine/page/web/sound-queue.js";

/** The ticks for each picture of a minute, whose times are up to `jitter` milliseconds off. */
function minuteAt(hertz, jitter) {
  const pace = new Pace();
  const timeOf = (picture) => (1000 * picture) / hertz + jitter * Math.sin(picture * picture);
  return Array.from({ length: Math.round(60 * hertz) }, (_, picture) => pace.ticksFor(timeOf(picture)));
}

test("there are 60 ticks a second on any display", () => {
  for (const hertz of [24, 30, 50, 59.94, 60, 75, 90, 120, 144, 165, 240, 360]) {
    const total = minuteAt(hertz, 1).reduce((sum, ticks) => sum + ticks);
    assert.ok(Math.abs(total - 3600) <= 2, `${total} at ${hertz} Hz`);
  }
});

test("jitter at 60 Hz keeps one tick a picture, and a stall is not made up for", () => {
  assert.deepEqual(new Set(minuteAt(60, 2)), new Set([1]));
  const pace = new Pace();
  assert.deepEqual([0, 5000, 5016].map((time) => pace.ticksFor(time)), [1, 4, 1]);
});

test("a tone stays unbroken when the sound card's clock is a little off", () => {
  for (const drift of [0.998, 1, 1.002]) {
    const queue = new SoundQueue(44100, 48000, 0.05);
    const block = new Float32Array(128);
    let [frame, previous, largestStep] = [0, 0, 0];
    for (let seconds = 0; seconds < 120; seconds += (drift * block.length) / 48000) {
      for (; frame / 60 <= seconds; frame++) {
        queue.push(Int16Array.from({ length: 735 }, (_, index) => 16384 * Math.sin((frame * 735 + index) / 20)));
      }
      queue.fill(block);
      for (const level of block) [previous, largestStep] = [level, Math.max(largestStep, Math.abs(level - previous))];
    }
    assert.ok(largestStep > 0.02 && largestStep < 0.024, `${largestStep} with a drift of ${drift}`);
  }
});
