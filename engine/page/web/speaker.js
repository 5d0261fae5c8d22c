// The sound card: through an AudioWorklet where the browser allows one, and else from the page's own thread.
import { SoundQueue } from "./sound-queue.js";

const WORKLET_SECONDS = 0.05;
/** The page's own thread is asked for larger blocks, and may be busy. */
const FALLBACK_SECONDS = 0.12;
const VOLUME = 0.64;

/**
 * @param {number} machineRate
 * @returns {string}
 */
function workletSource(machineRate) {
  return `${SoundQueue}
    registerProcessor("queue", class extends AudioWorkletProcessor {
      queue = new SoundQueue(${machineRate}, sampleRate, ${WORKLET_SECONDS});
      constructor() { super(); this.port.onmessage = ({ data }) => this.queue.push(data); }
      process(_, [[output]]) { this.queue.fill(output); return true; }
    });`;
}

/**
 * At the machine's own rate if it can, since the browser resamples better than the queue does.
 * @param {number} sampleRate
 * @returns {AudioContext}
 */
function openContext(sampleRate) {
  try {
    return new AudioContext({ sampleRate });
  } catch {
    return new AudioContext();
  }
}

export class Speaker {
  #sampleRate;
  #gain;
  #isMuted = false;
  /** @type {AudioContext | null} */
  #context = null;
  /** @type {GainNode | null} */
  #volume = null;
  /** @type {((samples: Int16Array) => void) | null} */
  #send = null;
  /** @type {Promise<void> | null} */
  #opening = null;

  /**
   * @param {number | null} sampleRate
   * @param {number} gain
   */
  constructor(sampleRate, gain) {
    this.#sampleRate = sampleRate;
    this.#gain = gain * VOLUME;
  }

  /**
   * Browsers allow this only in answer to a click, a touch or a key. Where there is no sound, the game goes on without.
   * @returns {Promise<void>}
   */
  wake() {
    this.#opening ??= this.#open().catch(() => {});
    this.#context?.resume().catch(() => {});
    return this.#opening;
  }

  sleep() {
    this.#context?.suspend().catch(() => {});
  }

  /** @param {Int16Array} samples */
  play(samples) {
    this.#send?.(samples);
  }

  /** @returns {boolean} Whether it is muted now. */
  toggleMute() {
    this.#isMuted = !this.#isMuted;
    this.#volume?.gain.setTargetAtTime(this.#isMuted ? 0 : this.#gain, this.#volume.context.currentTime, 0.01);
    return this.#isMuted;
  }

  async #open() {
    const rate = this.#sampleRate;
    if (rate === null) return;
    const context = (this.#context = openContext(rate));
    this.#volume = new GainNode(context, { gain: this.#isMuted ? 0 : this.#gain });
    this.#volume.connect(context.destination);

    const source = await this.#openWorklet(context, rate).catch(() => this.#openFallback(context, rate));
    source.connect(this.#volume);
  }

  /**
   * @param {AudioContext} context
   * @param {number} rate
   * @returns {Promise<AudioNode>}
   */
  async #openWorklet(context, rate) {
    // A page that was opened from disk may load a `data:` address, but not a `blob:`.
    await context.audioWorklet.addModule(`data:text/javascript,${encodeURIComponent(workletSource(rate))}`);
    const node = new AudioWorkletNode(context, "queue", { numberOfInputs: 0, outputChannelCount: [1] });
    this.#send = (samples) => node.port.postMessage(samples);
    return node;
  }

  /**
   * @param {AudioContext} context
   * @param {number} rate
   * @returns {AudioNode}
   */
  #openFallback(context, rate) {
    const queue = new SoundQueue(rate, context.sampleRate, FALLBACK_SECONDS);
    const node = context.createScriptProcessor(context.sampleRate < 32000 ? 512 : 2048, 0, 1);
    node.onaudioprocess = ({ outputBuffer }) => queue.fill(outputBuffer.getChannelData(0));
    this.#send = (samples) => queue.push(samples);
    return node;
  }
}
