// The machine's picture, scaled by whole device pixels, and the text that its program prints.
import { byId } from "./elements.js";

const PRINTED_LINES = 20;
const PRINTED_CHARACTERS = 2000;
const PRINTED_MILLISECONDS = 6000;

export class Screen {
  #stage = byId("stage");
  #canvas = /** @type {HTMLCanvasElement} */ (byId("screen"));
  #context = this.#canvas.getContext("2d", { alpha: false });
  #printed = byId("printed");
  #printedTimer = 0;

  constructor() {
    new ResizeObserver(() => this.#fit()).observe(this.#stage);
    addEventListener("resize", () => this.#fit());
  }

  /** @returns {{ width: number, height: number }} In the machine's pixels. */
  get size() {
    return { width: this.#canvas.width, height: this.#canvas.height };
  }

  /** @param {ImageData} picture */
  show(picture) {
    if (this.#canvas.width !== picture.width || this.#canvas.height !== picture.height) {
      this.#canvas.width = picture.width;
      this.#canvas.height = picture.height;
      this.#fit();
    }
    this.#context?.putImageData(picture, 0, 0);
  }

  /**
   * @param {MouseEvent} event
   * @returns {{ x: number, y: number }} Where it took place, in the machine's pixels.
   */
  positionOf({ clientX, clientY }) {
    const { left, top, width, height } = this.#canvas.getBoundingClientRect();
    return { x: ((clientX - left) / width) * this.size.width, y: ((clientY - top) / height) * this.size.height };
  }

  /** @param {{ x: number, y: number } | null} position Where a stick has moved the pointer, if one has. */
  showPointer(position) {
    const crosshair = byId("crosshair");
    crosshair.hidden = position === null;
    if (position === null) return;
    const scale = this.#canvas.offsetWidth / this.size.width;
    crosshair.style.left = `${this.#canvas.offsetLeft + position.x * scale}px`;
    crosshair.style.top = `${this.#canvas.offsetTop + position.y * scale}px`;
  }

  /**
   * Shows the last lines for a while, or for good if they are all that the program has left to say.
   * @param {string} text
   * @param {() => boolean} hasEnded
   */
  print(text, hasEnded) {
    const recent = (this.#printed.textContent + text.slice(-PRINTED_CHARACTERS)).slice(-PRINTED_CHARACTERS);
    this.#printed.textContent = recent.split("\n").slice(-PRINTED_LINES).join("\n");
    this.#printed.hidden = false;
    clearTimeout(this.#printedTimer);
    this.#printedTimer = setTimeout(() => (this.#printed.hidden = !hasEnded()), PRINTED_MILLISECONDS);
  }

  clearPrinted() {
    clearTimeout(this.#printedTimer);
    this.#printed.textContent = "";
    this.#printed.hidden = true;
  }

  /** Only a picture that is larger than the stage is scaled by a fraction, and then smoothly. */
  #fit() {
    const { width, height } = this.size;
    const roomAcross = Math.floor(this.#stage.clientWidth * devicePixelRatio);
    const roomDown = Math.floor(this.#stage.clientHeight * devicePixelRatio);
    const most = Math.min(roomAcross / width, roomDown / height);
    const scale = most >= 1 ? Math.floor(most) : most;

    const length = (/** @type {number} */ devicePixels) => `${Math.floor(devicePixels) / devicePixelRatio}px`;
    Object.assign(this.#canvas.style, {
      width: length(width * scale),
      height: length(height * scale),
      left: length((roomAcross - width * scale) / 2),
      top: length((roomDown - height * scale) / 2),
      imageRendering: most >= 1 ? "" : "auto",
    });
  }
}
