// A page as a player uses it.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { after, test } from "node:test";
import { bundle, launch, open, project, start, until, untilState } from "./support.js";

const browser = await launch();
after(() => browser.close());

/** Prints `a` + 10 `right` + 100 `up` in each frame, and hums. */
const ECHO_SOURCE = "#var n\ntick:\n n = $2 + 10 * $7 + 100 * $4\n log $n\n setch 0 0 441 8000\n";
const echo = bundle(project("g1", "main.g1", ECHO_SOURCE, 'title = "Echo"\n[pad]\nnorth = "a"'));
const PHONE = { viewport: { width: 390, height: 844 }, deviceScaleFactor: 3, hasTouch: true, isMobile: true };

/** Runs a frame, and gives the last number that was printed. */
function next(page) {
  return page.evaluate(() => {
    probe.frame();
    return Number(document.getElementById("printed").textContent.trim().split("\n").at(-1));
  });
}

async function playing(file, options) {
  const page = await open(browser, file, options);
  await start(page);
  return page;
}

test.afterEach(() => Promise.all(browser.contexts().map((context) => context.close())));

test("keys reach the program, however short the press, but not the one that starts it", async () => {
  const page = await open(browser, echo);
  await page.keyboard.press("Enter");
  await untilState(page, "playing");
  assert.equal(await next(page), 0);

  await page.keyboard.down("ArrowRight");
  await page.keyboard.press("KeyZ");
  assert.deepEqual([await next(page), await next(page)], [11, 10]);
  await page.keyboard.up("ArrowRight");
  assert.equal(await next(page), 0);
});

test("two fingers reach the program, and one may slide", async () => {
  const page = await playing(echo, PHONE);
  const devtools = await page.context().newCDPSession(page);
  const finger = async (id, button) => {
    const { x, y, width, height } = await page.locator(`[data-button=${button}]`).boundingBox();
    return { id, x: x + width / 2, y: y + height / 2 };
  };
  const touch = async (type, touchPoints, held) => {
    await devtools.send("Input.dispatchTouchEvent", { type, touchPoints });
    const lit = (wanted) => [...document.querySelectorAll(".held")].map((key) => key.dataset.button).join() === wanted;
    await until(page, lit, held);
  };

  await touch("touchStart", [await finger(0, "right"), await finger(1, "a")], "right,a");
  assert.equal(await next(page), 11);
  await touch("touchMove", [await finger(0, "up"), await finger(1, "a")], "up,a");
  assert.equal(await next(page), 101);
  await touch("touchEnd", [], "");
  assert.equal(await next(page), 0);
});

test("a pad follows the manifest, and pauses with Start and Select", async () => {
  const prepare = () => {
    window.pad = { buttons: Array.from({ length: 17 }, () => ({ pressed: false })), axes: [0, 0, 0, 0] };
    navigator.getGamepads = () => [null, window.pad];
  };
  const page = await playing(echo, { prepare });
  const hold = (...indices) =>
    page.evaluate((held) => window.pad.buttons.forEach((it, index) => (it.pressed = held.includes(index))), indices);
  const [south, north, select, startButton] = [0, 3, 8, 9];

  await hold(south);
  assert.equal(await next(page), 0);
  await hold(north);
  await page.evaluate(() => (window.pad.axes[0] = 1));
  assert.equal(await next(page), 11);

  await hold(select, startButton);
  await next(page);
  await untilState(page, "paused");
  await hold(south);
  await page.evaluate(() => probe.tick());
  await untilState(page, "playing");
});

test("Escape and hiding pause it, and reset starts it again", async () => {
  const page = await playing(bundle(project("g1", "main.g1", "#var n\ntick:\n n += 1\n log $n\n")));
  assert.deepEqual([await next(page), await next(page)], [1, 2]);

  await page.keyboard.press("Escape");
  await page.evaluate(() => probe.tick());
  await start(page);
  assert.equal(await next(page), 3);

  await page.evaluate(() => {
    Object.defineProperty(document, "hidden", { value: true, configurable: true });
    document.dispatchEvent(new Event("visibilitychange"));
    delete document.hidden;
  });
  await untilState(page, "paused");
  await page.click("#reset");
  await untilState(page, "playing");
  assert.equal(await next(page), 1);
});

test("the picture is scaled by whole device pixels, in full screen too", async () => {
  const page = await playing(echo, { viewport: { width: 777, height: 555 }, deviceScaleFactor: 1.5 });
  const scale = () => page.evaluate(() => (document.getElementById("screen").getBoundingClientRect().width * 1.5) / 100);
  assert.ok(Math.abs((await scale()) - 7) < 0.001);
  await page.click("#full-screen");
  await until(page, () => document.getElementById("full-screen").ariaPressed === "true");
  assert.ok(Math.abs((await scale()) - Math.round(await scale())) < 0.001);
});

for (const hasWorklet of [true, false]) {
  test(`sound comes out ${hasWorklet ? "through" : "without"} an AudioWorklet, until it is muted`, async () => {
    const page = await open(browser, echo, { isLive: true });
    await page.evaluate((isAllowed) => {
      delete AudioContext.prototype.__proto__[isAllowed ? "createScriptProcessor" : "audioWorklet"];
      window.GainNode = class extends GainNode {
        constructor(context, options) {
          super(context, options);
          const analyser = this.connect(new AnalyserNode(context));
          const wave = new Float32Array(analyser.fftSize);
          window.peak = () => (analyser.getFloatTimeDomainData(wave), Math.max(...wave));
        }
      };
    }, hasWorklet);
    await start(page);
    await until(page, () => window.peak() > 0.015);
    await page.click("#mute");
    await until(page, () => window.peak() < 0.0001);
    assert.deepEqual(page.trouble, []);
  });
}

test("a fault is shown with its line", async () => {
  const page = await playing(bundle(project("g1", "main.g1", "tick:\n log 7\n div 20 1 $21\n")));
  assert.equal(await next(page), 7);
  assert.equal(await page.innerText("#fault"), "main.g1:3: division by zero");
});

test("an endless loop leaves the page alive", async () => {
  const page = await playing(bundle(project("g1", "main.g1", "tick:\n log 1\nloop:\n jmp loop 1\n")), { isLive: true });
  await until(page, () => document.getElementById("printed").textContent === "1\n");
  await page.click("#pause");
  await untilState(page, "paused");
});

test("an author's text stays text", async () => {
  const text = "</script><b>&amp;{{title}}\"<img src=x onerror=alert(1)>";
  const manifest = ["title", "author", "description", "controls.a"].map((key) => `${key} = '${text}'`).join("\n");
  const page = await playing(bundle(project("g1", "main.g1", "#var n\ntick:\n log 5\n", `saved = ["n"]\n${manifest}`)));
  const shown = await Promise.all(["h1", "#author", "#summary", "dd", ".face small"].map((it) => page.textContent(it)));
  assert.deepEqual([await page.title(), ...shown], Array(6).fill(text));
  assert.deepEqual([await next(page), await page.locator("img").count(), page.trouble], [5, 1, []]);
});

test("it plays from a static host, in a sandboxed frame that has no storage", async () => {
  const counter = readFileSync(bundle(project("g1", "main.g1", "#var n\nstart:\n n += 1\n log $n\n", 'saved = ["n"]')));
  const host = '<link rel="icon" href="data:,"><iframe sandbox="allow-scripts" src="game" width="800" height="600"></iframe>';
  const asked = [];
  const server = createServer((request, response) => {
    asked.push(request.url);
    response.setHeader("Content-Type", "text/html").end(request.url === "/game" ? counter : host);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  server.unref();

  const page = await open(browser, echo, { isLive: true });
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  const [frame] = page.mainFrame().childFrames();
  const printed = (wanted) => until(frame, (it) => document.getElementById("printed").textContent === it, wanted);
  await start(frame);
  await printed("1\n");
  await frame.click("#reset");
  await printed("2\n");
  assert.deepEqual([asked, page.trouble, await frame.isHidden("#notice")], [["/", "/game"], [], true]);
});
