// Saved progress in the browser's local storage. Where there is none, progress lasts until the page is closed.
import { notify } from "./elements.js";
import { Outcome, decodeBase64 } from "./machine.js";

/** @import { Machine } from "./machine.js" */

const WRITE_AFTER_MILLISECONDS = 500;

/**
 * Even looking at the storage throws where the browser forbids it, and writing does when it is full.
 * @template T
 * @param {(storage: Storage) => T} use
 * @returns {T | null}
 */
function withStorage(use) {
  try {
    return use(localStorage);
  } catch {
    return null;
  }
}

/**
 * @param {string} text
 * @returns {Uint8Array} Nothing if it is no base64, which the machine then finds damaged.
 */
function fileOf(text) {
  try {
    return decodeBase64(text);
  } catch {
    return new Uint8Array();
  }
}

export class SavedStore {
  #key;
  /**
   * The newest file as base64, for as long as the storage does not have it.
   * @type {string | null}
   */
  #unwritten = null;
  #timer = 0;
  /** Whether the storage holds a later release's data, which must not be written over. */
  #isLocked = false;

  /** @param {string | null} identity */
  constructor(identity) {
    this.#key = identity === null ? null : `cartwheel-saved:${identity}`;
  }

  /** @returns {boolean} */
  hasProgress() {
    return this.#read() !== null;
  }

  /** @param {Machine} machine One that has just been powered on. */
  restore(machine) {
    const text = this.#read();
    const outcome = text === null ? Outcome.DONE : machine.restoreSaved(fileOf(text));

    if (outcome === Outcome.TOO_NEW) {
      this.#isLocked = true;
      notify("Your saved progress is from a newer version of this page. It is left alone, and nothing is saved.");
    } else if (outcome === Outcome.FAILED) {
      withStorage((storage) => storage.setItem(`${this.#key}:damaged`, text ?? ""));
      this.erase();
      notify("Your saved progress was damaged. It has been set aside, and the game starts afresh.");
    }
  }

  /** @param {Machine} machine One that has run. */
  collect(machine) {
    const file = machine.takeSaved();
    if (file === null) return;
    this.#unwritten = btoa(Array.from(file, (byte) => String.fromCharCode(byte)).join(""));
    this.#timer ||= setTimeout(() => this.write(), WRITE_AFTER_MILLISECONDS);
  }

  write() {
    clearTimeout(this.#timer);
    this.#timer = 0;
    const [key, text] = [this.#key, this.#unwritten];
    if (key === null || text === null || this.#isLocked) return;
    withStorage((storage) => {
      storage.setItem(key, text);
      this.#unwritten = null;
    });
  }

  erase() {
    const key = this.#key;
    this.#unwritten = null;
    this.#isLocked = false;
    if (key !== null) withStorage((storage) => storage.removeItem(key));
  }

  /** @returns {string | null} */
  #read() {
    const key = this.#key;
    return key === null ? null : (this.#unwritten ?? withStorage((storage) => storage.getItem(key)));
  }
}
