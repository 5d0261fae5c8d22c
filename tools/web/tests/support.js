// Makes pages with the `cartwheel` executable, and opens them in Chromium.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
/** It only keeps a failure from hanging. */
const PATIENCE = 120_000;

const folder = mkdtempSync(join(tmpdir(), "cartwheel-web-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
let made = 0;

/** A path that nothing has yet. */
export function scratch(suffix = "") {
  return join(folder, `${made++}${suffix}`);
}

export function cartwheel(...words) {
  const env = { ...process.env, CARTWHEEL_HOME: join(folder, "home") };
  return execFileSync(resolve(process.env.CARTWHEEL), words, { env, stdio: "pipe", encoding: "utf8" });
}

/** A project's folder. Its manifest goes on with `rest`. */
export function project(machine, entry, source, rest = 'title = "Test"') {
  const path = scratch();
  mkdirSync(path);
  writeFileSync(join(path, "cartridge.toml"), `machine = "${machine}"\nentry = "${entry}"\n${rest}\n`);
  writeFileSync(join(path, entry), source);
  return path;
}

/** The file of a game's page. */
export function bundle(game) {
  const path = scratch(".html");
  cartwheel("bundle", game, "-o", path);
  return path;
}

export function launch() {
  const executablePath = process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"]).toString().trim();
  const offline = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"];
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--no-first-run", ...offline] });
}

/**
 * Opens a page from disk, in a profile of its own. `page.trouble` lists uncaught errors and requests for anything else.
 * Unless `isLive`, the game runs only when `probe.js` is told to run it. `prepare` runs in the page before its script.
 */
export async function open(browser, file, { isLive = false, prepare, ...device } = {}) {
  const page = await browser.newPage(device);
  page.setDefaultTimeout(PATIENCE);
  page.trouble = [];
  page.on("pageerror", (error) => page.trouble.push(error.message));
  page.on("request", (request) => {
    const isOwn = request.isNavigationRequest() || request.url().startsWith("data:");
    if (!isOwn) page.trouble.push(request.url());
  });

  if (!isLive) await page.addInitScript({ path: fileURLToPath(new URL("probe.js", import.meta.url)) });
  if (prepare) await page.addInitScript(prepare);
  await page.goto(pathToFileURL(file).href);
  return page;
}

/** Waits by the clock, since the display's pictures may be in the probe's hands. */
export function until(page, condition, argument) {
  return page.waitForFunction(condition, argument, { polling: 20 });
}

export function untilState(page, state) {
  return until(page, (wanted) => document.body.dataset.state === wanted, state);
}

export async function start(page) {
  await page.click("#play");
  await untilState(page, "playing");
}

/** An input script's changes, by frame. */
export function parseScript(text) {
  const changes = {};
  let pointer = [0, 0];
  for (const line of text.split("\n")) {
    const [frame, ...words] = line.split("#")[0].trim().split(/\s+/);
    const position = words.find((word) => word.startsWith("@"));
    pointer = position ? position.slice(1).split(",").map(Number) : pointer;
    const typed = words.filter((word) => word.startsWith('"')).flatMap((word) => [...word.slice(1, -1)]);
    if (frame !== "") changes[frame] = { buttons: words.map((word) => word.toLowerCase()), pointer, typed };
  }
  return changes;
}
