// What the player holds, from whichever device, and the keyboard and mouse.
import { game } from "./description.js";
import { byId } from "./elements.js";

/** @import { FrameInput } from "./machine.js" */
/** @import { Screen } from "./screen.js" */

const MOST_TYPED = 256;

export class Controls {
  /** Whether the game gets any input. */
  isOpen = false;
  /** In the machine's pixels. */
  pointer = { x: 0, y: 0 };
  /**
   * The buttons that each key, finger or pad holds.
   * @type {Map<string, number>}
   */
  #held = new Map();
  /** Buttons pressed since the last frame began, so that a short press is not lost. */
  #tapped = 0;
  #typed = "";
  #screen;

  /** @param {Screen} screen */
  constructor(screen) {
    this.#screen = screen;
  }

  /**
   * @param {string} source
   * @param {number} buttons All that it holds now.
   */
  hold(source, buttons) {
    if (!this.isOpen) return;
    this.#tapped |= buttons & ~(this.#held.get(source) ?? 0);
    if (buttons === 0) this.#held.delete(source);
    else this.#held.set(source, buttons);
  }

  /** @param {string} text */
  type(text) {
    if (this.isOpen && this.#typed.length < MOST_TYPED) this.#typed += text;
  }

  /**
   * @param {{ x: number, y: number }} position
   * @param {boolean} needsDrawing Whether nothing else shows where it is.
   */
  point({ x, y }, needsDrawing) {
    const { width, height } = this.#screen.size;
    this.pointer = { x: Math.max(0, Math.min(x, width - 0.5)), y: Math.max(0, Math.min(y, height - 0.5)) };
    this.#screen.showPointer(needsDrawing ? this.pointer : null);
  }

  releaseAll() {
    this.#held.clear();
    this.#tapped = 0;
    this.#typed = "";
  }

  /** @returns {FrameInput} The input of the frame that begins. */
  take() {
    const buttons = [...this.#held.values()].reduce((all, some) => all | some, this.#tapped);
    const input = { buttons, x: Math.floor(this.pointer.x), y: Math.floor(this.pointer.y), typed: this.#typed };
    this.#tapped = 0;
    this.#typed = "";
    return input;
  }
}

/**
 * @param {string} code
 * @returns {number}
 */
function maskOfKey(code) {
  return game.buttons.find(({ keys }) => keys.includes(code))?.mask ?? 0;
}

/**
 * @param {KeyboardEvent} event
 * @returns {string} What it types, if anything.
 */
function textOfKey({ key }) {
  if (key === "Enter") return "\r";
  return [...key].length === 1 ? key : "";
}

/** @param {Controls} controls */
export function listenToKeyboard(controls) {
  addEventListener("keydown", (event) => {
    const mask = maskOfKey(event.code);
    const isShortcut = event.metaKey || (event.ctrlKey && mask === 0) || (event.ctrlKey && textOfKey(event) !== "");
    const isForButton = event.target instanceof HTMLButtonElement && ["Enter", "Space"].includes(event.code);
    if (!controls.isOpen || isShortcut || isForButton) return;

    const text = game.hasTyping ? textOfKey(event) : "";
    controls.type(text);
    // A key that was down before the game got any input stays unseen until it is let go.
    if (!event.repeat) controls.hold(event.code, mask);
    if (mask !== 0 || text !== "" || event.code === "Space") event.preventDefault();
  });
  addEventListener("keyup", (event) => controls.hold(event.code, 0));
  addEventListener("blur", () => controls.releaseAll());

  // A phone's keyboard tells no keys, only the text.
  const field = /** @type {HTMLInputElement} */ (byId("typing"));
  field.addEventListener("input", () => {
    controls.type(field.value);
    field.value = "";
  });
}

/**
 * A mouse, pen or finger on the picture is the machine's pointer.
 * @param {Controls} controls
 * @param {Screen} screen
 */
export function listenToPointer(controls, screen) {
  if (!game.hasPointer) return;
  const click = game.buttons.find(({ name }) => name === "click")?.mask ?? 0;
  const canvas = byId("screen");

  byId("stage").addEventListener("pointermove", (event) => controls.point(screen.positionOf(event), false));
  canvas.addEventListener("pointerdown", (event) => {
    controls.point(screen.positionOf(event), false);
    if (event.button === 0) controls.hold(`pointer ${event.pointerId}`, click);
  });
  for (const type of /** @type {const} */ (["pointerup", "pointercancel"])) {
    addEventListener(type, (event) => controls.hold(`pointer ${event.pointerId}`, 0));
  }
}
