// What the page knows of its game, and the list of controls that it makes of that.
import { append, byId } from "./elements.js";

/**
 * One of the machine's buttons.
 * @typedef {object} Button
 * @property {string} name
 * @property {number} mask Its bit in the machine's input.
 * @property {string[]} keys The codes of the keys that press it.
 * @property {string | null} action What it does in this game, where the author says so.
 * @property {number | null} rank Its place in the author's list.
 */

/**
 * `src/game.rs` writes this.
 * @typedef {object} Description
 * @property {string | null} savedAs What its saved progress goes by, if it saves any.
 * @property {number | null} sampleRate
 * @property {number} gain
 * @property {boolean} hasPointer
 * @property {boolean} hasTyping
 * @property {string | null} pointerAction
 * @property {Button[]} buttons
 * @property {Record<string, number | undefined>} pad The mask that each pad button presses.
 */

/** @type {Description} */
export const game = JSON.parse(byId("description").textContent ?? "");

/** Whether the author has said what the controls do, so that the others can be left out. */
export const hasNamedControls = game.pointerAction !== null || game.buttons.some((button) => button.action !== null);

/** @type {Record<string, string | undefined>} */
const KEY_NAMES = { ArrowUp: "↑", ArrowDown: "↓", ArrowLeft: "←", ArrowRight: "→", ShiftRight: "Right Shift" };

/**
 * What is printed on a button's first key. A button without keys is the mouse's.
 * @param {Button} button
 * @returns {string}
 */
function capOf({ keys }) {
  const [code] = keys;
  if (code === undefined) return "Click";
  return KEY_NAMES[code] ?? code.replace(/^Key|^Digit|Left$/, "").replace("Control", "Ctrl");
}

/** Lists the keys on the cover, a row for each thing that they do. */
export function listControls() {
  /** @type {Map<string, string[]>} */
  const rows = new Map(game.pointerAction === null ? [] : [[game.pointerAction, ["Mouse"]]]);
  for (const button of [...game.buttons].sort((one, other) => (one.rank ?? 0) - (other.rank ?? 0))) {
    const action = hasNamedControls ? button.action : "Buttons";
    if (action !== null) rows.set(action, [...(rows.get(action) ?? []), capOf(button)]);
  }
  rows.set("Pause", [...(rows.get("Pause") ?? []), "Esc"]);

  for (const [action, caps] of rows) {
    const term = append(byId("controls"), "dt");
    for (const cap of caps) append(term, "kbd", { textContent: cap });
    append(byId("controls"), "dd", { textContent: action });
  }
}
