// Gamepads, which have no events and so are looked at for each picture.
import { game } from "./description.js";

/** @import { Controls } from "./input.js" */
/** @import { Screen } from "./screen.js" */

/** The buttons of the Gamepad API's standard layout, by the names that manifests use. */
const PAD_BUTTONS = [
  ...["south", "east", "west", "north", "left-shoulder", "right-shoulder", "left-trigger", "right-trigger"],
  ...["select", "start", "left-stick", "right-stick", "up", "down", "left", "right"],
];
/** The tilt at which the left stick presses a direction. */
const STICK_PRESS = 0.5;
const STICK_DEAD_ZONE = 0.15;
/** Screens crossed in a second with the right stick fully over. */
const STICK_POINTER_SPEED = 1.1;

/** @returns {Gamepad[]} */
function connectedPads() {
  try {
    return navigator.getGamepads().filter((pad) => pad !== null);
  } catch {
    // A frame on another site's page may be forbidden to look.
    return [];
  }
}

/**
 * @param {Gamepad} pad
 * @returns {string[]}
 */
function heldOn({ buttons, axes: [x = 0, y = 0] }) {
  const tilts = Object.entries({ left: -x, right: x, up: -y, down: y });
  const directions = tilts.filter(([, tilt]) => tilt > STICK_PRESS).map(([name]) => name);
  return [...PAD_BUTTONS.filter((_, index) => buttons[index]?.pressed), ...directions];
}

export class Pads {
  #controls;
  #screen;
  /** @type {string[]} */
  #held = [];
  /**
   * What was down while the game got no input. It stays unseen until it is let go.
   * @type {string[]}
   */
  #blocked = [];
  #lastTime = 0;

  /**
   * @param {Controls} controls
   * @param {Screen} screen
   */
  constructor(controls, screen) {
    this.#controls = controls;
    this.#screen = screen;
  }

  /** @returns {boolean} */
  areConnected() {
    return connectedPads().length > 0;
  }

  /**
   * Passes the pads on to the game.
   * @param {number} time In milliseconds.
   * @returns {"pause" | "play" | null} What they ask of the page.
   */
  poll(time) {
    const pads = connectedPads();
    const held = pads.flatMap(heldOn);
    const pressed = held.filter((name) => !this.#held.includes(name));
    const isOpen = this.#controls.isOpen;
    this.#held = held;
    this.#blocked = isOpen ? this.#blocked.filter((name) => held.includes(name)) : held;

    const seen = held.filter((name) => !this.#blocked.includes(name));
    this.#controls.hold("pads", seen.reduce((buttons, name) => buttons | (game.pad[name] ?? 0), 0));

    const seconds = Math.min((time - this.#lastTime) / 1000, 0.1);
    this.#lastTime = time;
    if (isOpen && game.hasPointer) pads.forEach((pad) => this.#movePointer(pad, seconds));

    if (isOpen) return seen.includes("start") && seen.includes("select") ? "pause" : null;
    return pressed.includes("south") || pressed.includes("start") ? "play" : null;
  }

  /**
   * @param {Gamepad} pad
   * @param {number} seconds
   */
  #movePointer({ axes: [, , x = 0, y = 0] }, seconds) {
    const tilt = Math.hypot(x, y);
    if (tilt < STICK_DEAD_ZONE) return;
    // Squared, so that a small tilt can reach a single pixel.
    const reach = Math.min(tilt, 1) * STICK_POINTER_SPEED * seconds;
    const { pointer } = this.#controls;
    const { width, height } = this.#screen.size;
    this.#controls.point({ x: pointer.x + x * reach * width, y: pointer.y + y * reach * height }, true);
  }
}
