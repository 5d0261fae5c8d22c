// Controls on the screen, for fingers. A finger may slide from one button to the next.
import { game, hasNamedControls } from "./description.js";
import { append, byId } from "./elements.js";

/** @import { Button } from "./description.js" */
/** @import { Controls } from "./input.js" */

const DIRECTIONS = ["up", "down", "left", "right"];
/** Within this share of the d-pad's width from its middle, no direction is pressed. */
const D_PAD_DEAD_ZONE = 0.1;
/** A direction counts where it is at least this share of the whole tilt, which leaves a third to the diagonals. */
const D_PAD_SHARE = 0.5;

/**
 * @param {Button} button
 * @returns {boolean}
 */
function isUsed(button) {
  return !hasNamedControls || button.action !== null;
}

export class TouchControls {
  #controls;
  /** @type {Map<Element, Button>} */
  #keys = new Map();
  /**
   * The buttons under each finger, and the d-pad if it began there.
   * @type {Map<number, { buttons: number, dPad: Element | null }>}
   */
  #fingers = new Map();

  /** @param {Controls} controls */
  constructor(controls) {
    this.#controls = controls;
    this.#layOut();

    for (const hand of [byId("left-hand"), byId("right-hand")]) {
      hand.addEventListener("pointerdown", (event) => this.#press(event));
      hand.addEventListener("contextmenu", (event) => event.preventDefault());
    }
    addEventListener("pointermove", (event) => this.#slide(event));
    addEventListener("pointerup", (event) => this.#lift(event));
    addEventListener("pointercancel", (event) => this.#lift(event));

    // They show on a device that has no mouse, and after a touch on one that has.
    this.#show(matchMedia("(pointer: coarse)").matches);
    addEventListener("pointerup", ({ pointerType }) => pointerType === "touch" && this.#show(true));
  }

  /** @param {boolean} isShown */
  #show(isShown) {
    document.body.classList.toggle("touch", isShown);
    byId("keyboard").hidden = !(isShown && game.hasTyping);
  }

  /** A machine with directions gets a gamepad's shape, and any other a keypad. The picture itself is the click. */
  #layOut() {
    const buttons = game.buttons.filter(({ keys }) => keys.length > 0);
    const directions = buttons.filter(({ name }) => DIRECTIONS.includes(name));
    if (directions.length === 0) {
      if (buttons.some(isUsed)) this.#addGroup("right-hand", "keypad", buttons);
      return;
    }

    if (directions.some(isUsed)) this.#addGroup("left-hand", "d-pad", directions);
    const others = buttons.filter((button) => !directions.includes(button) && isUsed(button));
    const faceMasks = ["south", "east", "west", "north"].map((name) => game.pad[name]);
    const face = others.filter(({ mask }) => faceMasks.includes(mask));
    this.#addGroup("right-hand", "face", face);
    this.#addGroup("right-hand", "system", others.filter((button) => !face.includes(button)));
  }

  /**
   * @param {string} hand
   * @param {"d-pad" | "face" | "system" | "keypad"} kind
   * @param {Button[]} buttons
   */
  #addGroup(hand, kind, buttons) {
    if (buttons.length === 0) return;
    const group = append(byId(hand), "div", { className: kind });

    for (const button of buttons) {
      const key = append(group, "div", { className: "key" });
      key.role = "button";
      key.ariaLabel = button.action ?? button.name;
      key.dataset.button = button.name;
      this.#keys.set(key, button);

      if (kind === "d-pad") {
        key.classList.add(button.name);
      } else if (kind === "system") {
        const padName = ["start", "select"].find((name) => game.pad[name] === button.mask);
        append(key, "b", { textContent: button.action ?? (padName ?? button.name).toUpperCase() });
      } else {
        key.classList.toggle("unused", !isUsed(button));
        append(key, "b", { textContent: button.name.toUpperCase() });
        append(key, "small", { textContent: button.action ?? "" });
      }
    }
  }

  /** @param {PointerEvent} event */
  #press(event) {
    event.preventDefault();
    const dPad = event.target instanceof Element ? event.target.closest(".d-pad") : null;
    this.#fingers.set(event.pointerId, { buttons: 0, dPad });
    this.#slide(event);
  }

  /** @param {PointerEvent} event */
  #slide(event) {
    const finger = this.#fingers.get(event.pointerId);
    if (!finger) return;
    finger.buttons = finger.dPad ? this.#directionsAt(event, finger.dPad) : this.#buttonAt(event);
    this.#passOn();
  }

  /** @param {PointerEvent} event */
  #lift(event) {
    if (this.#fingers.delete(event.pointerId)) this.#passOn();
  }

  #passOn() {
    const held = [...this.#fingers.values()].reduce((all, { buttons }) => all | buttons, 0);
    this.#controls.hold("fingers", held);
    for (const [key, { mask }] of this.#keys) key.classList.toggle("held", (held & mask) !== 0);
  }

  /**
   * @param {PointerEvent} event
   * @returns {number}
   */
  #buttonAt({ clientX, clientY }) {
    const key = document.elementFromPoint(clientX, clientY)?.closest(".key");
    return (key && this.#keys.get(key)?.mask) ?? 0;
  }

  /**
   * A thumb that began on the d-pad keeps steering, however far it strays.
   * @param {PointerEvent} event
   * @param {Element} dPad
   * @returns {number}
   */
  #directionsAt({ clientX, clientY }, dPad) {
    const { left, top, width, height } = dPad.getBoundingClientRect();
    const [x, y] = [(clientX - left) / width - 0.5, (clientY - top) / height - 0.5];
    const tilt = Math.hypot(x, y);
    if (tilt < D_PAD_DEAD_ZONE) return 0;

    /** @type {Record<string, number | undefined>} */
    const shares = { up: -y / tilt, down: y / tilt, left: -x / tilt, right: x / tilt };
    const pressed = game.buttons.filter(({ name }) => (shares[name] ?? 0) > D_PAD_SHARE);
    return pressed.reduce((all, { mask }) => all | mask, 0);
  }
}
