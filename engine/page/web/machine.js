// The WebAssembly module, which tools/web/src/lib.rs documents.
import { byId } from "./elements.js";

/**
 * @typedef {object} Exports
 * @property {WebAssembly.Memory} memory
 * @property {(length: number) => number} inbox
 * @property {() => number} outbox
 * @property {() => number} outbox_length
 * @property {() => number} start
 * @property {() => number} restore_saved
 * @property {(code: number) => void} type_character
 * @property {(buttons: number, x: number, y: number, budget: number) => number} run
 * @property {() => number} width
 * @property {() => number} height
 * @property {() => number} picture
 * @property {() => number} has_ended
 * @property {() => number} sound
 * @property {() => number} text
 * @property {() => number} saved
 */

/** @typedef {{ buttons: number, x: number, y: number, typed: string }} FrameInput */

export const Outcome = { DONE: 0, INTERRUPTED: 1, FAILED: 2, TOO_NEW: 3 };

/** Instructions between two looks at the clock: about a millisecond's worth. */
const BUDGET = 1 << 18;

/**
 * @param {string} base64
 * @returns {Uint8Array<ArrayBuffer>}
 */
export function decodeBase64(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

/**
 * Inflates the contents of one of the page's elements.
 * @param {string} id
 * @returns {Promise<ArrayBuffer>}
 */
async function unpack(id) {
  const packed = new Response(decodeBase64(byId(id).textContent ?? "")).body;
  return new Response(packed?.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}

/**
 * Compiles the module and inflates the game.
 * @returns {Promise<() => Promise<Machine>>} A function that powers a new machine on.
 */
export async function loadMachine() {
  const [module, program] = await Promise.all([unpack("player").then(WebAssembly.compile), unpack("game")]);
  return async () => {
    const { exports } = await WebAssembly.instantiate(module);
    return new Machine(/** @type {Exports} */ (exports), new Uint8Array(program));
  };
}

/** One power-on. The views that it gives are good until the next call. A fault is thrown. */
export class Machine {
  #module;
  #decoder = new TextDecoder();
  isMidFrame = false;

  /**
   * @param {Exports} module
   * @param {Uint8Array} program
   */
  constructor(module, program) {
    this.#module = module;
    this.#send(program);
    if (module.start() === Outcome.FAILED) throw new Error(this.message());
  }

  /**
   * Puts back a file of saved progress.
   * @param {Uint8Array} file
   * @returns {number} An `Outcome`.
   */
  restoreSaved(file) {
    this.#send(file);
    return this.#module.restore_saved();
  }

  /**
   * Runs for a moment, and tells whether the frame is complete. Only a frame that begins reads `input`.
   * @param {FrameInput} input
   * @returns {boolean}
   */
  run({ buttons, x, y, typed }) {
    if (!this.isMidFrame) {
      for (const character of typed) this.#module.type_character(character.codePointAt(0) ?? 0);
    }
    const outcome = this.#module.run(buttons, x, y, BUDGET);
    if (outcome === Outcome.FAILED) throw new Error(this.message());
    this.isMidFrame = outcome === Outcome.INTERRUPTED;
    return !this.isMidFrame;
  }

  /** @returns {boolean} */
  hasEnded() {
    return this.#module.has_ended() !== 0;
  }

  /** @returns {ImageData} */
  picture() {
    const [address, width, height] = [this.#module.picture() >>> 0, this.#module.width(), this.#module.height()];
    return new ImageData(new Uint8ClampedArray(this.#module.memory.buffer, address, 4 * width * height), width);
  }

  /** @returns {Int16Array} A copy of the last frame's samples. */
  sound() {
    return new Int16Array(this.#receive(this.#module.sound()).slice().buffer);
  }

  /** @returns {string} What the program has printed since the last call. */
  takeText() {
    const length = this.#module.text();
    return length > 0 ? this.#decoder.decode(this.#receive(length), { stream: true }) : "";
  }

  /** @returns {Uint8Array | null} The file of saved progress, if that has changed since the last call. */
  takeSaved() {
    const length = this.#module.saved();
    return length > 0 ? this.#receive(length).slice() : null;
  }

  /** @returns {string} Why the last call failed. */
  message() {
    return new TextDecoder().decode(this.#receive(this.#module.outbox_length()));
  }

  /** @param {Uint8Array} bytes */
  #send(bytes) {
    // The call comes first, since memory may grow and so get another buffer.
    const address = this.#module.inbox(bytes.length) >>> 0;
    new Uint8Array(this.#module.memory.buffer).set(bytes, address);
  }

  /**
   * @param {number} length
   * @returns {Uint8Array}
   */
  #receive(length) {
    return new Uint8Array(this.#module.memory.buffer, this.#module.outbox() >>> 0, length);
  }
}
