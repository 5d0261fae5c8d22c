// The game's life: ready, playing, paused or faulted.
import { game } from "./description.js";
import { byId } from "./elements.js";
import { Pads } from "./gamepad.js";
import { Controls } from "./input.js";
import { loadMachine } from "./machine.js";
import { Pace } from "./pace.js";
import { SavedStore } from "./saved.js";
import { Screen } from "./screen.js";
import { Speaker } from "./speaker.js";

/** @import { Machine } from "./machine.js" */
/** @typedef {"ready" | "playing" | "paused" | "faulted"} State */

/** The most time that one tick gets, so that a heavy program runs slowly while the tab stays alive. */
const SLICE_MILLISECONDS = 14;
/** A browser that is slow to find its sound card does not hold the game up for longer. */
const SOUND_PATIENCE_MILLISECONDS = 300;
const NO_INPUT = { buttons: 0, x: 0, y: 0, typed: "" };
const PLAY_TEXTS = { ready: "Play", playing: "Play", paused: "Resume", faulted: "Start again" };

export class Player {
  screen = new Screen();
  controls = new Controls(this.screen);
  speaker = new Speaker(game.sampleRate, game.gain);
  saved = new SavedStore(game.savedAs);
  #pads = new Pads(this.controls, this.screen);
  #pace = new Pace();
  #loading = loadMachine();
  /** @type {State} */
  #state = "ready";
  /** @type {Machine | null} */
  #machine = null;
  #isStarting = false;
  #isAwake = false;

  constructor() {
    this.#enter("ready");
    this.#loading.catch((error) => this.#fail(`This browser cannot run the game (${error}). A newer one can.`));
    addEventListener("gamepadconnected", () => this.#wake());
  }

  /** @returns {State} */
  get state() {
    return this.#state;
  }

  /** Starts the game, or goes on with it after a pause. */
  play() {
    if (this.#state === "paused") {
      this.speaker.wake();
      this.#enter("playing");
    } else if (this.#state !== "playing") {
      this.reset();
    }
  }

  pause() {
    if (this.#state === "playing") this.#enter("paused");
  }

  /** Powers a new machine on, with the saved progress. */
  async reset() {
    if (this.#isStarting) return;
    this.#isStarting = true;
    // The old machine stops at once, so that it saves nothing more.
    this.#machine = null;
    const patience = new Promise((resolve) => setTimeout(resolve, SOUND_PATIENCE_MILLISECONDS));
    const sound = Promise.race([this.speaker.wake(), patience]);

    try {
      const powerOn = await this.#loading;
      const [machine] = await Promise.all([powerOn(), sound]);
      this.saved.restore(machine);
      this.screen.clearPrinted();
      this.screen.show(machine.picture());
      this.#machine = machine;
      this.#enter(document.hidden ? "paused" : "playing");
    } catch (error) {
      this.#fail(error);
    } finally {
      this.#isStarting = false;
    }
  }

  /** Forgets the saved progress. A game that has begun starts again, or it would save what it still knows. */
  erase() {
    this.saved.erase();
    if (this.#state === "ready") this.#enter("ready");
    else this.reset();
  }

  /** @param {State} state */
  #enter(state) {
    const isPlaying = state === "playing";
    this.#state = state;
    this.controls.releaseAll();
    this.controls.isOpen = isPlaying;
    this.#pace.restart();
    if (!isPlaying) {
      this.speaker.sleep();
      this.saved.write();
    }

    document.body.dataset.state = state;
    byId("play-text").textContent = PLAY_TEXTS[state];
    byId("pause").ariaPressed = String(state === "paused");
    byId("erase").hidden = !this.saved.hasProgress();
    // A page inside another's must not take the keyboard before it is asked to play.
    if (state !== "ready" || self === top) byId(isPlaying ? "stage" : "play").focus({ preventScroll: true });
    this.#wake();
  }

  /** @param {unknown} cause */
  #fail(cause) {
    byId("fault").textContent = cause instanceof Error ? cause.message : String(cause);
    this.#machine = null;
    this.#enter("faulted");
  }

  /** Asks for the display's next picture. Only a game in play, or a pad that could start it, needs that. */
  #wake() {
    if (this.#isAwake || (this.#state !== "playing" && !this.#pads.areConnected())) return;
    this.#isAwake = true;
    requestAnimationFrame((time) => {
      this.#isAwake = false;
      this.#update(time);
      this.#wake();
    });
  }

  /** @param {number} time */
  #update(time) {
    const request = this.#pads.poll(time);
    if (request === "pause") this.pause();
    if (request === "play") this.play();

    if (this.#state !== "playing" || this.#machine === null) return;
    try {
      this.#runTicks(this.#machine, this.#pace.ticksFor(time));
    } catch (fault) {
      this.#fail(fault);
    }
  }

  /**
   * @param {Machine} machine
   * @param {number} ticks
   */
  #runTicks(machine, ticks) {
    const deadline = performance.now() + SLICE_MILLISECONDS * Math.min(ticks, 2);
    let frames = 0;
    try {
      while (frames < ticks) {
        if (machine.run(machine.isMidFrame ? NO_INPUT : this.controls.take())) {
          this.speaker.play(machine.sound());
          frames++;
        }
        if (performance.now() >= deadline) break;
      }
    } finally {
      // What came before a fault counts too.
      this.#collect(machine, frames > 0 && !machine.isMidFrame);
    }
  }

  /**
   * @param {Machine} machine
   * @param {boolean} hasNewPicture
   */
  #collect(machine, hasNewPicture) {
    if (hasNewPicture) this.screen.show(machine.picture());
    const text = machine.takeText();
    if (text !== "") this.screen.print(text, () => machine.hasEnded());
    this.saved.collect(machine);
  }
}
