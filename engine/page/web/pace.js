// Sixty ticks a second on a display of any rate.

export const TICK_MILLISECONDS = 1000 / 60;

/** Time lost to a stall stays lost: at most this many ticks make up for it. */
const MOST_TICKS = 4;
/** Up to this share of a tick is lent or held back, so that jitter on a 60 Hz display keeps one tick a picture. */
const LEEWAY = 0.2;

export class Pace {
  /** @type {number | null} */
  #lastTime = null;
  /** Ticks that are due and have not run. */
  #owed = 0;

  /** Starts afresh, as after a pause. */
  restart() {
    this.#lastTime = null;
  }

  /**
   * @param {number} time When the display's next picture is shown, in milliseconds.
   * @returns {number} How many ticks are to run for it.
   */
  ticksFor(time) {
    const passed = this.#lastTime === null ? 1 - this.#owed : (time - this.#lastTime) / TICK_MILLISECONDS;
    this.#lastTime = time;
    this.#owed = Math.min(this.#owed + passed, MOST_TICKS);

    const usual = Math.round(passed);
    const ticks = Math.abs(this.#owed - usual) < 0.5 + LEEWAY ? usual : Math.round(this.#owed);
    this.#owed -= Math.max(ticks, 0);
    return Math.max(ticks, 0);
  }
}
